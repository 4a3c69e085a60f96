set(BLACKTHORN_BUILDING_SHIPPED_THORNS ON)
set(BLACKTHORN_SHIPPED_DECLARATIONS "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/flesh/builtin")

file(GLOB thorn_lists CONFIGURE_DEPENDS "*/CMakeLists.txt")
foreach(thorn_list IN LISTS thorn_lists)
  get_filename_component(folder "${thorn_list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
