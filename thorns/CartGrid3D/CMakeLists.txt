blackthorn_add_thorn(CartGrid3D SOURCES src/coordinates.cpp src/grid.cpp)
