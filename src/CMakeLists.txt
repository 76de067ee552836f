add_library(sard_sard
  errors.cpp explicit_weights.cpp refinement.cpp rule_builders.cpp weight_builders.cpp
  solvers_builtin.cpp solvers_wide.cpp transforms.cpp kernels/dispatch.cpp
  paper/discrete_operator.cpp paper/error_functional.cpp record/least_squares.cpp)
add_library(sard::sard ALIAS sard_sard)
set_target_properties(sard_sard PROPERTIES
  OUTPUT_NAME sard EXPORT_NAME sard WINDOWS_EXPORT_ALL_SYMBOLS ON
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(sard_sard PUBLIC cxx_std_17)
target_include_directories(sard_sard PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sard_sard
  PUBLIC Boost::headers Threads::Threads
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)

# Older Boost derives from std::unary_function, which libc++ now provides only on request.
if(sard_boost_version VERSION_LESS 1.81)
  target_compile_definitions(sard_sard PUBLIC
    $<$<CXX_COMPILER_ID:Clang,AppleClang>:_LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION>)
endif()

set(gnu_like OFF)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  set(gnu_like ON)
endif()

# What every part of the library is compiled with, whatever a parent project has set.
function(sard_set_own_flags target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:sard_warnings>)
  if(gnu_like)
    # Fast math, or fused multiply-adds, would change the bits and undo the compensated sums.
    target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off
      $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  endif()
  if(gnu_like AND BUILD_SHARED_LIBS)
    # The headers call instances of templates, which no export macro could list.
    set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET default VISIBILITY_INLINES_HIDDEN OFF)
    target_compile_options(${target} PRIVATE -fvisibility=default -fno-visibility-inlines-hidden)
  endif()
endfunction()
sard_set_own_flags(sard_sard)

# Sources that need flags of their own.
function(sard_add_part name)
  add_library(${name} OBJECT ${ARGN})
  sard_set_own_flags(${name})
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${name} PRIVATE $<TARGET_PROPERTY:sard_sard,INTERFACE_COMPILE_DEFINITIONS>)
  target_link_libraries(${name} PRIVATE Boost::headers)
  target_sources(sard_sard PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

sard_add_part(sard_fits
  record/plateaus.cpp record/quantum.cpp record/repeated_roughness.cpp record/roughness.cpp
  record/runs.cpp record/slow_noise.cpp
  estimate/chart.cpp estimate/end_continuation.cpp estimate/end_exponentials.cpp
  estimate/end_polynomial.cpp estimate/equal_steps.cpp estimate/estimate.cpp
  estimate/interval_cubics.cpp estimate/interval_curve.cpp estimate/intervals.cpp
  estimate/parts.cpp estimate/uneven_steps.cpp
  rates/fit_rate.cpp rates/mode_fit.cpp rates/mode_guess.cpp rates/mode_search.cpp rates/modes.cpp
  rates/outside.cpp rates/points.cpp rates/tail.cpp rates/tail_gamma.cpp rates/tail_lines.cpp
  rates/tail_modes.cpp rates/tail_power.cpp)
sard_compile_as_one(sard_fits)

sard_add_part(sard_coupling coupling/doubled_form.cpp coupling/eigenvectors.cpp coupling/modal_form.cpp)
target_link_libraries(sard_coupling PRIVATE Eigen3::Eigen)
sard_compile_as_one(sard_coupling)

if(gnu_like)
  set(optimised $<CONFIG:Release,RelWithDebInfo>)
  # The solvers' loops are vectorised only at -O3, and that matters only for the built-in types.
  target_compile_options(sard_fits PRIVATE $<${optimised}:-O3>)
  set_source_files_properties(solvers_builtin.cpp refinement.cpp transforms.cpp
    record/least_squares.cpp PROPERTIES COMPILE_OPTIONS $<${optimised}:-O3>)
  set_source_files_properties(solvers_wide.cpp paper/discrete_operator.cpp
    paper/error_functional.cpp PROPERTIES COMPILE_OPTIONS $<${optimised}:-O1>)
  target_compile_options(sard_coupling PRIVATE $<${optimised}:-O2>)
  set_source_files_properties(rule_builders.cpp weight_builders.cpp PROPERTIES
    COMPILE_OPTIONS $<${optimised}:-O2>)
endif()

function(sard_add_kernels name vector_bytes)
  sard_add_part(sard_${name}_kernels kernels/kernels.cpp)
  target_compile_definitions(sard_${name}_kernels PRIVATE
    SARD_KERNEL_TABLE=${name}_kernels SARD_KERNEL_NAME="${name}" SARD_VECTOR_BYTES=${vector_bytes})
  target_compile_options(sard_${name}_kernels PRIVATE ${ARGN})
endfunction()

sard_add_kernels(portable 0)
# A Mac may build for another processor, or for several at once. Several get the portable kernels.
set(processors ${CMAKE_SYSTEM_PROCESSOR})
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
  set(processors "${CMAKE_OSX_ARCHITECTURES}")
endif()
if(gnu_like AND processors MATCHES "^(x86_64h?|AMD64|amd64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  sard_add_kernels(sse2 16 -msse2)
  if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # There g++ aligns the stack to 16 bytes only, and yet spills wider vectors to it.
    set(unaligned_spills -Wa,-muse-unaligned-vector-move)
  endif()
  sard_add_kernels(avx2 32 -mavx2 ${unaligned_spills})
  sard_add_kernels(avx512 64 -mavx512f ${unaligned_spills})
  set_source_files_properties(kernels/dispatch.cpp PROPERTIES COMPILE_DEFINITIONS SARD_X86_KERNELS)
endif()
