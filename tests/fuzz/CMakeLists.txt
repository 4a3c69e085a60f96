# A project of its own, which tools/fuzz builds with Clang. A target compiles only the sources of its parser.
cmake_minimum_required(VERSION 3.25)
project(BlackthornFuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(pegtl REQUIRED)
find_package(xsimd REQUIRED)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

get_filename_component(root ../.. ABSOLUTE)
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all)
include_directories("${root}/flesh/tests" "${root}/flesh/include" "${root}/flesh/src")
link_libraries(fmt::fmt taocpp::pegtl Boost::headers)

# parser_library(NAME FOLDER [LIBRARY...]) compiles a folder as one unit.
function(parser_library name folder)
  file(GLOB sources CONFIGURE_DEPENDS "${root}/${folder}/*.cpp")
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

parser_library(text flesh/src/text)
parser_library(ccl flesh/src/ccl text)
parser_library(par flesh/src/par text)
parser_library(parameters flesh/src/parameters par ccl)
parser_library(seal flesh/src/seal text)
parser_library(loader flesh/src/loader ccl seal toolkit ${CMAKE_DL_LIBS})
target_compile_definitions(loader PRIVATE BOOST_DLL_USE_STD_FS)
parser_library(toolkit compat/parfiles/src loader parameters)
target_include_directories(toolkit PUBLIC "${root}/compat/parfiles/src")

# For the parsers that get their input decoded.
add_library(text_entry OBJECT text_entry.cpp)

# fuzz_target(NAME [SOURCES file...] [FOLDERS folder...] [LIBRARIES target...]), with paths from the root.
function(fuzz_target name)
  cmake_parse_arguments(PARSE_ARGV 1 target "" "" "SOURCES;FOLDERS;LIBRARIES")
  list(TRANSFORM target_SOURCES PREPEND "${root}/")
  list(TRANSFORM target_FOLDERS PREPEND "${root}/")
  add_executable(fuzz_${name} ${name}.cpp ${target_SOURCES})
  set_target_properties(fuzz_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(fuzz_${name} PRIVATE ${target_FOLDERS})
  target_link_libraries(fuzz_${name} PRIVATE ${target_LIBRARIES})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer,address,undefined)
endfunction()

fuzz_target(par LIBRARIES text_entry parameters)
fuzz_target(ccl LIBRARIES text_entry parameters)
fuzz_target(th LIBRARIES text_entry ccl)
fuzz_target(translator LIBRARIES text_entry toolkit)
fuzz_target(mapping LIBRARIES text_entry toolkit)
fuzz_target(module LIBRARIES seal)
fuzz_target(output SOURCES flesh/src/suites/compare.cpp thorns/IOUtil/src/journal.cpp
            FOLDERS thorns/IOUtil/include thorns/IOUtil/src LIBRARIES text)

parser_library(generator flesh/src/generator ccl ${CMAKE_DL_LIBS})
parser_library(adapter compat/thorns/adapter generator loader)
target_sources(adapter PRIVATE "${root}/flesh/src/compose/files.cpp" "${root}/flesh/src/compose/selection.cpp")
target_include_directories(adapter PUBLIC "${root}/compat/thorns/adapter"
                           PRIVATE "${root}/compat/thorns/runtime/CactusBase/include")
fuzz_target(cactus SOURCES compat/thorns/runtime/CactusBase/src/parameter_text.cpp
                           compat/thorns/runtime/CactusBase/src/table_text.cpp
            FOLDERS compat/thorns/runtime/CactusBase/src compat/thorns/kit/include LIBRARIES text_entry adapter)
target_compile_definitions(fuzz_cactus PRIVATE SOURCE_TREE="${root}")

set(readers athenak cold_table compose lorene nuclear_table packed_table stellar_collapse)
list(TRANSFORM readers REPLACE ".+" "thorns/HydroBase/src/tables/\\0.cpp")
fuzz_target(table SOURCES ${readers} FOLDERS thorns/HydroBase/include thorns/HydroBase/src
            LIBRARIES HDF5::HDF5 MPI::MPI_CXX)
target_include_directories(fuzz_table SYSTEM PRIVATE "$<TARGET_PROPERTY:xsimd,INTERFACE_INCLUDE_DIRECTORIES>")
