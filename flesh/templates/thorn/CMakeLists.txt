cmake_minimum_required(VERSION 3.25)
project(NewThorn LANGUAGES CXX)
enable_testing()

# To build against another Blackthorn, give its folder as CMAKE_PREFIX_PATH.
find_package(Blackthorn REQUIRED HINTS "@PREFIX@")

blackthorn_add_thorn(NewThorn SOURCES src/diffusion.cpp)
