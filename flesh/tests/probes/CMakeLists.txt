# Thorns that exercise the flesh, for tests/test_scheduler.py. They are built as a user's thorns are.
set(BLACKTHORN_SHIPPED_DECLARATIONS "${PROJECT_SOURCE_DIR}/thorns" "${PROJECT_SOURCE_DIR}/flesh/builtin")
add_subdirectory(Probe)
add_subdirectory(ProbeHelper)
set_target_properties(thorn_Probe thorn_ProbeHelper PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                                                               LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/probes")

blackthorn_add_unit_tests(run "${CMAKE_CURRENT_SOURCE_DIR}/../run" flesh_run)
