blackthorn_add_thorn(IOBasic SOURCES src/progress.cpp src/report.cpp src/speed_record.cpp)
