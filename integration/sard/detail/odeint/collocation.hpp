// One step of the exponential stepper.

#ifndef SARD_DETAIL_ODEINT_COLLOCATION_HPP
#define SARD_DETAIL_ODEINT_COLLOCATION_HPP

#include <sard/detail/odeint/linear_part.hpp>

namespace sard::detail {

/// Writes x' = f as x' = -r x + g, interpolates g on equispaced nodes and solves the rest exactly.
/// That puts x' in the kernel of D^5 (D + r), so the step is the Sard rule with m = 6, N = 5.
///
/// Sweeps on N = 1 to 5 intervals each predict their nodes from the sweep before, and gain an
/// order. The last two use different nodes, so their difference also shows the error of
/// interpolating g.
template <class State, class Deriv, class Algebra>
class collocation
{
    using Number = component_of<State>;
    using Real = real_of<Number>;
    using response = typename linear_part<State, Algebra>::response;
    using all_terms = std::make_index_sequence<stepper_nodes>;
    static constexpr std::size_t last_sweep = stepper_nodes - 1;

public:
    /// What gives the state at any time within a step.
    struct step
    {
        State start{};
        std::array<Deriv, stepper_nodes> g{};
    };

    template <class Rate>
    collocation(const Rate& rate, std::size_t extra_sweeps, const Algebra& algebra)
        : linear_(rate, algebra), extra_sweeps_(extra_sweeps)
    {}

    Algebra& algebra() const { return linear_.algebra(); }
    bool fits(const State& x) const { return sized_ && detail::same_shape(step_.start, x); }

    void fit_to(const State& x)
    {
        linear_.fit_to(x);
        for (State* scratch : {&step_.start, &stage_, &lower_end_, &lower_inside_})
            *scratch = x;
        for (auto* polynomial : {&step_.g, &fresh_})
            for (Deriv& coefficient : *polynomial)
                detail::shape_like(coefficient, x);
        for (response& r : responses_)
            linear_.size(r);
        linear_.size(anywhere_);
        dt_.reset();
        sized_ = true;
    }

    /// Evaluates the system 16 times, and 5 more for each extra sweep. x is not changed.
    template <class System, class Time>
    void solve(System& system, const State& x, const Time& t, const Time& dt)
    {
        prepare(convert<Real>(dt));
        step_.start = x;
        system(x, step_.g[0], t);
        linear_.remove_from(step_.g[0], x);
        sweep<1, 1>(system, t, dt);
        sweep<2, 2>(system, t, dt);
        sweep<3, 3>(system, t, dt);
        sweep<4, 4>(system, t, dt);
        sweep<5, 5>(system, t, dt);
        for (std::size_t i = 0; i < extra_sweeps_; ++i)
            sweep<5, 6>(system, t, dt);
    }

    const step& last_step() const { return step_; }

    /// The state of order 6 at the end of the last step, and that of order 5.
    void end_state(State& out) const
    {
        linear_.advance(out, step_.start, responses_[0], step_.g, all_terms());
    }
    const State& lower_end_state() const { return lower_end_; }

    /// The same pair a fifth of the way through, near where interpolation is worst.
    void inside_state(State& out) const
    {
        linear_.advance(out, step_.start, responses_[slot(1, last_sweep)], step_.g, all_terms());
    }
    const State& lower_inside_state() const { return lower_inside_; }

    void state_within(const step& s, const Real& theta, const Real& dt, State& out) const
    {
        linear_.evaluate(anywhere_, theta, dt);
        linear_.advance(out, s.start, anywhere_, s.g, all_terms());
    }

private:
    /// The different fractions of the step at which some sweep has a node.
    static constexpr std::array<std::array<int, 2>, 10> fractions = {
        {{1, 1}, {1, 2}, {1, 3}, {2, 3}, {1, 4}, {3, 4}, {1, 5}, {2, 5}, {3, 5}, {4, 5}}};

    static constexpr std::size_t slot(std::size_t node, std::size_t intervals)
    {
        std::size_t i = 0;
        while (fractions[i][0] * int(intervals) != fractions[i][1] * int(node))
            ++i;
        return i;
    }

    void prepare(const Real& dt)
    {
        if (dt_ && *dt_ == dt)
            return;
        for (std::size_t i = 0; i < fractions.size(); ++i)
            linear_.evaluate(responses_[i], Real(Real(fractions[i][0]) / Real(fractions[i][1])),
                             dt);
        dt_ = dt;
    }

    template <std::size_t Intervals, std::size_t KnownTerms, class System, class Time>
    void sweep(System& system, const Time& t, const Time& dt)
    {
        for (std::size_t node = 1; node <= Intervals; ++node)
        {
            const bool is_end = node == Intervals;
            State& x = KnownTerms != last_sweep ? stage_
                       : is_end                 ? lower_end_
                       : node == 1              ? lower_inside_
                                                : stage_;
            linear_.advance(x, step_.start, responses_[slot(node, Intervals)], step_.g,
                            std::make_index_sequence<KnownTerms>());
            const Time elapsed = is_end ? dt : Time(dt * Time(int(node)) / Time(int(Intervals)));
            system(static_cast<const State&>(x), fresh_[node], Time(t + elapsed));
            linear_.remove_from(fresh_[node], x);
        }
        interpolate(std::make_index_sequence<Intervals>());
    }

    // From values at the nodes to powers of t / dt, by way of Newton's form: differences of
    // neighbours lose nothing, where a Vandermonde inverse would lose three digits.
    template <std::size_t... K>
    void interpolate(std::index_sequence<K...> /*intervals*/)
    {
        constexpr std::size_t n = sizeof...(K);
        const std::array<Real, n> ratio{Real(Real(int(n)) / Real(int(K + 1)))...};
        const std::array<Real, n> node{Real(Real(int(K)) / Real(int(n)))...};
        const auto to_powers = [&ratio, &node](const auto& first, auto&... rest) {
            const auto v = std::tie(rest...);
            std::array<Number, n + 1> a{first, std::get<K>(v)...};
            for (std::size_t k = 1; k <= n; ++k)
                for (std::size_t i = n; i >= k; --i)
                    a[i] = (a[i] - a[i - 1]) * ratio[k - 1];
            for (std::size_t k = n - 1; k > 0; --k)
                for (std::size_t i = k; i < n; ++i)
                    a[i] -= a[i + 1] * node[k];
            ((detail::output(std::get<n + K>(v)) = a[K + 1]), ...);
        };
        detail::for_each_component(algebra(), to_powers, step_.g[0], fresh_[K + 1]...,
                                   step_.g[K + 1]...);
    }

    linear_part<State, Algebra> linear_;
    std::size_t extra_sweeps_;
    bool sized_ = false;
    std::optional<Real> dt_;
    std::array<response, fractions.size()> responses_;
    mutable response anywhere_;
    step step_;
    std::array<Deriv, stepper_nodes> fresh_{};
    State stage_{};
    State lower_end_{};
    State lower_inside_{};
};

} // namespace sard::detail

#endif
