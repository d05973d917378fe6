find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)

swarf_sources(sources .)
add_library(swarf_sim STATIC ${sources})
target_include_directories(swarf_sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(swarf_sim PUBLIC glm::glm PRIVATE fmt::fmt Eigen3::Eigen TBB::tbb PkgConfig::hwy)
