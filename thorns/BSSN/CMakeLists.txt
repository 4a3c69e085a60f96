blackthorn_add_thorn(BSSN SOURCES src/algebraic_constraints.cpp src/from_adm.cpp src/lapse_operator.cpp src/rates.cpp
                                  src/setup.cpp src/to_adm.cpp)
