# Each example checks its own result, so each is a test too.
foreach(example compare drug_exposure integro_differential spectral_pde)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE sard::odeint sard::eigen sard_warnings)
  add_test(NAME example_${example} COMMAND ${example})
endforeach()

if(SARD_WITH_MPI)
  add_executable(mpi_sum mpi_sum.cpp)
  target_link_libraries(mpi_sum PRIVATE sard::sard sard_mpi sard_warnings)
  sard_add_mpi_test(example_mpi_sum mpi_sum)
endif()
