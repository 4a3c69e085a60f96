# `cpack` makes a Debian package for BLACKTHORN_ARCH, or for a common instruction set if that is `native`.

if(NOT BLACKTHORN_ARCH STREQUAL "native")
  set(package_arch ${BLACKTHORN_ARCH})
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  set(package_arch armv8-a)
else()
  set(package_arch x86-64-v3)
endif()
set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_BINARY_DIR}/CPackProject.cmake")
configure_file(flesh/cmake/package/CPackProject.cmake.in "${CPACK_PROJECT_CONFIG_FILE}" @ONLY)

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME blackthorn)
set(CPACK_PACKAGE_CONTACT "The Blackthorn developers" CACHE STRING "The maintainer that the package names")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME "blackthorn_${PROJECT_VERSION}_${package_arch}.deb")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The flesh, its thorns, and all that is needed to write more of them.
The thorns are built for the instruction set ${package_arch}.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Those include HDF5. Open MPI starts a helper program even for one rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
# For building thorns, and for plots.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, gfortran, cmake, make, libeigen3-dev, libfmt-dev, libxsimd-dev, python3-venv")
include(CPack)
