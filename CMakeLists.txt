cmake_minimum_required(VERSION 3.21)
project(sard VERSION 0.4.0 LANGUAGES CXX
        DESCRIPTION "Sard-optimal quadrature for Boost.Math, Boost.Odeint and Eigen")

option(SARD_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SARD_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(SARD_BUILD_BENCHMARKS "Build the benchmarks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/find_boost.cmake)
if(sard_boost_fault)
  message(FATAL_ERROR "${sard_boost_fault}")
endif()
# No version is asked for: Eigen 5 refuses a request for 3.4, and Eigen 3.4 refuses a range.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 REQUIRED NO_MODULE)
  if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "sard needs Eigen 3.4 or later, but found ${Eigen3_VERSION}. Set Eigen3_DIR.")
  endif()
endif()
find_package(Threads REQUIRED)

# For those who work on sard. It applies to the library, its headers and the examples.
option(SARD_STRICT_WARNINGS "Treat warnings in sard's own source as errors" OFF)
add_library(sard_warnings INTERFACE)
if(SARD_STRICT_WARNINGS)
  target_compile_options(sard_warnings INTERFACE -Wall -Wextra -Wconversion -Werror)
endif()

# Short files that share their templates compile several times as fast as one. Tools that need each
# file's own command can turn this off with CMAKE_UNITY_BUILD.
function(sard_compile_as_one target)
  if(NOT DEFINED CMAKE_UNITY_BUILD OR CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

add_subdirectory(src)

# The real names are prefixed: Eigen's package file skips its set-up if a target `eigen` exists.
foreach(adapter odeint eigen)
  add_library(sard_${adapter} INTERFACE)
  add_library(sard::${adapter} ALIAS sard_${adapter})
  set_target_properties(sard_${adapter} PROPERTIES EXPORT_NAME ${adapter})
  target_include_directories(sard_${adapter} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/integration>)
  target_link_libraries(sard_${adapter} INTERFACE sard_sard)
endforeach()
target_link_libraries(sard_eigen INTERFACE Eigen3::Eigen)

include(cmake/install.cmake)

if(SARD_BUILD_TESTS OR SARD_BUILD_EXAMPLES OR SARD_BUILD_BENCHMARKS)
  include(cmake/development.cmake)
endif()
if(SARD_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SARD_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(SARD_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
