blackthorn_add_thorn(ProbeEdges SOURCES tensors.cpp diffusion.cpp curl.cpp)
