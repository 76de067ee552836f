// CVODE's BDF on the kinetic problems, with its own dense Jacobian by differences.

#ifndef SARD_TESTS_BENCHMARKS_CVODE_KINETICS_HPP
#define SARD_TESTS_BENCHMARKS_CVODE_KINETICS_HPP

#include "../comparison/kinetics.hpp"
#include "cvode_vectors.hpp"

#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

namespace comparison {

/// A run that fails leaves NaN.
inline kinetic_solution with_cvode(const network& p, double tolerance)
{
    std::pair<const network&, kinetic_solution> run{p, {p.start}};
    const auto slope = [](double, N_Vector x, N_Vector out, void* data) {
        auto& own = *static_cast<decltype(run)*>(data);
        ++own.second.evaluations;
        own.first.slope(N_VGetArrayPointer(x), N_VGetArrayPointer(out));
        return 0;
    };
    const auto size = sunindextype(p.start.size());
    SUNContext context = nullptr;
    SUNContext_Create(nullptr, &context);
    N_Vector x = N_VMake_Serial(size, run.second.state.data(), context);
    use_own_loops(x);
    void* memory = CVodeCreate(CV_BDF, context);
    CVodeInit(memory, slope, 0, x);
    CVodeSetUserData(memory, &run);
    CVodeSStolerances(memory, tolerance, tolerance * p.scale);
    CVodeSetMaxNumSteps(memory, 100000);
    CVodeSetErrFile(memory, nullptr);
    SUNMatrix matrix = SUNDenseMatrix(size, size, context);
    SUNLinearSolver solver = SUNLinSol_Dense(x, matrix, context);
    CVodeSetLinearSolver(memory, solver, matrix);
    double reached = 0;
    if (CVode(memory, p.end, x, &reached, CV_NORMAL) < 0)
        run.second.state[0] = std::numeric_limits<double>::quiet_NaN();
    CVodeFree(&memory);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(x);
    SUNContext_Free(&context);
    return run.second;
}

} // namespace comparison

#endif
