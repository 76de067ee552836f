set(SARD_DATA_DIR "" CACHE PATH "A folder with the public data sets; their tests run if it is set")
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Boost.Test's header-only runner, so that any Boost and any target will do.
add_library(sard_test_main STATIC main.cpp)
target_link_libraries(sard_test_main PUBLIC sard::odeint sard::eigen)
target_compile_definitions(sard_test_main PUBLIC
  SARD_REFERENCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}/reference")
target_compile_options(sard_test_main PUBLIC -O0)

add_custom_target(suites)

# Compiling takes far longer than running, so the suites are not optimised, and those of one program
# are compiled as one file, which makes each template once. Whatever a suite defines must therefore
# stand inside its BOOST_AUTO_TEST_SUITE. The library itself is built as a user would build it.
#
# sard_add_program(<name> SUITES <folder>/<suite>... [LIBRARIES <library>...])
function(sard_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SUITES;LIBRARIES")
  add_executable(${name}_tests)
  target_link_libraries(${name}_tests PRIVATE sard_test_main ${given_LIBRARIES})
  # There the names of so many templates overflow an object file's string table.
  if(NOT MINGW)
    sard_compile_as_one(${name}_tests)
  endif()
  add_dependencies(suites ${name}_tests)
  foreach(path ${given_SUITES})
    get_filename_component(component ${path} DIRECTORY)
    get_filename_component(suite ${path} NAME)
    target_sources(${name}_tests PRIVATE ${path}_test.cpp)
    add_test(NAME ${suite} COMMAND ${name}_tests --run_test=${suite} --report_level=short)
    set_tests_properties(${suite} PROPERTIES LABELS "suite;${component}")
    # For the shortest wait after a change.
    add_executable(${suite}_test EXCLUDE_FROM_ALL ${path}_test.cpp)
    target_link_libraries(${suite}_test PRIVATE sard_test_main ${given_LIBRARIES})
  endforeach()
endfunction()

set(openmp $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
sard_add_program(adapter LIBRARIES ${openmp} SUITES
  cache/threads eigen/eigen eigen/expressions input/inputs integrate/conditioning
  odeint/along odeint/automatic odeint/driver_habits odeint/matrix_rates odeint/multistep
  odeint/stall_guard odeint/states odeint/step_control odeint/stepper odeint/stiff_adams
  odeint/wave_guard)

# None of these includes <sard/eigen.hpp>, so they show what works without it.
set(core_suites
  adaptive/adaptive adaptive/options adaptive/singular adaptive/vectors
  cache/cache cumulative/cumulative eigen/no_adapter
  estimate/equal_steps estimate/estimate estimate/parts estimate/tail estimate/trust
  estimate/uneven_steps
  input/bad_input integrate/integrate integrate/named_rates integrate/rough_grid integrate/schedules
  interpolant/interpolant kernels/kernels laplace/laplace odeint/foreign_states odeint/observer
  paper/paper rates/fit_decay rates/fit_modes
  rules/irregular rules/linear_values rules/property rules/quadrature rules/uniform_rule)
if(SARD_DATA_DIR)
  list(APPEND core_suites comparison/real_data)
  target_compile_definitions(sard_test_main INTERFACE SARD_DATA_DIR="${SARD_DATA_DIR}")
endif()
find_package(GSL QUIET)
if(GSL_FOUND)
  list(APPEND core_suites comparison/claims)
  add_executable(comparison_report EXCLUDE_FROM_ALL comparison/report.cpp)
  target_link_libraries(comparison_report PRIVATE sard::odeint sard::eigen GSL::gsl)
  if(SARD_DATA_DIR)
    target_compile_definitions(comparison_report PRIVATE SARD_DATA_DIR="${SARD_DATA_DIR}")
  endif()
else()
  message(STATUS "GSL was not found, so the comparison with other methods is left out")
endif()
sard_add_program(core LIBRARIES ${openmp} $<TARGET_NAME_IF_EXISTS:GSL::gsl> SUITES ${core_suites})
sard_add_program(multiprecision SUITES multiprecision/multiprecision)
add_test(NAME cache_bound COMMAND core_tests --run_test=cache_bound --report_level=short)
add_test(NAME many_digits COMMAND multiprecision_tests --run_test=many_digits --report_level=short)
set_tests_properties(cache_bound many_digits PROPERTIES LABELS suite)

# These run for longer than they compile. The reference of `kinetics` needs uBLAS, whose own checks
# make it eight times slower. Before Boost 1.75, uBLAS did not compile as C++20.
add_library(optimised INTERFACE)
target_compile_options(optimised INTERFACE -O1)
target_compile_definitions(optimised INTERFACE BOOST_UBLAS_NDEBUG)
sard_add_program(long LIBRARIES optimised SUITES adaptive/sweeps comparison/kinetics comparison/stiff)
if(sard_boost_version VERSION_LESS 1.75)
  set_target_properties(long_tests kinetics_test PROPERTIES CXX_STANDARD 17)
endif()

add_library(counted_heap OBJECT support/heap.cpp)
target_link_libraries(counted_heap PRIVATE sard_test_main)
sard_add_program(allocation LIBRARIES counted_heap SUITES cache/allocation)
# On Windows a program's operator new does not reach into a DLL, so there the test needs none.
if(MINGW AND BUILD_SHARED_LIBS)
  set_tests_properties(allocation PROPERTIES DISABLED ON)
elseif(MINGW)
  target_link_options(counted_heap INTERFACE -static)
endif()

if(cxx_std_20 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  add_library(in_cxx_20 INTERFACE)
  target_compile_features(in_cxx_20 INTERFACE cxx_std_20)
  sard_add_program(views LIBRARIES in_cxx_20 SUITES input/views)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  add_library(with_fast_math INTERFACE)
  target_compile_options(with_fast_math INTERFACE -O3 -ffast-math -fno-sanitize=all)
  sard_add_program(fast_math LIBRARIES with_fast_math SUITES headers/fast_math)
  set(host_folders $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>
                   $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)
  add_test(NAME diagnostics COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/headers/diagnostics.py
    ${CMAKE_CXX_COMPILER} -I${PROJECT_SOURCE_DIR}/include -I${PROJECT_SOURCE_DIR}/integration
    "-idirafter$<JOIN:${host_folders},;-idirafter>" COMMAND_EXPAND_LISTS)
  set_tests_properties(diagnostics PROPERTIES LABELS compiler)
  set_tests_properties(diagnostics PROPERTIES COST 10)
endif()
# The longest start first.
set_tests_properties(kinetics named_rates stall_guard trust PROPERTIES COST 10)

if(SARD_WITH_MPI)
  add_executable(mpi_test odeint/mpi_test.cpp)
  target_link_libraries(mpi_test PRIVATE sard_test_main sard_mpi)
  sard_add_mpi_test(mpi mpi_test)
endif()

# The program of each release. Its headers.cmake adds to the lists of what the headers released.
foreach(release 0.1 0.2 0.3)
  string(REPLACE . _ name release_${release})
  file(GLOB released_sources CONFIGURE_DEPENDS compatibility/${release}/*.cpp)
  add_executable(${name}_test ${released_sources})
  target_link_libraries(${name}_test PRIVATE sard_test_main ${openmp})
  sard_compile_as_one(${name}_test)
  add_test(NAME ${name} COMMAND ${name}_test --report_level=short)
  include(compatibility/${release}/headers.cmake)
endforeach()

# Each public header compiles alone, and still declares all that it did in a release.
add_library(headers_alone OBJECT)
target_link_libraries(headers_alone PRIVATE sard::odeint sard::eigen sard_warnings ${openmp})
foreach(root include integration)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${root}
       ${PROJECT_SOURCE_DIR}/${root}/sard/*.hpp)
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

# The suite `macros` includes all that sard includes of others, and then all of sard.
file(GLOB_RECURSE all_headers ${PROJECT_SOURCE_DIR}/include/*.hpp ${PROJECT_SOURCE_DIR}/integration/sard/*.hpp)
foreach(header ${all_headers})
  file(STRINGS ${header} lines REGEX "^#include <([a-z_]+>|boost/|Eigen/)")
  list(APPEND host_lines ${lines})
endforeach()
list(REMOVE_DUPLICATES host_lines)
list(JOIN host_lines "\n" host_lines)
list(JOIN public_headers ">\n#include <" public_lines)
file(CONFIGURE OUTPUT lists/host_headers.hpp CONTENT "${host_lines}\n")
file(CONFIGURE OUTPUT lists/public_headers.hpp CONTENT "#include <${public_lines}>\n")
add_library(header_lists INTERFACE)
target_include_directories(header_lists INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/lists)
sard_add_program(macros LIBRARIES header_lists ${openmp} SUITES headers/macros)

add_test(NAME layers COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/headers/layers.py)

add_subdirectory(docs)
