blackthorn_add_thorn(Multigrid SOURCES src/service.cpp LIBRARIES MPI::MPI_CXX OpenMP::OpenMP_CXX)
