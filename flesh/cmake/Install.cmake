# The installed tree. The build tree has the same shape, made of links, so that the program and the CMake package
# find everything relative to themselves. The folder names are therefore fixed.

set(package_folder lib/cmake/Blackthorn)
set(data_folder share/blackthorn)

# Shows the source folder `from` as `to` in the build tree, and installs it there with the options that follow.
function(blackthorn_ship_folder from to)
  get_filename_component(parent "${PROJECT_BINARY_DIR}/${to}" DIRECTORY)
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${from}" "${PROJECT_BINARY_DIR}/${to}" SYMBOLIC)
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/${from}/" DESTINATION "${to}" USE_SOURCE_PERMISSIONS ${ARGN})
endfunction()

install(TARGETS blackthorn blackthorn-ccl blackthorn-seal DESTINATION bin)
blackthorn_ship_folder(flesh/include/blackthorn include/blackthorn)
blackthorn_ship_folder(flesh/builtin ${data_folder}/builtin)
blackthorn_ship_folder(flesh/templates ${data_folder}/templates)
blackthorn_ship_folder(configs ${data_folder}/configs)
blackthorn_ship_folder(parfiles ${data_folder}/parfiles)
# Users' thorns are built against these declarations and exported headers.
blackthorn_ship_folder(thorns ${data_folder}/thorns REGEX "/thorns/[^/]+/(src|tests)$" EXCLUDE
                       PATTERN CMakeLists.txt EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/blackthorn)
install(FILES README.md DESTINATION share/doc/blackthorn OPTIONAL)

# Installs `path` as a link to `target`, which is relative to it.
function(blackthorn_install_link path target)
  get_filename_component(folder "${path}" DIRECTORY)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/CMakeFiles/links/${folder}")
  file(CREATE_LINK "${target}" "${PROJECT_BINARY_DIR}/CMakeFiles/links/${path}" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/CMakeFiles/links/${path}" DESTINATION "${folder}")
endfunction()

# The manual's links and examples take the source tree's paths.
foreach(folder configs parfiles thorns)
  blackthorn_install_link(share/doc/blackthorn/${folder} ../../blackthorn/${folder})
endforeach()
blackthorn_install_link(share/doc/blackthorn/flesh/include/blackthorn ../../../../../include/blackthorn)
blackthorn_install_link(${data_folder}/docs ../doc/blackthorn/docs)

get_target_property(thorn_options blackthorn_api INTERFACE_COMPILE_OPTIONS)
set(package "${PROJECT_BINARY_DIR}/${package_folder}")
configure_file(flesh/cmake/package/BlackthornConfig.cmake.in "${package}/BlackthornConfig.cmake" @ONLY)
configure_file(flesh/cmake/package/Compose.cmake "${package}/Compose.cmake" COPYONLY)
configure_file(flesh/cmake/AddThorn.cmake "${package}/AddThorn.cmake" COPYONLY)
include(CMakePackageConfigHelpers)
write_basic_package_version_file("${package}/BlackthornConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(DIRECTORY "${package}/" DESTINATION ${package_folder})

# Each tool finds its parts beside the file that its link leads to.
install(FILES tools/lib/common.sh DESTINATION ${data_folder}/tools/lib)
install(FILES tools/requirements/binary.txt tools/requirements/model.txt tools/requirements/plot.txt
  DESTINATION ${data_folder}/tools/requirements)
foreach(tool binary plot waveform)
  install(PROGRAMS tools/${tool} DESTINATION ${data_folder}/tools)
  install(DIRECTORY tools/python/blackthorn_${tool} DESTINATION ${data_folder}/tools/python
          PATTERN __pycache__ EXCLUDE)
  blackthorn_install_link(bin/blackthorn-${tool} ../${data_folder}/tools/${tool})
endforeach()
