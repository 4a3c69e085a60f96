blackthorn_add_thorn(MisnerData SOURCES src/misner.cpp)
