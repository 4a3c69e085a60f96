blackthorn_add_thorn(Exact SOURCES src/checks.cpp src/fields.cpp src/spacetime.cpp)
