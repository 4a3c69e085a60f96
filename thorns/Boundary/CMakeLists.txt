blackthorn_add_thorn(Boundary SOURCES src/select.cpp src/apply.cpp)
