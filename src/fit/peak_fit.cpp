#include "peak_fit.hpp"
#include "least_squares.hpp"

#include <boost/math/constants/constants.hpp>

#include <complex>
#include <functional>

namespace sard::detail::fit {

namespace {

using samples = std::array<double, peak_window>;

constexpr std::size_t least_background = 8;
constexpr std::size_t most_background = 16;

std::size_t amplitude_count(const peak& p)
{
    return std::max<std::size_t>(1, 2 * p.order);
}

/// Takes the best polynomial of `terms` terms out of a window.
void remove_background(double* y, std::size_t terms)
{
    static const auto orthonormal = [] {
        std::array<samples, most_background> basis{};
        basis[0].fill(1 / std::sqrt(double(peak_window)));
        for (std::size_t k = 1; k < most_background; ++k)
        {
            for (std::size_t i = 0; i < peak_window; ++i)
                basis[k][i] = basis[k - 1][i] * (double(2 * i + 1) - peak_window);
            for (std::size_t j = 0; j <= k; ++j)
            {
                const double overlap = dot(basis[k].data(), basis[j].data(), peak_window);
                for (std::size_t i = 0; i < peak_window; ++i)
                    basis[k][i] = j < k ? basis[k][i] - overlap * basis[j][i]
                                        : basis[k][i] / std::sqrt(overlap);
            }
        }
        return basis;
    }();
    std::array<double, most_background> overlaps{};
    for (std::size_t k = 0; k < terms; ++k)
        overlaps[k] = dot(y, orthonormal[k].data(), peak_window);
    for (std::size_t k = 0; k < terms; ++k)
        for (std::size_t i = 0; i < peak_window; ++i)
            y[i] -= overlaps[k] * orthonormal[k][i];
}

/// A column for each amplitude, and two more that span the derivatives by centre and width.
template <class Write>
void write_shapes(const peak& p, double x, const Write& write)
{
    const double u = (x - p.centre) / p.width;
    if (p.order == 0)
    {
        const double height = std::abs(u) < 12 ? std::exp(-u * u / 2) : 0;
        write(0, height);
        write(1, height * u);
        write(2, height * u * u);
        return;
    }
    const std::complex<double> pole(u / (u * u + 1), 1 / (u * u + 1));
    std::complex<double> power = pole;
    for (std::size_t k = 0; k <= p.order; ++k, power *= pole)
    {
        write(2 * k, power.real());
        write(2 * k + 1, power.imag());
    }
}

/// The best amplitudes at one centre and width, and Gauss and Newton's step from there.
struct trial
{
    peak shape;
    double misfit;
    /// What the step promises to leave of the misfit.
    double promised;
    /// In the centre and in the width, as shares of the width.
    std::complex<double> step;
};

trial try_shape(const samples& y, peak p, std::size_t background)
{
    const std::size_t linear = amplitude_count(p);
    const std::size_t all = linear + 2;
    matrix a(peak_window, all + 1);
    for (std::size_t i = 0; i < peak_window; ++i)
        write_shapes(p, double(i), [&](std::size_t j, double value) { a(i, j) = value; });
    for (std::size_t j = 0; j < all; ++j)
        remove_background(a.column(j), background);
    std::copy(y.begin(), y.end(), a.column(all));
    triangularise(a, all);
    const std::vector<double> own = coefficients(a, linear, all);
    std::copy(own.begin(), own.end(), p.amplitudes.begin());
    const std::vector<double> c = coefficients(a, all, all);
    const auto left_after = [&](std::size_t count) {
        return dot(a.column(all) + count, a.column(all) + count, peak_window - count);
    };
    using complex = std::complex<double>;
    const complex step = p.order == 0
                             ? complex(c[1], c[2]) / own[0]
                             : complex(c[linear], -c[linear + 1]) /
                                   complex(own[linear - 2], -own[linear - 1]) / double(p.order);
    return {p, left_after(linear), left_after(all), step};
}

trial refine(samples y, const peak& guess, std::size_t background)
{
    constexpr int most_steps = 10;
    constexpr double longest_step = 0.5;
    constexpr double widest = 6;
    remove_background(y.data(), background);
    trial best = try_shape(y, guess, background);
    for (int k = 0; k < most_steps && best.promised < 0.7 * best.misfit; ++k)
    {
        const auto step = best.step / std::max(1.0, std::abs(best.step) / longest_step);
        peak moved = best.shape;
        moved.centre += step.real() * moved.width;
        moved.width = std::min(moved.width * std::exp(step.imag()), widest);
        const trial next = try_shape(y, moved, background);
        if (!(next.misfit < best.misfit))
            break;
        best = next;
    }
    return best;
}

/// The size of the largest value that the unknowns of the fit could not have placed at will.
double witness(samples values, std::size_t unknowns)
{
    for (double& each : values)
        each = std::abs(each);
    const auto spare = values.begin() + std::ptrdiff_t(unknowns) + 1;
    std::nth_element(values.begin(), spare, values.end(), std::greater<>());
    return *spare;
}

double doubt_of(const peak& p, double residual, std::size_t background)
{
    const std::size_t unknowns = amplitude_count(p) + 2;
    samples values{};
    for (std::size_t i = 0; i < peak_window; ++i)
        values[i] = p(double(i));
    const double plain = witness(values, unknowns);
    remove_background(values.data(), background);
    // A kink can pass for a pole to within a few percent.
    const double caution = p.order == 0 ? 18 : 30 * double(p.order + 1);
    return caution * residual / std::min(plain, witness(values, unknowns));
}

} // namespace

double peak::operator()(double x) const
{
    double sum = 0;
    write_shapes(*this, x, [&](std::size_t j, double value) {
        sum += j < amplitude_count(*this) ? amplitudes[j] * value : 0;
    });
    return sum;
}

double peak::antiderivative(double x) const
{
    using namespace boost::math::double_constants;
    const double u = (x - centre) / width;
    if (order == 0)
        return width * amplitudes[0] * root_half_pi * std::erf(u / root_two);
    return width * (amplitudes[0] * std::log1p(u * u) / 2 + amplitudes[1] * std::atan(u) -
                    (amplitudes[2] * u + amplitudes[3]) / (u * u + 1));
}

fitted_peak fit_peak(const double* y, double centre, double noise)
{
    samples window{};
    std::copy_n(y, peak_window, window.begin());
    fitted_peak best;
    // Returns the first fit. Only one that is believed is tried on a richer background.
    const auto search = [&](peak guess) {
        fitted_peak first;
        double previous = infinity;
        for (std::size_t terms = least_background; terms <= most_background; terms += 4)
        {
            const trial found = refine(window, guess, terms);
            const std::size_t spare = peak_window - terms - amplitude_count(guess) - 2;
            const double residual = std::sqrt(found.misfit / double(spare));
            guess = found.shape;
            const fitted_peak own{guess, doubt_of(guess, residual, terms), residual};
            first = terms == least_background ? own : first;
            if (!(2 * residual < previous && own.doubt < 1))
                break;
            best = own.doubt < best.doubt ? own : best;
            if (residual <= noise)
                break;
            previous = residual;
        }
        return first;
    };
    const fitted_peak gaussian = search({0, centre});
    if (gaussian.residual <= noise)
        return best;
    const fitted_peak simple = search({1, gaussian.shape.centre, 1.3 * gaussian.shape.width});
    constexpr double hopeless = 6;
    if (best.residual > noise && simple.doubt < hopeless)
        search({2, simple.shape.centre, 1.3 * simple.shape.width});
    return best;
}

} // namespace sard::detail::fit
