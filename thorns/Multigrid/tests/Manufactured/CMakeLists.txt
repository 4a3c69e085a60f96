cmake_minimum_required(VERSION 3.25)
project(Manufactured LANGUAGES CXX)
find_package(Blackthorn REQUIRED)
blackthorn_add_thorn(Manufactured SOURCES src/problem.cpp)
