blackthorn_add_thorn(ProbeBurgers SOURCES burgers.cpp)
