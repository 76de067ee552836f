// What the error of a solution does to an integral along it.

#ifndef SARD_DETAIL_ODEINT_INTEGRALS_SOLUTION_ERROR_HPP
#define SARD_DETAIL_ODEINT_INTEGRALS_SOLUTION_ERROR_HPP

#include <sard/detail/odeint/integrals/carried_error.hpp>
#include <sard/detail/odeint/integrals/chebyshev_panel.hpp>

namespace sard::detail {

/// Of a state whose components are out of reach, only the tolerance is known.
template <class State, class Number, bool = is_one_vector<State>>
struct solution_error
{
    using Real = real_of<Number>;

    template <class StateAt, class Append, class Facts>
    Real add_step(const StateAt& /*state_at*/, const Append& /*append*/, const Real& /*from*/,
                  const Real& /*to*/, const Facts& facts, const Real& norm)
    {
        return convert<Real>(facts.tolerance) * norm;
    }
};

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
        path_.values.clear();
        values_.clear();
        for (int k = 0; k <= parts; ++k)
            components(k == parts ? to : Real(from + (to - from) * Real(k) / Real(parts)),
                       path_.values);
        const Real length = absolute(Real(to - from));
        path_.first = path_.last;
        path_.last += length;
        const std::size_t count = path_.components();
        errors_.carry(path_, [&](std::vector<Component>& errors) {
            // Growth in a matrix outlasts that of the system, until the matrix is renewed.
            if (!facts.damp || convert<Real>(facts.growth) * path_.last > 1)
                return false;
            State& x = state_at(to);
            std::transform(errors.begin(), errors.end(), detail::flat_data(x),
                           [](const Component& each) { return detail::to_value<Given>(each); });
            facts.damp(x);
            for (std::size_t c = 0; c < count; ++c)
                errors[c] = detail::to_value<Component>(detail::flat_data(x)[c]);
            return true;
        });
        Real bend = 0;
        if (facts.error)
            for (std::size_t c = 0; c < count; ++c)
                errors_.add_estimate(
                    c, detail::to_value<Component>(detail::flat_data(*facts.error)[c]));
        else
            bend = add_bends(rule_.panel_on(components, from, to));

        // All at one time, so that only the state changes g.
        const Real middle = (from + to) / 2;
        Real swing = 0;
        Real direct = 0;
        for (int k = 0; k <= parts; ++k)
        {
            State& x = state_at(middle);
            before_.swap(values_);
            evaluate(append, x, k, Real(0), middle, values_);
            swing += k > 0 ? distance(values_, before_) : Real(0);
            evaluate(append, x, k, Real(1), middle, moved_);
            direct += distance(values_, moved_) / Real(parts + 1);
        }
        Real size = 0;
        Real way = 0;
        Real error = bend;
        for (std::size_t c = 0; c < count; ++c)
        {
            size += path_.size(c);
            error += errors_[c];
            for (int k = 0; k < parts; ++k)
                way += path_.move_in(k, c);
        }
        const sensitivity now{length * swing, way, norm, size};
        // A bend shows the error of the step before it too.
        const Real late = last_sensitivity_.to(bend);
        last_sensitivity_ = now;
        return length * direct + now.to(error) + late;
    }

private:
    static constexpr int parts = step_path<Component>::parts;

    /// What a few points of a step can miss. A jump of g comes early or late by the error's share
    /// of the way that the state goes. And a pulse of g in time is off by its share of the state.
    struct sensitivity
    {
        Real to(const Real& error) const
        {
            const auto share_of = [&](const Real& whole) {
                return error < whole ? Real(error / whole) : Real(error > 0 ? 1 : 0);
            };
            return (std::max)(Real(swing * share_of(way)), Real(norm * share_of(size)));
        }

        Real swing;
        Real way;
        Real norm;
        Real size;
    };

    /// A bend is the error of the dense output, and the sum of them is returned. What the step
    /// passes on is of one order higher.
    Real add_bends(chebyshev_panel<Component> panel)
    {
        Real sum = 0;
        for (std::size_t c = 0; c < last_.bends.size(); ++c)
        {
            const Real bend = panel.bend_after(last_, c);
            const Real size = path_.size(c);
            const Real way = parts * (std::max)(path_.move_in(0, c), path_.move_in(parts - 1, c));
            errors_.add_bound(c, way < size ? Real(bend * way / size) : bend);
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
        for (std::size_t c = 0; c < path_.components(); ++c)
        {
            const Real size = path_.size_at(k, c);
            const Component outwards = size > 0 ? Component(path_.at(k, c) / size) : Component(1);
            detail::flat_data(x)[c] = detail::to_value<Given>(
                Component(path_.at(k, c) + outwards * Real(errors * errors_[c])));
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
                largest = (std::max)(largest, size);
        return largest;
    }

    sensitivity last_sensitivity_{};
    step_path<Component> path_;
    carried_error<Component> errors_;
    std::vector<Number> values_;
    std::vector<Number> before_;
    std::vector<Number> moved_;
    chebyshev_rule<Component> rule_;
    chebyshev_panel<Component> last_{0, 0, {}, {}};
};

} // namespace sard::detail

#endif
