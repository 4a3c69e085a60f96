blackthorn_add_thorn(ADMBase SOURCES src/initial_data.cpp)
