blackthorn_add_thorn(Derivatives SOURCES src/scheme.cpp src/transport.cpp)
