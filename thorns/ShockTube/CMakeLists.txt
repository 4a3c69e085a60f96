blackthorn_add_thorn(ShockTube SOURCES src/states.cpp)
