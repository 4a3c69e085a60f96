blackthorn_add_thorn(HorizonFinder SOURCES src/harmonics.cpp src/surface.cpp src/flow.cpp src/diagnostics.cpp
                                           src/tracking.cpp src/regular_metric.cpp)
