# The target P4est::P4est. Most installations of p4est have no CMake package; CMAKE_PREFIX_PATH finds those too.

find_path(P4EST_INCLUDE_DIR p8est_extended.h REQUIRED)
find_library(P4EST_LIBRARY p4est REQUIRED)
find_library(P4EST_SC_LIBRARY sc REQUIRED)
add_library(P4est::P4est INTERFACE IMPORTED)
target_include_directories(P4est::P4est INTERFACE "${P4EST_INCLUDE_DIR}")
target_link_libraries(P4est::P4est INTERFACE "${P4EST_LIBRARY}" "${P4EST_SC_LIBRARY}" MPI::MPI_CXX)
