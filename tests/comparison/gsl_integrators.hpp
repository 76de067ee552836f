// GSL's adaptive integrators.

#ifndef SARD_TESTS_COMPARISON_GSL_INTEGRATORS_HPP
#define SARD_TESTS_COMPARISON_GSL_INTEGRATORS_HPP

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <functional>
#include <memory>

namespace comparison {

using function = std::function<double(double)>;

/// QUADPACK's routines and cquad, with room enough never to run out. The range is from 0
/// to 1, or to infinity.
class gsl_integrators
{
public:
    gsl_integrators() { gsl_set_error_handler_off(); }

    double qag(function f, double tolerance)
    {
        const gsl_function g = wrapped(f);
        gsl_integration_qag(&g, 0, 1, 0, tolerance, limit, GSL_INTEG_GAUSS21, work_.get(), &value_,
                            &error_);
        return value_;
    }

    double qags(function f, double absolute, double relative)
    {
        const gsl_function g = wrapped(f);
        gsl_integration_qags(&g, 0, 1, absolute, relative, limit, work_.get(), &value_, &error_);
        return value_;
    }

    double cquad(function f, double absolute, double relative)
    {
        const gsl_function g = wrapped(f);
        gsl_integration_cquad(&g, 0, 1, absolute, relative, cquad_work_.get(), &value_, &error_,
                              nullptr);
        return value_;
    }

    double qagiu(function f, double absolute)
    {
        gsl_function g = wrapped(f);
        gsl_integration_qagiu(&g, 0, absolute, 0, limit, work_.get(), &value_, &error_);
        return value_;
    }

    /// Of the last call.
    const double& error() const { return error_; }

private:
    static constexpr std::size_t limit = 1000;

    static gsl_function wrapped(function& f)
    {
        return {[](double x, void* p) { return (*static_cast<function*>(p))(x); }, &f};
    }

    template <class Workspace>
    using held = std::unique_ptr<Workspace, void (*)(Workspace*)>;

    held<gsl_integration_workspace> work_{gsl_integration_workspace_alloc(limit),
                                          gsl_integration_workspace_free};
    held<gsl_integration_cquad_workspace> cquad_work_{gsl_integration_cquad_workspace_alloc(200),
                                                      gsl_integration_cquad_workspace_free};
    double value_ = 0;
    double error_ = 0;
};

inline gsl_integrators& gsl()
{
    static gsl_integrators integrators;
    return integrators;
}

} // namespace comparison

#endif
