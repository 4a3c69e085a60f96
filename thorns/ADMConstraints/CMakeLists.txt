blackthorn_add_thorn(ADMConstraints SOURCES src/constraints.cpp)
