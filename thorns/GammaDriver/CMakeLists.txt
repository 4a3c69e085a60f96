blackthorn_add_thorn(GammaDriver SOURCES src/driver.cpp)
