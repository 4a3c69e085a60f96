blackthorn_add_thorn(IOScalar SOURCES src/reductions.cpp)
