blackthorn_add_thorn(Interpolation SOURCES src/folding.cpp src/service.cpp src/sphere.cpp)
