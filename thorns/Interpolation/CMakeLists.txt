blackthorn_add_thorn(Interpolation SOURCES src/service.cpp src/sphere.cpp)
