// What the error of a solution does to an integral along it.

#ifndef SARD_DETAIL_ODEINT_SOLUTION_ERROR_HPP
#define SARD_DETAIL_ODEINT_SOLUTION_ERROR_HPP

#include <sard/detail/odeint/integrals/chebyshev_panel.hpp>

#include <numeric>

namespace sard::detail {

/// Whether a state is a number or keeps its numbers side by side. It may be any type at all.
template <class State, class = void>
inline constexpr bool is_one_vector = is_number<State>;

template <class State>
inline constexpr bool is_one_vector<
    State, std::enable_if_t<!is_number<State> && is_number<typename State::value_type>>> =
    is_ublas<State> || has_flat_data<State>;

/// Nothing is known of a state whose components are out of reach.
template <class State, class Number, bool = is_one_vector<State>>
struct solution_error
{
    template <class... Step>
    real_of<Number> add_step(const Step&... /*step*/)
    {
        return 0;
    }
};

/// Adds up the errors of the steps in each component. An error grows or decays with the solution
/// where that is exponential, and stays as it is elsewhere. The system is not evaluated, so this
/// cannot see nearby solutions part, as they do in chaos.
template <class State, class Number>
class solution_error<State, Number, true>
{
    using Real = real_of<Number>;
    using Given = component_of<State>;
    using Component = value_over<Given, Real>;

public:
    /// Returns what the error so far does to the step's integral. `state_at(t)` gives a scratch
    /// state, and `append(x, t, values)` appends the components of g. `norm` is the step's integral
    /// of |g|.
    template <class StateAt, class Append, class Facts>
    Real add_step(const StateAt& state_at, const Append& append, const Real& from, const Real& to,
                  const Facts& facts, const Real& norm)
    {
        const auto components = [&](const Real& t, std::vector<Component>& values) {
            const State& x = state_at(t);
            for (std::size_t c = 0; c < detail::flat_count(x); ++c)
                values.push_back(detail::to_value<Component>(detail::flat_data(x)[c]));
        };
        if (from == to)
            return 0;
        path_.clear();
        values_.clear();
        Real direct = 0;
        for (int k = 0; k <= parts; ++k)
        {
            const Real t = k == parts ? to : Real(from + (to - from) * Real(k) / Real(parts));
            components(t, path_);
        }
        carry_errors();
        Real bend = 0;
        if (facts.are_known)
            for (std::size_t c = 0; c < errors_.size(); ++c)
                errors_[c] +=
                    convert<Real>(facts.absolute) +
                    convert<Real>(facts.relative) * std::max(size_at(0, c), size_at(parts, c));
        else
            bend = add_bends(rule_.panel_on(components, from, to));

        // All at one time, so that only the state changes g.
        const Real middle = (from + to) / 2;
        Real swing = 0;
        for (int k = 0; k <= parts; ++k)
        {
            State& x = state_at(middle);
            before_.swap(values_);
            evaluate(append, x, k, Real(0), middle, values_);
            swing += k > 0 ? distance(values_, before_) : Real(0);
            evaluate(append, x, k, Real(1), middle, moved_);
            direct += distance(values_, moved_) / Real(parts + 1);
        }
        const Real length = absolute(Real(to - from));
        Real size = 0;
        Real way = 0;
        for (std::size_t c = 0; c < errors_.size(); ++c)
        {
            size += std::max(size_at(0, c), size_at(parts, c));
            for (int k = 0; k < parts; ++k)
                way += move_in(k, c);
        }
        const Real error = std::accumulate(errors_.begin(), errors_.end(), bend);
        const sensitivity now{length * swing, way, norm, size};
        // A bend shows the error of the step before it too.
        const Real late = last_sensitivity_.to(bend);
        last_sensitivity_ = now;
        return length * direct + now.to(error) + late;
    }

private:
    static constexpr int parts = 4;

    /// What a few points of a step can miss. A jump of g comes early or late by the error's share
    /// of the way that the state goes. And a pulse of g in time is off by its share of the state.
    struct sensitivity
    {
        Real to(const Real& error) const
        {
            const auto share_of = [&](const Real& whole) {
                return error < whole ? Real(error / whole) : Real(error > 0 ? 1 : 0);
            };
            return std::max(Real(swing * share_of(way)), Real(norm * share_of(size)));
        }

        Real swing;
        Real way;
        Real norm;
        Real size;
    };

    const Component& at(int k, std::size_t c) const
    {
        return path_[std::size_t(k) * (path_.size() / (parts + 1)) + c];
    }
    Real size_at(int k, std::size_t c) const { return detail::magnitude(at(k, c)); }
    Real move_in(int k, std::size_t c) const
    {
        return detail::magnitude(Component(at(k + 1, c) - at(k, c)));
    }

    /// In an exponential, a component and its slope change by the same factor.
    void carry_errors()
    {
        using std::pow;
        errors_.resize(path_.size() / (parts + 1), Real(0));
        for (std::size_t c = 0; c < errors_.size(); ++c)
            if (size_at(0, c) > 0 && move_in(0, c) > 0)
            {
                const Real by_size = size_at(parts, c) / size_at(0, c);
                const Real by_slope = pow(Real(move_in(parts - 1, c) / move_in(0, c)),
                                          Real(Real(parts) / Real(parts - 1)));
                errors_[c] *=
                    std::clamp(Real(1), std::min(by_size, by_slope), std::max(by_size, by_slope));
            }
    }

    /// A bend is the error of the dense output, and the sum of them is returned. What the step
    /// passes on is of one order higher.
    Real add_bends(chebyshev_panel<Component> panel)
    {
        Real sum = 0;
        for (std::size_t c = 0; c < last_.bends.size(); ++c)
        {
            const Real bend = panel.bend_after(last_, c);
            const Real size = std::max(size_at(0, c), size_at(parts, c));
            const Real way = parts * std::max(move_in(0, c), move_in(parts - 1, c));
            errors_[c] += way < size ? Real(bend * way / size) : bend;
            sum += bend;
        }
        last_ = std::move(panel);
        return sum;
    }

    /// g at point k of the path, with each component moved away from 0 by `errors` times its error.
    template <class Append>
    void evaluate(const Append& append, State& x, int k, const Real& errors, const Real& t,
                  std::vector<Number>& values) const
    {
        for (std::size_t c = 0; c < errors_.size(); ++c)
        {
            const Real size = size_at(k, c);
            const Component outwards = size > 0 ? Component(at(k, c) / size) : Component(1);
            detail::flat_data(x)[c] =
                detail::to_value<Given>(Component(at(k, c) + outwards * Real(errors * errors_[c])));
        }
        values.clear();
        append(x, t, values);
    }

    /// In the worst component. A state that was moved may lie where g has no value.
    static Real distance(const std::vector<Number>& a, const std::vector<Number>& b)
    {
        Real largest = 0;
        for (std::size_t c = 0; c < a.size(); ++c)
            if (const Real size = detail::magnitude(Number(a[c] - b[c])); is_finite(size))
                largest = std::max(largest, size);
        return largest;
    }

    sensitivity last_sensitivity_{};
    std::vector<Real> errors_;
    /// The states at equal steps through the step, one after another.
    std::vector<Component> path_;
    std::vector<Number> values_;
    std::vector<Number> before_;
    std::vector<Number> moved_;
    chebyshev_rule<Component> rule_;
    chebyshev_panel<Component> last_{0, 0, {}, {}};
};

} // namespace sard::detail

#endif
