blackthorn_add_thorn(ADM SOURCES src/evolve.cpp src/gauge.cpp src/setup.cpp)
