// The library's own Eigen. Every source file includes this before any module of Eigen.

#ifndef SARD_SRC_OWN_EIGEN_HPP
#define SARD_SRC_OWN_EIGEN_HPP

// The linker would otherwise merge these instances of Eigen with a user's, which may come from
// another version, or from flags that align or order memory differently.
#define Eigen sard_eigen

// A parent project may set this for all its sources, but the library maps arrays by columns.
#undef EIGEN_DEFAULT_TO_ROW_MAJOR

#include <Eigen/Core>

#endif
