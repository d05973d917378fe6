cmake_minimum_required(VERSION 3.25)
project(stable_depth LANGUAGES CXX)

find_package(swarf REQUIRED)
add_executable(stable_depth main.cpp)
target_link_libraries(stable_depth PRIVATE swarf::sim)
