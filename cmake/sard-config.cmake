include(CMakeFindDependencyMacro)
include(${CMAKE_CURRENT_LIST_DIR}/find_boost.cmake)
if(sard_boost_fault)
  set(sard_NOT_FOUND_MESSAGE "${sard_boost_fault}")
  set(sard_FOUND FALSE)
  return()
endif()
find_dependency(Threads)

# Only sard::eigen needs Eigen, and its header checks the version. An Eigen that the user has found
# stands, and the function keeps this search out of the user's variables.
function(_sard_find_eigen)
  find_package(Eigen3 QUIET NO_MODULE)
endfunction()
if(NOT TARGET Eigen3::Eigen)
  _sard_find_eigen()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/sard-targets.cmake)
