blackthorn_add_thorn(HydroBase SOURCES src/setup.cpp src/derived.cpp)
