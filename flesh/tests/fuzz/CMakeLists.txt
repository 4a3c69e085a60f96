# A project of its own, which tools/fuzz builds with Clang: the parsers need none of the other libraries.
cmake_minimum_required(VERSION 3.25)
project(BlackthornFuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
find_package(fmt REQUIRED)
find_package(pegtl REQUIRED)
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all)
include_directories(.. ../../include ../../src)
link_libraries(fmt::fmt taocpp::pegtl)

set(libraries parameters par ccl text)
foreach(folder IN LISTS libraries)
  file(GLOB sources CONFIGURE_DEPENDS "../../src/${folder}/*.cpp")
  add_library(${folder} STATIC ${sources})
  set_target_properties(${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endforeach()

foreach(parser par ccl th)
  add_executable(fuzz_${parser} ${parser}.cpp entry.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE ${libraries})
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
