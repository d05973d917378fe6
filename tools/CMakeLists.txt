find_package(glfw3 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Everything but main(), so that tests can reach it.
swarf_sources(sources swarf)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(swarf_app STATIC ${sources})
target_link_libraries(swarf_app PUBLIC swarf_engine swarf_render fmt::fmt glfw nlohmann_json::nlohmann_json)

add_executable(swarf swarf/main.cpp)
target_compile_definitions(swarf PRIVATE SWARF_VERSION="${PROJECT_VERSION}")
target_link_libraries(swarf PRIVATE swarf_app CLI11::CLI11)

if(SWARF_TESTS)
  find_package(benchmark REQUIRED)
  swarf_sources(sources bench)
  add_executable(swarf_bench ${sources})
  target_compile_definitions(swarf_bench PRIVATE SWARF_PROGRAM="$<TARGET_FILE:swarf>")
  target_link_libraries(swarf_bench PRIVATE swarf_app benchmark::benchmark_main)
  add_dependencies(swarf_bench swarf)
endif()
