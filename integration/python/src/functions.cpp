// `adaptive` on a Python function, and the module itself.

#include "arrays.hpp"

#include <nanobind/stl/complex.h>
#include <nanobind/stl/vector.h>
#include <sard/adaptive.hpp>

namespace sard::python {

namespace {

using complex = std::complex<double>;

/// What Python raises at a pole, in the form in which `adaptive` expects one there.
struct pole : std::domain_error
{
    explicit pole(nb::python_error raised) : std::domain_error("a pole"), error(std::move(raised))
    {}

    nb::python_error error;
};

/// The function has returned a value that the type of this run cannot hold.
struct wider_value
{};

/// A run takes the values for real numbers until one proves otherwise, and then starts again.
struct integrand
{
    template <class Value>
    Value at(double x)
    {
        const nb::object y = kept.is_valid() && x == kept_at ? std::move(kept) : call(x);
        if constexpr (std::is_arithmetic_v<Value>)
            if (PyFloat_Check(y.ptr()))
                return PyFloat_AS_DOUBLE(y.ptr());
        const array_view values(flatten(y));
        is_array = is_array || values.length() != 1;
        return values.as_samples([&](auto number) -> Value {
            using Number = decltype(number);
            is_complex = is_complex || !std::is_arithmetic_v<Number>;
            const Number* const first = values.start<Number>(0);
            if constexpr (std::is_same_v<Value, std::vector<complex>> ||
                          (std::is_same_v<Value, std::vector<double>> &&
                           std::is_arithmetic_v<Number>))
                return Value(first, first + values.length());
            else if constexpr (std::is_same_v<Value, complex> ||
                               (std::is_arithmetic_v<Value> && std::is_arithmetic_v<Number>))
                if (!is_array)
                    return Value(*first);
            kept = y;
            kept_at = x;
            throw wider_value();
        });
    }

    nb::object call(double x)
    {
        ++evaluations;
        // A function that is written in C would never look for Ctrl-C.
        if (PyErr_CheckSignals() != 0)
            throw nb::python_error();
        try
        {
            return nb::len(args) == 0 ? f(x) : f(x, *args);
        }
        catch (nb::python_error& error)
        {
            if (error.matches(PyExc_ArithmeticError) || error.type().is(PyExc_ValueError))
                throw pole(std::move(error));
            throw;
        }
    }

    nb::handle f;
    nb::tuple args;
    /// Turns any value into a contiguous array of one axis.
    nb::handle flatten;
    std::size_t evaluations = 0;
    bool is_array = false;
    bool is_complex = false;
    /// The value that ended the last run, which the next one may ask for again.
    nb::object kept{};
    double kept_at = 0;
};

template <class Value>
nb::tuple run(integrand& f, double a, double b, const adaptive_options<double>& options)
{
    const auto found = sard::adaptive([&f](double x) { return f.at<Value>(x); }, a, b, options);
    return nb::make_tuple(found.value, found.error, found.converged, f.evaluations);
}

nb::tuple adaptive(nb::handle function, const nb::tuple& args, nb::handle flatten, double a,
                   double b, double relative, double absolute, const std::vector<double>& points,
                   std::size_t max_evaluations)
{
    adaptive_options<double> options{relative, absolute, max_evaluations, points};
    for (integrand f{function, args, flatten};;)
        try
        {
            if (f.is_array)
                return f.is_complex ? run<std::vector<complex>>(f, a, b, options)
                                    : run<std::vector<double>>(f, a, b, options);
            return f.is_complex ? run<complex>(f, a, b, options) : run<double>(f, a, b, options);
        }
        catch (const wider_value&)
        {
            // The first value is used again, and so costs the next run nothing.
            options.max_evaluations = max_evaluations - (f.evaluations > 1 ? f.evaluations : 0);
        }
        catch (pole& elsewhere)
        {
            throw std::move(elsewhere.error);
        }
}

} // namespace

} // namespace sard::python

NB_MODULE(_core, module) // NOLINT(performance-unnecessary-value-param)
{
    sard::python::bind_samples(module);
    module.def("adaptive", sard::python::adaptive);
}
