blackthorn_add_thorn(Extra SOURCES extra.cpp)
