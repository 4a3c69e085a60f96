cmake_minimum_required(VERSION 3.25)
project(TaubGas LANGUAGES CXX)
find_package(Blackthorn REQUIRED)
blackthorn_add_thorn(TaubGas SOURCES src/gas.cpp)
