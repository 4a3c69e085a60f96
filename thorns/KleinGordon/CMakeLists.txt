blackthorn_add_thorn(KleinGordon SOURCES src/setup.cpp src/maccormack.cpp src/rates.cpp src/matter.cpp)
