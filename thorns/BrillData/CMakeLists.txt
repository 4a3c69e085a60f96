blackthorn_add_thorn(BrillData SOURCES src/brill.cpp)
