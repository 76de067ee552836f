set(fits
  record/least_squares.cpp record/plateaus.cpp record/quantum.cpp record/roughness.cpp
  record/runs.cpp record/slow_noise.cpp
  estimate/chart.cpp estimate/end_continuation.cpp estimate/end_exponentials.cpp
  estimate/end_polynomial.cpp estimate/equal_steps.cpp estimate/estimate.cpp
  estimate/interval_cubics.cpp estimate/interval_series.cpp estimate/intervals.cpp
  estimate/uneven_steps.cpp
  rates/fit_rate.cpp rates/mode_fit.cpp rates/mode_guess.cpp rates/mode_search.cpp rates/modes.cpp
  rates/points.cpp rates/tail.cpp rates/tail_gamma.cpp rates/tail_lines.cpp rates/tail_modes.cpp
  rates/tail_power.cpp)
add_library(sard_sard ${fits}
  errors.cpp explicit_weights.cpp refinement.cpp rule_builders.cpp weight_builders.cpp
  solvers_builtin.cpp solvers_wide.cpp transforms.cpp
  coupling/modal_form.cpp kernels/dispatch.cpp paper/discrete_operator.cpp paper/error_functional.cpp)
add_library(sard::sard ALIAS sard_sard)
set_target_properties(sard_sard PROPERTIES
  OUTPUT_NAME sard EXPORT_NAME sard POSITION_INDEPENDENT_CODE ON
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(sard_sard PUBLIC cxx_std_17)
target_include_directories(sard_sard PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sard_sard
  PUBLIC Boost::headers Threads::Threads
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:sard_warnings>)

# Older Boost derives from std::unary_function, which libc++ now provides only on request.
if(sard_boost_version VERSION_LESS 1.81)
  target_compile_definitions(sard_sard PUBLIC
    $<$<CXX_COMPILER_ID:Clang,AppleClang>:_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION>)
endif()

set(gnu_like OFF)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  set(gnu_like ON)
endif()
# A parent project's -ffast-math, or fused multiply-adds, would change the bits and undo the
# compensated sums.
set(exact_arithmetic $<$<BOOL:${gnu_like}>:-fno-fast-math -ffp-contract=off>)
target_compile_options(sard_sard PRIVATE ${exact_arithmetic})

if(gnu_like)
  set(optimised $<CONFIG:Release,RelWithDebInfo>)
  # The solvers' loops are vectorised only at -O3, and that matters only for the built-in types.
  set_source_files_properties(solvers_builtin.cpp refinement.cpp transforms.cpp ${fits} PROPERTIES
    COMPILE_OPTIONS $<${optimised}:-O3>)
  set_source_files_properties(solvers_wide.cpp paper/discrete_operator.cpp
    paper/error_functional.cpp PROPERTIES COMPILE_OPTIONS $<${optimised}:-O1>)
  set_source_files_properties(rule_builders.cpp weight_builders.cpp PROPERTIES
    COMPILE_OPTIONS $<${optimised}:-O2>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(sard_sard PRIVATE -fno-semantic-interposition)
  endif()
endif()

function(sard_add_kernels name vector_bytes)
  add_library(sard_${name}_kernels OBJECT kernels/kernels.cpp)
  set_target_properties(sard_${name}_kernels PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_features(sard_${name}_kernels PRIVATE cxx_std_17)
  target_include_directories(sard_${name}_kernels PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(sard_${name}_kernels PRIVATE
    SARD_KERNEL_TABLE=${name}_kernels SARD_KERNEL_NAME="${name}" SARD_VECTOR_BYTES=${vector_bytes})
  target_compile_options(sard_${name}_kernels PRIVATE ${exact_arithmetic} ${ARGN})
  target_link_libraries(sard_${name}_kernels PRIVATE Boost::headers sard_warnings)
  target_sources(sard_sard PRIVATE $<TARGET_OBJECTS:sard_${name}_kernels>)
endfunction()

sard_add_kernels(portable 0)
if(gnu_like AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  sard_add_kernels(sse2 16 -msse2)
  if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # There g++ aligns the stack to 16 bytes only, and yet spills wider vectors to it.
    set(unaligned_spills -Wa,-muse-unaligned-vector-move)
  endif()
  sard_add_kernels(avx2 32 -mavx2 ${unaligned_spills})
  sard_add_kernels(avx512 64 -mavx512f ${unaligned_spills})
  set_source_files_properties(kernels/dispatch.cpp PROPERTIES COMPILE_DEFINITIONS SARD_X86_KERNELS)
endif()
