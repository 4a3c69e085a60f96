blackthorn_add_thorn(ICN SOURCES src/method.cpp)
