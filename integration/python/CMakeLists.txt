# The extension module. pip runs this by way of pyproject.toml, and the C++ build never does.
cmake_minimum_required(VERSION 3.21)
project(sard_python LANGUAGES CXX)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# The module holds the whole library, and a wheel holds nothing else of it.
set(BUILD_SHARED_LIBS OFF)
add_subdirectory(../.. sard EXCLUDE_FROM_ALL)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS src/functions.cpp src/samples.cpp)
target_link_libraries(_core PRIVATE sard::eigen sard_warnings)
if(NOT MSVC)
  # The loops that matter are in the library, and -O3 would only slow the build.
  target_compile_options(_core PRIVATE -O2)
endif()
install(TARGETS _core LIBRARY DESTINATION sard)
