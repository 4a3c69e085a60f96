# blackthorn_add_unit_tests(NAME FOLDER [LIBRARY...]) builds FOLDER/*.cpp as the Catch2 program test_NAME.

if(BUILD_TESTING)
  find_package(Catch2 QUIET)
  if(NOT Catch2_FOUND)
    message(STATUS "Catch2 was not found, so the unit tests are not built")
  endif()
endif()

function(blackthorn_add_unit_tests name folder)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  if(NOT Catch2_FOUND OR NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                                                RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
  target_compile_options(test_${name} PRIVATE -O1)
  target_include_directories(test_${name} PRIVATE "${PROJECT_SOURCE_DIR}/flesh/tests")
  target_link_libraries(test_${name} PRIVATE Catch2::Catch2WithMain ${ARGN})
  add_test(NAME unit.${name} COMMAND test_${name})
endfunction()
