blackthorn_add_thorn(TOVSolver SOURCES src/star.cpp src/checks.cpp src/initial_data.cpp LIBRARIES Boost::headers fmt::fmt)
