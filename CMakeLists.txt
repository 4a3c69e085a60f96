cmake_minimum_required(VERSION 3.25)
project(Blackthorn VERSION 1.0.0 DESCRIPTION "A framework for numerical relativity" LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(BLACKTHORN_ARCH native CACHE STRING "The instruction set, as the compiler's -march takes it")
option(BLACKTHORN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
set(BLACKTHORN_THORN_LIST "" CACHE FILEPATH "A thorn list (.th): build only its thorns")
option(BUILD_TESTING "Build the tests" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# Libraries outside the system's folders are found at run time too. Installing must not rewrite a sealed module.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)
# -O3 gains nothing on explicitly vectorised kernels, and takes longer to compile.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra)
if(BLACKTHORN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

# A module linked to Open MPI's C++ bindings crashes when it is unloaded.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pegtl REQUIRED)
find_package(xsimd REQUIRED)

if(BUILD_TESTING)
  enable_testing()
endif()
include(flesh/cmake/UnitTests.cmake)
include(flesh/cmake/AddThorn.cmake)

add_subdirectory(flesh)
add_subdirectory(thorns)
add_subdirectory(tools/baselines)
if(BUILD_TESTING AND NOT BLACKTHORN_THORN_LIST)
  add_subdirectory(flesh/tests/probes)
endif()

include(flesh/cmake/Install.cmake)
include(flesh/cmake/Package.cmake)
