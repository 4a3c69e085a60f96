blackthorn_add_thorn(Derivatives SOURCES src/scheme.cpp src/tabulator.cpp src/transport.cpp)
