blackthorn_add_thorn(Z4c SOURCES src/rates.cpp src/setup.cpp)
