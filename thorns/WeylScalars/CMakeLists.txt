blackthorn_add_thorn(WeylScalars SOURCES src/psi4.cpp)
