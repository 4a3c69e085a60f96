blackthorn_add_thorn(GammaDriver SOURCES src/rates.cpp src/setup.cpp)
