blackthorn_add_thorn(AlgebraicSlicing SOURCES src/slicing.cpp)
