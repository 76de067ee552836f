set(SARD_DATA_DIR "" CACHE PATH "A folder with the public data sets; their tests run if it is set")
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Boost.Test's header-only runner, so that any Boost and any target will do.
add_library(sard_test_main STATIC main.cpp)
target_link_libraries(sard_test_main PUBLIC sard::odeint sard::eigen)
target_compile_definitions(sard_test_main PUBLIC
  SARD_REFERENCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}/reference")
target_compile_options(sard_test_main PUBLIC -O0)

add_custom_target(suites)

# Compiling takes far longer than running, so the suites are not optimised, and share precompiled
# host headers. The library itself is built as a user would build it.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(host_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(host_headers PRIVATE sard_test_main)
target_precompile_headers(host_headers PRIVATE
  <boost/math/policies/error_handling.hpp> <boost/math/special_functions/fpclassify.hpp>
  <boost/test/unit_test.hpp> <complex> <functional> <optional> <random> <valarray>)

# Builds <path>_test.cpp, and registers the suite of that name. Further arguments are libraries,
# whose flags rule out the precompiled headers.
function(sard_add_suite path)
  get_filename_component(name ${path} NAME)
  add_executable(${name}_test ${path}_test.cpp)
  target_link_libraries(${name}_test PRIVATE sard_test_main ${ARGN})
  if(NOT ARGN)
    target_precompile_headers(${name}_test REUSE_FROM host_headers)
  endif()
  add_dependencies(suites ${name}_test)
  add_test(NAME ${name} COMMAND ${name}_test --run_test=${name} --report_level=short)
  set_tests_properties(${name} PROPERTIES LABELS suite)
endfunction()

add_library(optimised INTERFACE)
target_compile_options(optimised INTERFACE -O1)
set(openmp $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)

foreach(suite adaptive/options adaptive/vectors
              estimate/parts integrate/schedules
              multiprecision/multiprecision adaptive/adaptive adaptive/singular cache/allocation input/bad_input cache/cache integrate/conditioning cumulative/cumulative eigen/eigen
              estimate/estimate estimate/equal_steps estimate/tail estimate/trust estimate/uneven_steps rates/fit_decay rates/fit_modes
              input/inputs integrate/integrate interpolant/interpolant rules/irregular kernels/kernels laplace/laplace integrate/named_rates paper/paper rules/property integrate/rough_grid
              rules/uniform_rule odeint/foreign_states odeint/observer odeint/stepper
              odeint/along odeint/multistep odeint/driver_habits odeint/matrix_rates odeint/stall_guard
              odeint/step_control odeint/stiff_adams odeint/wave_guard)
  sard_add_suite(${suite})
endforeach()
sard_add_suite(adaptive/sweeps optimised)
sard_add_suite(comparison/stiff optimised)
sard_add_suite(comparison/kinetics optimised)
# Its reference needs uBLAS, whose own checks make it eight times slower. Before this version, uBLAS
# did not compile as C++20.
target_compile_definitions(kinetics_test PRIVATE BOOST_UBLAS_NDEBUG)
if(sard_boost_version VERSION_LESS 1.75)
  set_target_properties(kinetics_test PROPERTIES CXX_STANDARD 17)
endif()
sard_add_suite(odeint/automatic optimised)
sard_add_suite(rules/quadrature ${openmp})
sard_add_suite(odeint/states ${openmp})
if(cxx_std_20 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  add_library(in_cxx_20 INTERFACE)
  target_compile_features(in_cxx_20 INTERFACE cxx_std_20)
  sard_add_suite(input/views in_cxx_20)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  add_library(with_fast_math INTERFACE)
  target_compile_options(with_fast_math INTERFACE -O3 -ffast-math -fno-sanitize=all)
  sard_add_suite(headers/fast_math with_fast_math)
  add_test(NAME diagnostics COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/headers/diagnostics.py
    ${CMAKE_CXX_COMPILER} -I${PROJECT_SOURCE_DIR}/include -I${PROJECT_SOURCE_DIR}/integration
    "-idirafter$<JOIN:$<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>,;-idirafter>"
    COMMAND_EXPAND_LISTS)
  set_tests_properties(diagnostics PROPERTIES LABELS compiler COST 10)
endif()
target_sources(allocation_test PRIVATE support/heap.cpp)
# On Windows a program's operator new does not reach into a DLL, so there the test needs none.
if(MINGW AND BUILD_SHARED_LIBS)
  set_tests_properties(allocation PROPERTIES DISABLED ON)
elseif(MINGW)
  target_link_options(allocation_test PRIVATE -static)
endif()
add_test(NAME cache_bound COMMAND cache_test --run_test=cache_bound --report_level=short)
add_test(NAME many_digits COMMAND multiprecision_test --run_test=many_digits --report_level=short)
set_tests_properties(cache_bound many_digits PROPERTIES LABELS suite COST 10)

if(SARD_WITH_MPI)
  add_executable(mpi_test odeint/mpi_test.cpp)
  target_link_libraries(mpi_test PRIVATE sard_test_main sard_mpi)
  sard_add_mpi_test(mpi mpi_test)
endif()

if(SARD_DATA_DIR)
  sard_add_suite(comparison/real_data)
  target_compile_definitions(sard_test_main INTERFACE SARD_DATA_DIR="${SARD_DATA_DIR}")
endif()

find_package(GSL QUIET)
if(GSL_FOUND)
  sard_add_suite(comparison/claims GSL::gsl)
  add_executable(comparison_report EXCLUDE_FROM_ALL comparison/report.cpp)
  target_link_libraries(comparison_report PRIVATE sard::odeint sard::eigen GSL::gsl)
  if(SARD_DATA_DIR)
    target_compile_definitions(comparison_report PRIVATE SARD_DATA_DIR="${SARD_DATA_DIR}")
  endif()
else()
  message(STATUS "GSL was not found, so the comparison with other methods is left out")
endif()

# The program of each release. Its headers.cmake adds to the lists of what the headers released.
foreach(release 0.1 0.2 0.3)
  string(REPLACE . _ name release_${release})
  file(GLOB released_sources CONFIGURE_DEPENDS compatibility/${release}/*.cpp)
  add_executable(${name}_test ${released_sources})
  target_link_libraries(${name}_test PRIVATE sard_test_main ${openmp})
  add_test(NAME ${name} COMMAND ${name}_test --report_level=short)
  include(compatibility/${release}/headers.cmake)
endforeach()

# Each public header compiles alone, and still declares all that it did in a release.
add_library(headers_alone OBJECT)
target_link_libraries(headers_alone PRIVATE sard::odeint sard::eigen sard_warnings ${openmp})
foreach(root include integration)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${root}
       ${PROJECT_SOURCE_DIR}/${root}/*.hpp)
  list(FILTER headers EXCLUDE REGEX /detail/)
  list(APPEND public_headers ${headers})
endforeach()
target_compile_options(headers_alone PRIVATE -O0)
list(APPEND public_headers ${released_headers})
list(REMOVE_DUPLICATES public_headers)
if(NOT OpenMP_CXX_FOUND)
  list(REMOVE_ITEM public_headers sard/parallel_summation.hpp)
endif()
foreach(header ${public_headers})
  add_header_alone(headers_alone ${header})
endforeach()

add_test(NAME layers COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/headers/layers.py)

add_subdirectory(docs)
