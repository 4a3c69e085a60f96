# Thorns that exercise the flesh, for the tests in tests/. They are built as a user's thorns are.
set(BLACKTHORN_SHIPPED_DECLARATIONS "${PROJECT_SOURCE_DIR}/thorns" "${PROJECT_SOURCE_DIR}/flesh/builtin")
foreach(probe Probe ProbeHelper ProbeBurgers ProbeEdges Sloppy Extra)
  add_subdirectory(${probe})
  set_target_properties(thorn_${probe} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                                                  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/probes")
endforeach()

if(TARGET test_run)
  add_dependencies(test_run thorn_Probe thorn_ProbeHelper thorn_CartGrid3D)
  target_compile_definitions(test_run PRIVATE PROBE_THORNS="${PROJECT_BINARY_DIR}/tests/probes"
                                              SHIPPED_THORNS="${PROJECT_BINARY_DIR}/lib/blackthorn/thorns")
endif()
