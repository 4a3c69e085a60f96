blackthorn_add_thorn(IOScalar SOURCES src/box.cpp src/reductions.cpp)
