# What a program could name after including just one header, beyond what it could in 0.2.
include(${CMAKE_CURRENT_LIST_DIR}/../0.2/headers.cmake)

set(transforms laplace convolve_exponential)
released(laplace.hpp ${rules} integrate ${transforms})
released(sard.hpp ${transforms})
released(multiprecision.hpp ${transforms})
released(eigen.hpp ${transforms} automatic_rates automatic_rates_t)
