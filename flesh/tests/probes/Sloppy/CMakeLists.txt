blackthorn_add_thorn(Sloppy SOURCES sloppy.cpp)
