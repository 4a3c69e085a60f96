blackthorn_add_thorn(MaximumTracker SOURCES src/follow.cpp)
