// SUNDIALS CVODE on the spectral problems. Its Newton matrix is the diagonal linear part, exactly.

#ifndef SARD_TESTS_BENCHMARKS_CVODE_HPP
#define SARD_TESTS_BENCHMARKS_CVODE_HPP

#include "../comparison/spectral_problems.hpp"
#include "cvode_vectors.hpp"

namespace comparison {

class cvode_run
{
public:
    /// `method` is CV_BDF or CV_ADAMS. A run that fails leaves NaN.
    static spectral_solution solve(const spectral_problem& p, double tolerance, int method)
    {
        cvode_run run(p);
        SUNContext context = nullptr;
        SUNContext_Create(nullptr, &context);
        N_Vector x = N_VMake_Serial(sunindextype(2 * p.start.size()),
                                    reinterpret_cast<double*>(run.found_.state.data()), context);
        use_own_loops(x);
        run.memory_ = CVodeCreate(method, context);
        CVodeInit(run.memory_, slope, 0, x);
        CVodeSetUserData(run.memory_, &run);
        CVodeSStolerances(run.memory_, tolerance, tolerance);
        CVodeSetMaxNumSteps(run.memory_, 100000);
        CVodeSetErrFile(run.memory_, nullptr);
        SUNLinearSolver solver = SUNLinSolNewEmpty(context);
        solver->content = &run;
        solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_MATRIX_EMBEDDED; };
        solver->ops->solve = divide;
        CVodeSetLinearSolver(run.memory_, solver, nullptr);
        double reached = 0;
        if (CVode(run.memory_, p.end, x, &reached, CV_NORMAL) < 0)
            run.found_.state[0] = std::numeric_limits<double>::quiet_NaN();
        CVodeFree(&run.memory_);
        SUNLinSolFreeEmpty(solver);
        N_VDestroy(x);
        SUNContext_Free(&context);
        return run.found_;
    }

private:
    explicit cvode_run(const spectral_problem& p) : problem_(p), found_{p.start} {}

    static complex* entries(N_Vector v)
    {
        return reinterpret_cast<complex*>(N_VGetArrayPointer(v));
    }

    static int slope(double /*t*/, N_Vector x, N_Vector out, void* self)
    {
        cvode_run& run = *static_cast<cvode_run*>(self);
        ++run.found_.evaluations;
        run.problem_.whole(entries(x), entries(out));
        return 0;
    }

    static int divide(SUNLinearSolver solver, SUNMatrix /*unused*/, N_Vector x, N_Vector b,
                      double /*tolerance*/)
    {
        const cvode_run& run = *static_cast<cvode_run*>(solver->content);
        double gamma = 0;
        CVodeGetCurrentGamma(run.memory_, &gamma);
        complex* const out = entries(x);
        const complex* const in = entries(b);
        for (std::size_t i = 0; i < run.problem_.rates.size(); ++i)
        {
            const complex d = 1.0 + gamma * run.problem_.rates[i];
            out[i] = in[i] * (std::conj(d) * (1 / (d.real() * d.real() + d.imag() * d.imag())));
        }
        return 0;
    }

    const spectral_problem& problem_;
    spectral_solution found_;
    void* memory_ = nullptr;
};

} // namespace comparison

#endif
