blackthorn_add_thorn(HydroRoe SOURCES src/bookkeeping.cpp src/primitives.cpp src/rates.cpp)
