blackthorn_add_thorn(RungeKutta SOURCES src/methods.cpp)
