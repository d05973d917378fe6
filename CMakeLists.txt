cmake_minimum_required(VERSION 3.25)
project(swarf VERSION 0.2.0 DESCRIPTION "An interactive 3D machining simulator" LANGUAGES CXX)

option(SWARF_WERROR "Treat compiler warnings as errors" OFF)
option(SWARF_TESTS "Build the tests and benchmarks" ON)

include(GNUInstallDirs)
include(cmake/Options.cmake)
include(cmake/Embed.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(glm REQUIRED)

add_subdirectory(sim)
add_subdirectory(engine)
add_subdirectory(render)
add_subdirectory(tools)
include(cmake/Install.cmake)
if(SWARF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
