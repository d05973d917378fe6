# find_package(swarf) gives the target swarf::sim. It is a static library, so its own dependencies come too.
include(CMakeFindDependencyMacro)
find_dependency(glm)
find_dependency(fmt)
find_dependency(TBB)
find_dependency(PkgConfig)
pkg_check_modules(hwy REQUIRED QUIET IMPORTED_TARGET libhwy)
pkg_check_modules(clipper REQUIRED QUIET IMPORTED_TARGET polyclipping)

include(${CMAKE_CURRENT_LIST_DIR}/swarfTargets.cmake)
