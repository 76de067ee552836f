// The one-step method.

#ifndef SARD_DETAIL_ODEINT_METHODS_COLLOCATION_HPP
#define SARD_DETAIL_ODEINT_METHODS_COLLOCATION_HPP

#include <sard/detail/odeint/methods/step.hpp>

namespace sard::detail {

inline constexpr std::size_t stepper_nodes = 6;

/// Interpolates g on equispaced nodes. That puts x' in the kernel of D^5 (D + r), so the step is
/// the Sard rule with m = 6, N = 5.
///
/// Sweeps on N = 1 to 5 intervals each predict their nodes from the sweep before, and gain an
/// order. The last two use different nodes, so their difference also shows the error of
/// interpolating g.
template <class State, class Deriv, class Algebra>
class collocation
{
    using Number = component_of<State>;
    using Real = real_of<Number>;
    static constexpr std::size_t last_sweep = stepper_nodes - 1;

public:
    using step_type = polynomial_step<State, Deriv, Algebra, stepper_nodes>;

    static constexpr const char* name = "sard::exponential_stepper";

    /// The share of a first step at which g is checked, if a transient could be over by then.
    static constexpr double first_check = 1.0 / 25;
    static constexpr bool has_inner_nodes = true;

    template <class Rate>
    collocation(const Rate& rate, std::size_t extra_sweeps, const Algebra& algebra)
        : step_(rate, algebra), extra_sweeps_(extra_sweeps)
    {
        static_assert(!std::is_base_of_v<automatic_rates_tag, Rate>,
                      "sard: only exponential_adams takes automatic_rates.");
    }

    step_type& step() { return step_; }
    const step_type& step() const { return step_; }

    void fit_to(const State& x)
    {
        step_.fit_to(x);
        lower_end_ = lower_inside_ = inside_ = x;
        for (Deriv& value : fresh_)
            detail::shape_like(value, x);
        detail::shape_like(end_value_, x);
        for (auto& r : responses_)
            step_.linear.size(r);
    }

    /// Evaluates the system 16 times, and 5 more for each extra sweep. x is not changed.
    template <class System>
    void solve(const System& system, const State& x)
    {
        prepare(system.length());
        step_.start = x;
        system.at_start(x, step_.g[0]);
        step_.linear.remove_from(step_.g[0], x);
        sweep<1, 1>(system);
        sweep<2, 2>(system);
        sweep<3, 3>(system);
        sweep<4, 4>(system);
        sweep<5, 5>(system);
        for (std::size_t i = 0; i < extra_sweeps_; ++i)
            sweep<5, 6>(system);
    }

    /// The state of order 6 at the end of the last step, and that of order 5.
    void end_state(State& out) const { advance<stepper_nodes>(out, 0); }
    const State& lower_end_state() const { return lower_end_; }

    /// Solves, and measures the step.
    template <class System>
    step_errors<Real> attempt(const System& system, const State& x, bool continues,
                              typename step_type::gauge_type& gauge, State& result)
    {
        is_first_ = !continues;
        solve(system, x);
        end_state(result);
        step_.set_gauge(gauge, result);
        // A fifth of the way through is near where interpolation is worst.
        advance<stepper_nodes>(inside_, slot(1, last_sweep));
        return {gauge.distance(step_.algebra(), result, lower_end_),
                gauge.distance(step_.algebra(), inside_, lower_inside_)};
    }

    /// The estimated error of the last step, which ended at `result`.
    const State& error_of(const State& result)
    {
        detail::for_each_component(
            step_.algebra(), [](auto& out, const Number& a, const Number& b) { out = a - b; },
            inside_, result, lower_end_);
        return inside_;
    }

    /// Whether nothing is known of the solution before the last attempt.
    bool is_first() const { return is_first_; }

    static bool renews_rates() { return false; }

    /// Each of these returns the factor for the next dt. They keep to Odeint's own limits: aim a
    /// little below the tolerance, and trust the estimate only within a factor of five in the step.
    static double reject(double error)
    {
        constexpr double safety = 0.9;
        constexpr double most = 5;
        return std::clamp(safety * std::pow(error, -1.0 / stepper_nodes), 1 / most, most);
    }

    static double accept(double error)
    {
        // A new dt costs new coefficients, which a smaller gain would not repay.
        constexpr double least_growth = 1.2;
        const double factor = reject(error);
        return factor > least_growth || factor < 1 ? factor : 1;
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
        if (step_.linear.is_current(responses_[0], dt))
            return;
        for (std::size_t i = 0; i < fractions.size(); ++i)
            step_.linear.evaluate(responses_[i],
                                  Real(Real(fractions[i][0]) / Real(fractions[i][1])), dt);
        step_.dt = dt;
    }

    template <std::size_t KnownTerms>
    void advance(State& out, std::size_t fraction) const
    {
        step_.linear.template advance<KnownTerms>(out, step_.start, responses_[fraction], step_.g);
    }

    template <std::size_t Intervals, std::size_t KnownTerms, class System>
    void sweep(const System& system)
    {
        for (std::size_t node = 1; node <= Intervals; ++node)
        {
            const bool is_end = node == Intervals;
            State& x = KnownTerms == last_sweep && node == 1 ? lower_inside_ : step_.last_node;
            advance<KnownTerms>(x, slot(node, Intervals));
            if (is_end)
                system.at_end(x, fresh_[node]);
            else
                system.at(x, fresh_[node], Real(Real(int(node)) / Real(int(Intervals))));
            if (is_end && Intervals == last_sweep)
                step_.last_slope = fresh_[node];
            step_.linear.remove_from(fresh_[node], x);
        }
        if (KnownTerms == last_sweep)
            lower_end_ = step_.last_node;
        if (Intervals + 2 == last_sweep)
            end_value_ = fresh_[Intervals];
        else if (Intervals + 2 > last_sweep)
            note_defect(fresh_[Intervals]);
        interpolate(std::make_index_sequence<Intervals>());
    }

    void note_defect(const Deriv& value)
    {
        using std::swap;
        swap(step_.earlier_defect, step_.later_defect);
        const auto note = [](auto& defect, const Number& before, const Number& now) {
            defect = now - before;
            detail::output(before) = now;
        };
        detail::for_each_component(step_.algebra(), note, step_.later_defect, end_value_, value);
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
        detail::for_each_component(step_.algebra(), to_powers, step_.g[0], fresh_[K + 1]...,
                                   step_.g[K + 1]...);
    }

    step_type step_;
    std::size_t extra_sweeps_;
    bool is_first_ = true;
    std::array<typename step_type::linear_type::response, fractions.size()> responses_;
    std::array<Deriv, stepper_nodes> fresh_ = std::array<Deriv, stepper_nodes>();
    Deriv end_value_{};
    State lower_end_{};
    State lower_inside_{};
    State inside_{};
};

} // namespace sard::detail

#endif
