# The project in which `blackthorn compose` builds a configuration's thorns from their sources.
cmake_minimum_required(VERSION 3.25)
project(BlackthornConfiguration LANGUAGES CXX)
find_package(Blackthorn REQUIRED)

foreach(name folder IN ZIP_LISTS THORN_NAMES THORN_FOLDERS)
  add_subdirectory("${folder}" "thorns/${name}")
endforeach()
