include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)
find_dependency(Threads)
# Only sard::eigen needs Eigen.
find_package(Eigen3 3.4 QUIET NO_MODULE)
include(${CMAKE_CURRENT_LIST_DIR}/sard-targets.cmake)
