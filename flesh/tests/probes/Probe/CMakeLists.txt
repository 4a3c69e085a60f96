blackthorn_add_thorn(Probe SOURCES probe.cpp)
