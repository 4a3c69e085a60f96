blackthorn_add_thorn(Multipole SOURCES src/signals.cpp src/modes.cpp)
