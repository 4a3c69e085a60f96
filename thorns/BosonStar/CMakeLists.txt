blackthorn_add_thorn(BosonStar SOURCES src/ground_state.cpp src/initial_data.cpp)
