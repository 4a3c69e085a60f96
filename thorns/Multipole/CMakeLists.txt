blackthorn_add_thorn(Multipole SOURCES src/signals.cpp src/projection.cpp src/continuity.cpp src/modes.cpp)
