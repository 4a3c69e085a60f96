blackthorn_add_thorn(Time SOURCES src/time_step.cpp)
