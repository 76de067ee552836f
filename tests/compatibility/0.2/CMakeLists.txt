cmake_minimum_required(VERSION 3.21)
project(written_against_sard_0_2 CXX)
find_package(sard 0.2 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
include(headers.cmake)

# Each source is given only the targets that it needed in the release.
add_library(calls OBJECT calls.cpp fits.cpp)
target_link_libraries(calls PUBLIC sard::sard)
add_library(with_odeint OBJECT odeint.cpp)
target_link_libraries(with_odeint PUBLIC sard::odeint)
add_library(with_eigen OBJECT eigen.cpp)
target_link_libraries(with_eigen PUBLIC sard::eigen sard::odeint)

add_executable(my_program ../../main.cpp)
target_link_libraries(my_program PRIVATE calls with_odeint with_eigen OpenMP::OpenMP_CXX)
foreach(header ${released_headers})
  add_header_alone(my_program ${header})
endforeach()
