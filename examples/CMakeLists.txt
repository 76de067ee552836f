# Each of these checks its own result, so each is a test too.
foreach(example compare drug_exposure integro_differential spectral_pde)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE sard::odeint sard::eigen sard_warnings)
  add_test(NAME example_${example} COMMAND ${example})
endforeach()

add_executable(your_own your_own.cpp)
target_link_libraries(your_own PRIVATE sard::sard sard_warnings)
if(SARD_BUILD_TESTS)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME example_your_own
    COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tests/examples/your_own.py $<TARGET_FILE:your_own>)
endif()

if(SARD_WITH_MPI)
  add_executable(mpi_sum mpi_sum.cpp)
  target_link_libraries(mpi_sum PRIVATE sard::sard sard_mpi sard_warnings)
  sard_add_mpi_test(example_mpi_sum mpi_sum)
endif()
