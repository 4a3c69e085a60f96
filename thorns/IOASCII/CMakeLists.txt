blackthorn_add_thorn(IOASCII SOURCES src/cuts.cpp src/tables.cpp LIBRARIES MPI::MPI_CXX)
