blackthorn_add_thorn(ProbeHelper SOURCES helper.cpp)
