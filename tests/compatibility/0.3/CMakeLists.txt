cmake_minimum_required(VERSION 3.21)
project(written_against_sard_0_3 CXX)
find_package(sard 0.3 REQUIRED)
include(headers.cmake)

# Each source is given only the targets that it needed in the release.
add_library(calls OBJECT calls.cpp)
target_link_libraries(calls PUBLIC sard::sard)
add_library(with_odeint OBJECT odeint.cpp)
target_link_libraries(with_odeint PUBLIC sard::eigen sard::odeint)

add_executable(my_program ../../main.cpp)
target_link_libraries(my_program PRIVATE calls with_odeint)
foreach(header sard/laplace.hpp sard/sard.hpp sard/multiprecision.hpp sard/eigen.hpp)
  add_header_alone(my_program ${header})
endforeach()
