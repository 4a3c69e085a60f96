if(BLACKTHORN_SANITIZE)
  # An instrumented kernel that is inlined whole takes many minutes to compile.
  add_compile_options(-O1 -fno-inline)
endif()

set(BLACKTHORN_BUILDING_SHIPPED_THORNS ON)
set(BLACKTHORN_SHIPPED_DECLARATIONS "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/flesh/builtin")
add_custom_target(thorns)
add_custom_target(bindings)

file(GLOB thorns CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*/CMakeLists.txt")
list(TRANSFORM thorns REPLACE "/.*" "")

if(BLACKTHORN_THORN_LIST)
  include("${PROJECT_SOURCE_DIR}/flesh/cmake/ThornList.cmake")
  blackthorn_keep_listed(thorns "${BLACKTHORN_THORN_LIST}")
  add_custom_target(configuration ALL
    COMMAND blackthorn compose "${BLACKTHORN_THORN_LIST}" --output "${PROJECT_BINARY_DIR}/configuration" VERBATIM)
  add_dependencies(configuration thorns)
endif()

foreach(thorn IN LISTS thorns)
  add_subdirectory(${thorn})
endforeach()

# The program would still find a module that an earlier build left behind.
file(GLOB built "${PROJECT_BINARY_DIR}/lib/blackthorn/thorns/*")
foreach(file IN LISTS built)
  get_filename_component(thorn "${file}" NAME_WE)
  if(NOT thorn IN_LIST thorns)
    file(REMOVE "${file}")
  endif()
endforeach()
