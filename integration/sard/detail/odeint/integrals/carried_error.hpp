// Follows the errors of the steps as the solution carries them on.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_CARRIED_ERROR_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_CARRIED_ERROR_HPP

#include <sard/detail/odeint/states/states.hpp>

#include <array>
#include <random>

namespace sard::detail {

/// The states at equal times through one step.
template <class Component>
struct step_path
{
    using Real = real_of<Component>;
    static constexpr int parts = 4;

    std::size_t components() const { return values.size() / (parts + 1); }
    const Component& at(int k, std::size_t c) const
    {
        return values[std::size_t(k) * components() + c];
    }
    Real size_at(int k, std::size_t c) const { return detail::magnitude(at(k, c)); }
    Real size(std::size_t c) const { return (std::max)(size_at(0, c), size_at(parts, c)); }

    Real move_in(int k, std::size_t c) const
    {
        return detail::magnitude(Component(at(k + 1, c) - at(k, c)));
    }

    std::vector<Component> values;
    /// How long the run had lasted at its two ends.
    Real first = 0;
    Real last = 0;
};

/// An error grows or decays with the solution where that is exponential, and stays as it is
/// elsewhere. A matrix of rates knows better how it decays, and hands it on to other components.
/// The system is not evaluated, so this cannot see nearby solutions part, as they do in chaos.
template <class Component>
class carried_error
{
    using Real = real_of<Component>;
    using path_type = step_path<Component>;

public:
    Real operator[](std::size_t c) const
    {
        // An error that grew becomes a shift in time, which shows in the steepest component. In an
        // epidemic, the susceptible fall about this many times as steeply as the infected rise.
        constexpr int steeper = 4;
        return (detail::magnitude(sums_[0][c]) + detail::magnitude(sums_[1][c])) *
               (feeds_itself(c) ? steeper : 1);
    }

    /// Takes the errors through the step. `damp(errors)` applies the matrix, if that can be done.
    template <class Damp>
    void carry(const path_type& path, const Damp& damp)
    {
        const std::size_t n = path.components();
        for (std::vector<Component>& sum : sums_)
            sum.resize(n, Component(0));
        gains_.resize(n, Real(1));
        factors_.resize(n);
        for (std::size_t c = 0; c < n; ++c)
            factors_[c] = factor_of(path, c);
        for (std::vector<Component>& sum : sums_)
        {
            damped_ = sum;
            const bool is_damped = damp(damped_);
            for (std::size_t c = 0; c < n; ++c)
            {
                sum[c] *= factors_[c];
                // The matrix may be older than the growth, or may leave it to g.
                const bool grows = factors_[c] > 1 && feeds_itself(c) &&
                                   detail::magnitude(sum[c]) > detail::magnitude(damped_[c]);
                if (is_damped && !grows)
                    sum[c] = damped_[c];
            }
        }
        is_flipped_ = signs_() > std::minstd_rand::modulus / 2;
    }

    /// An estimate with its sign. That sign may be wrong, so a second sum takes a random one.
    void add_estimate(std::size_t c, const Component& error)
    {
        sums_[0][c] += error;
        sums_[1][c] += is_flipped_ ? Component(-error) : error;
    }

    void add_bound(std::size_t c, const Real& error) { sums_[0][c] += Component(error); }

private:
    /// Whether the component has doubled by exponential growth.
    bool feeds_itself(std::size_t c) const { return gains_[c] > 2; }

    /// In an exponential, a component and its slope change by the same factor. They nearly do in a
    /// power of t too. But that is the growth of a component that others feed, and it leaves an
    /// error as it is.
    Real factor_of(const path_type& path, std::size_t c)
    {
        using std::pow;
        constexpr int parts = path_type::parts;
        if (!(path.size_at(0, c) > 0 && path.move_in(0, c) > 0))
            return 1;
        const Real by_size = path.size_at(parts, c) / path.size_at(0, c);
        const Real by_slope = pow(Real(path.move_in(parts - 1, c) / path.move_in(0, c)),
                                  Real(Real(parts) / Real(parts - 1)));
        const Real factor =
            std::clamp(Real(1), (std::min)(by_size, by_slope), (std::max)(by_size, by_slope));
        if (!(factor > 1) || feeds_itself(c) || path.first == 0)
            return factor;
        const Real rest = by_size * pow(Real(path.first / path.last), power_in(path, c));
        // The shape of a component that is within this many errors of 0 is that of its error.
        constexpr int resolved = 100;
        // It takes four steps to double, since the first ones give the end of a chain any shape.
        constexpr double most_gain = 1.25;
        if (resolved * (*this)[c] < path.size_at(0, c))
            gains_[c] =
                (std::max)(Real(gains_[c] * (std::min)({rest, factor, Real(most_gain)})), Real(1));
        return std::clamp(rest, Real(1), factor);
    }

    /// The k with which t^k exp(a t) passes through the step's ends and middle, if it is positive.
    static Real power_in(const path_type& path, std::size_t c)
    {
        using std::log;
        const auto bulge = [](const Real& first, const Real& middle, const Real& last) -> Real {
            return log(Real((middle / first) * (middle / last)));
        };
        const Real power = bulge(path.size_at(0, c), path.size_at(path_type::parts / 2, c),
                                 path.size_at(path_type::parts, c)) /
                           bulge(path.first, Real((path.first + path.last) / 2), path.last);
        return is_finite(power) && power > 0 ? power : Real(0);
    }

    std::array<std::vector<Component>, 2> sums_;
    std::vector<Real> gains_;
    std::vector<Real> factors_;
    std::vector<Component> damped_;
    /// With its default seed, so that every run gives the same error.
    std::minstd_rand signs_;
    bool is_flipped_ = false;
};

} // namespace sard::detail

#endif
