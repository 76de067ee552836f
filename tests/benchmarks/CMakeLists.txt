find_package(benchmark REQUIRED)
find_package(GSL REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(openblas REQUIRED IMPORTED_TARGET openblas)
find_library(cvode sundials_cvode HINTS ${SUNDIALS_ROOT}/lib REQUIRED)
find_path(cvode_headers cvode/cvode.h HINTS ${SUNDIALS_ROOT}/include REQUIRED)

add_executable(benchmarks benchmarks.cpp steppers.cpp spectral.cpp kinetics.cpp transforms.cpp
  native_sum.cpp ../support/heap.cpp)
target_link_libraries(benchmarks PRIVATE
  sard::odeint sard::eigen benchmark::benchmark OpenMP::OpenMP_CXX PkgConfig::openblas
  GSL::gsl ${cvode})
target_include_directories(benchmarks SYSTEM PRIVATE ${cvode_headers})
# What a user's plain optimised build has, for sard's headers and the peers alike.
target_compile_options(benchmarks PRIVATE -O2)
set_source_files_properties(native_sum.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-march=native;-ffast-math")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  set_property(SOURCE native_sum.cpp APPEND PROPERTY COMPILE_OPTIONS -mprefer-vector-width=512)
endif()
