# What the tests, examples and benchmarks share. None of it reaches a user of the library.
find_package(OpenMP QUIET COMPONENTS CXX)

option(SARD_WITH_MPI "Build the MPI example and test, with Open MPI and Boost.MPI" OFF)
if(SARD_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS mpi serialization)
  add_library(sard_mpi INTERFACE)
  target_link_libraries(sard_mpi INTERFACE Boost::mpi Boost::serialization MPI::MPI_CXX)
endif()

# Runs a program on two local ranks. Open MPI refuses root, as in containers, unless told.
function(sard_add_mpi_test name target)
  add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:${target}>)
  set_tests_properties(${name} PROPERTIES TIMEOUT 120 PROCESSORS 2 ENVIRONMENT
    "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;OMPI_MCA_btl=self,vader;OMPI_MCA_pml=ob1;OMPI_MCA_btl_vader_single_copy_mechanism=none;OMPI_MCA_plm_rsh_agent=false")
endfunction()
