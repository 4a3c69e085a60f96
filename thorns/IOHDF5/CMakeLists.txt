set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "IOHDF5 needs an HDF5 built with MPI (Debian: libhdf5-openmpi-dev); set HDF5_ROOT to one")
endif()

blackthorn_add_thorn(IOHDF5
  SOURCES src/checkpoint_file.cpp src/checkpoint_header.cpp src/checkpoint_store.cpp src/checkpoints.cpp src/fields.cpp
          src/hdf5.cpp src/recovery.cpp src/sharing.cpp src/uncovered.cpp src/watchdog.cpp src/writer.cpp src/xdmf.cpp
  LIBRARIES HDF5::HDF5 MPI::MPI_CXX nlohmann_json::nlohmann_json)
# MPI_Finalize calls back into HDF5, which must still be loaded then.
target_link_options(thorn_IOHDF5 PRIVATE LINKER:-z,nodelete)
