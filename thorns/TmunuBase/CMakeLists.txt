blackthorn_add_thorn(TmunuBase SOURCES src/tensor.cpp)
