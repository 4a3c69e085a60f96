blackthorn_add_thorn(HydroBase SOURCES src/setup.cpp src/checks.cpp src/derived.cpp LIBRARIES fmt::fmt)
