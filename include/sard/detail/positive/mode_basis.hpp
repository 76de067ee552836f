// The functions x^j exp(-r x) of a named space, on a few nodes.
//
// Their integrals come from I_j(z) = integral of s^j exp(-z s) over [0, 1]. Integrating by parts
// gives z I_j = j I_(j-1) - exp(-z), which is stable upward for |z| > j + 1. Run downward it is the
// series I_j = exp(-z) * sum over n of z^n / ((j + 1)(j + 2)...(j + n + 1)), which serves for
// smaller z.

#ifndef SARD_DETAIL_POSITIVE_MODE_BASIS_HPP
#define SARD_DETAIL_POSITIVE_MODE_BASIS_HPP

#include <sard/detail/core/scalar.hpp>
#include <sard/detail/space/scheme.hpp>

namespace sard::detail {

/// The real or the imaginary part of x^power exp(-rate x).
template <class Work>
struct mode
{
    std::complex<Work> rate;
    int power;
    bool imaginary;

    /// For x and `anchor` measured from the power's origin. The exponential is 1 at `anchor`.
    Work value(const Work& x, const Work& anchor) const
    {
        if (rate.imag() == 0)
            return raised(x) * scalar_traits<Work>::exponential(Work(rate.real() * (anchor - x)));
        return raised(x) * part(exponential(Work(anchor - x)));
    }

    /// The integral of that from 0 to `length`, which may be negative.
    Work integral(const Work& length, const Work& anchor) const
    {
        const std::complex<Work> z = rate * length;
        const std::complex<Work> at_end = exponential(Work(anchor - length));
        std::complex<Work> moment(0);
        if (rough_size(z) > power + 1)
            for (int j = 0; j <= power; ++j)
                moment = ((j == 0 ? exponential(anchor) : moment * Work(j)) - at_end) / z;
        else
        {
            std::complex<Work> term = at_end / Work(power + 1);
            for (int n = power + 2; rough_size(term) > epsilon<Work>() * rough_size(moment); ++n)
            {
                moment += term;
                term *= z / Work(n);
            }
        }
        return raised(length) * length * part(moment);
    }

private:
    std::complex<Work> exponential(const Work& x) const
    {
        return scalar_traits<std::complex<Work>>::exponential(rate * x);
    }
    Work part(const std::complex<Work>& z) const { return imaginary ? z.imag() : z.real(); }

    Work raised(const Work& x) const
    {
        Work product = 1;
        for (int j = 0; j < power; ++j)
            product *= x;
        return product;
    }
};

/// The modes of a scheme, with rates per its `unit`.
template <class Work, class Real>
std::vector<mode<Work>> modes_of(const scheme<Real>& s)
{
    std::vector<mode<Work>> modes;
    for (const auto* rate = s.rates.begin(); rate != s.rates.end(); ++rate)
        modes.push_back({{convert<Work>(rate->real), convert<Work>(absolute(rate->imag))},
                         static_cast<int>(std::count(s.rates.begin(), rate, *rate)),
                         rate->imag < 0});
    return modes;
}

/// The largest size of a rate, or 0 if there are no modes.
template <class Work>
Work fastest_rate(const std::vector<mode<Work>>& modes)
{
    Work fastest = 0;
    for (const mode<Work>& m : modes)
        fastest = (std::max)(fastest, rough_size(m.rate));
    return fastest;
}

} // namespace sard::detail

#endif
