# Built only on request, and only where hypre is installed: cmake --build build --target cold-solve
find_path(HYPRE_INCLUDE_DIR HYPRE_struct_ls.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)
if(HYPRE_INCLUDE_DIR AND HYPRE_LIBRARY)
  set(multigrid "${PROJECT_SOURCE_DIR}/thorns/Multigrid")
  add_executable(cold-solve EXCLUDE_FROM_ALL cold_solve.cpp)
  target_include_directories(cold-solve PRIVATE "${multigrid}/include" "${multigrid}/src" "${multigrid}/tests")
  target_include_directories(cold-solve SYSTEM PRIVATE "${HYPRE_INCLUDE_DIR}")
  target_link_libraries(cold-solve PRIVATE Blackthorn::api MPI::MPI_CXX OpenMP::OpenMP_CXX "${HYPRE_LIBRARY}")
endif()

add_executable(triad EXCLUDE_FROM_ALL triad.cpp)
target_link_libraries(triad PRIVATE Blackthorn::api)

add_executable(plan-regrid EXCLUDE_FROM_ALL plan_regrid.cpp)
target_link_libraries(plan-regrid PRIVATE flesh_refinement)
