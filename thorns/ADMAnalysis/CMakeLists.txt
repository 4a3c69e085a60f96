blackthorn_add_thorn(ADMAnalysis SOURCES src/analysis.cpp)
