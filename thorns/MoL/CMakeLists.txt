blackthorn_add_thorn(MoL SOURCES src/stages.cpp src/check.cpp)
