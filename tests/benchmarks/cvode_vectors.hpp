// CVODE's vectors, at their fastest.

#ifndef SARD_TESTS_BENCHMARKS_CVODE_VECTORS_HPP
#define SARD_TESTS_BENCHMARKS_CVODE_VECTORS_HPP

#include <Eigen/Core>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>

namespace comparison {

inline Eigen::Map<Eigen::ArrayXd> view(N_Vector v)
{
    return {N_VGetArrayPointer(v), N_VGetLength(v)};
}

// The packaged library's loops are several times slower than these.
inline void use_own_loops(N_Vector v)
{
    v->ops->nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector z) {
        view(z) = a * view(x) + b * view(y);
    };
    v->ops->nvscale = [](double a, N_Vector x, N_Vector z) { view(z) = a * view(x); };
    v->ops->nvconst = [](double a, N_Vector z) { view(z) = a; };
    v->ops->nvaddconst = [](N_Vector x, double a, N_Vector z) { view(z) = view(x) + a; };
    v->ops->nvabs = [](N_Vector x, N_Vector z) { view(z) = view(x).abs(); };
    v->ops->nvinv = [](N_Vector x, N_Vector z) { view(z) = view(x).inverse(); };
    v->ops->nvmin = [](N_Vector x) { return view(x).minCoeff(); };
    v->ops->nvwrmsnorm = [](N_Vector x, N_Vector w) {
        return std::sqrt((view(x) * view(w)).square().mean());
    };
}

} // namespace comparison

#endif
