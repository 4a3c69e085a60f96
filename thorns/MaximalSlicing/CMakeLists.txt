blackthorn_add_thorn(MaximalSlicing SOURCES src/lapse.cpp src/guess.cpp)
