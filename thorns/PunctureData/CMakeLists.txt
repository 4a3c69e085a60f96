find_package(Eigen3 REQUIRED NO_MODULE) # 3.4 or later; naming that version would turn down Eigen 5
blackthorn_add_thorn(
  PunctureData
  SOURCES src/checks.cpp src/punctures.cpp src/lapse.cpp src/mass.cpp src/spectral.cpp
          src/spectral_solution.cpp src/spectral_solver.cpp src/basis.cpp
  LIBRARIES Eigen3::Eigen)
# The order of Eigen's sums would otherwise depend on the threads and on the size of the processor's caches.
target_compile_definitions(thorn_PunctureData PRIVATE EIGEN_DONT_PARALLELIZE EIGEN_NO_CPUID)
# It is slow to compile, and depends on nothing else.
set_source_files_properties(src/basis.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
