blackthorn_add_thorn(PunctureData SOURCES src/checks.cpp src/punctures.cpp src/mass.cpp)
