blackthorn_add_thorn(NaNChecker SOURCES src/bounds.cpp)
