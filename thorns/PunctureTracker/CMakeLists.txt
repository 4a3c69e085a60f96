blackthorn_add_thorn(PunctureTracker SOURCES src/setup.cpp src/motion.cpp src/centres.cpp src/output.cpp)
