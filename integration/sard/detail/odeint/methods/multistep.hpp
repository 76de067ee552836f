// The exponential Adams method, of variable step and order.
//
// The polynomial through g at the latest nodes predicts a step. The value of g at the predicted end
// corrects it, and the value at the corrected end does so again. The polynomial is kept in powers
// of the fraction of the step, which is the form that the linear part takes.

#ifndef SARD_DETAIL_ODEINT_METHODS_MULTISTEP_HPP
#define SARD_DETAIL_ODEINT_METHODS_MULTISTEP_HPP

#include <sard/detail/odeint/methods/adams_policy.hpp>
#include <sard/detail/odeint/methods/rate_finder.hpp>

#include <numeric>

namespace sard::detail {

template <class State, class Deriv, class Algebra>
class multistep
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    using step_type = polynomial_step<State, Deriv, Algebra, adams_terms>;

    static constexpr const char* name = "sard::exponential_adams or stiff_adams";

    /// The share of a first step at which g is checked. It is no simple fraction, which a periodic
    /// g could hide behind.
    static constexpr double first_check = 0.382;
    static constexpr bool has_inner_nodes = false;

    template <class Rate>
    multistep(const Rate& rate, const Algebra& algebra) : step_(rate, algebra)
    {}

    step_type& step() { return step_; }
    const step_type& step() const { return step_; }

    void fit_to(const State& x)
    {
        if constexpr (can_find_rates<State>)
            if (step_.linear.is_automatic())
                finder_.fit_to(x);
        step_.fit_to(x);
        predicted_ = change_ = x;
        for (Deriv* scratch : {&expected_, &dropped_, &miss_})
            detail::shape_like(*scratch, x);
        step_.linear.size(response_);
        step_.linear.size(weight_);
        nodes_ = 0;
    }

    /// Evaluates the system twice, or once if that shows that the step fails.
    template <class System>
    step_errors<Real> attempt(const System& system, const State& x, bool continues,
                              typename step_type::gauge_type& gauge, State& result)
    {
        const Real length = system.length();
        // If the system throws, the history counts as lost.
        const std::size_t known = std::exchange(nodes_, 0);
        const std::size_t nodes =
            continues && serves(known, length) && !system.is_least() ? known : 0;
        if (nodes == 0)
            restart(system, x, length);
        else
            reshape_for(nodes, length);
        if constexpr (can_find_rates<State>)
            if (step_.linear.is_automatic())
                keep_rates_up(system, x, continues, gauge);
        step_.start = x;
        if (!step_.linear.is_current(response_, length))
            step_.linear.evaluate(response_, 1, length);
        shape_ = vanishing_at(order());
        at_end_ = std::accumulate(shape_.begin(), shape_.end(), Real(0));
        const Real inverse = 1 / at_end_;
        for (Real& coefficient : shape_)
            coefficient *= inverse;
        with_room_for(order() + 1, [&](auto count) {
            step_.template advance<count()>(predicted_, response_, order());
            step_.linear.template evaluate<count()>(weight_, response_, shape_, order() + 1);
        });

        correct(system, predicted_, step_.earlier_defect, step_.last_node);
        step_.set_gauge(gauge, step_.last_node);
        Real error = weigh(gauge, order());
        Real left = 0;
        // A stiff first step passes that test only if the state moves by less than the tolerance.
        // Where t cannot resolve that, the control's check within the step must do.
        const bool is_excused =
            nodes == 0 && system.is_cramped() && !system.is_least() && error < gauge.not_finite();
        if (error <= 1 || is_excused || (nodes == 0 && system.is_least()))
        {
            correct(system, step_.last_node, miss_, result);
            detail::for_each_component(
                step_.algebra(), [](auto& out, const Number& a, const Number& b) { out = a - b; },
                step_.later_defect, miss_, step_.earlier_defect);
            const Real first = error * Real(int(order()));
            error = is_excused ? gauge.distance(step_.algebra(), result, step_.last_node)
                               : (std::max)(error, weigh(gauge, order()));
            if (step_.linear.is_automatic())
                left = judge_corrections(first, result, gauge);
            if (step_.linear.is_automatic() && step_.linear.matrix())
                left = (std::max)(left, rounding_of_change(result, gauge));
            if (order() == 1)
                step_.g[1] = miss_;
        }
        else
            miss_ = step_.earlier_defect;
        errors_ = {convert<double>(error), {}, {}};
        judge_other_orders(gauge);
        nodes_ = order();
        error = (std::max)(error, left);
        return {error, error};
    }

    /// The estimated error of the last step, which was accepted and ended at `result`.
    const State& error_of(const State& result)
    {
        const Real share = 1 / Real(int(nodes_ - 1));
        detail::for_each_component(
            step_.algebra(),
            [&](auto& out, const Number& a, const Number& b) { out = (a - b) * share; }, change_,
            result, predicted_);
        return change_;
    }

    bool is_first() const { return nodes_ == 1; }

    /// Whether the next attempt will have other rates, now that these have stalled.
    bool renews_rates() { return step_.linear.is_automatic() && finder_.insist(); }

    /// Each of these returns the factor for the next dt.
    double reject(double error)
    {
        finder_.note_rejection();
        return policy_.reject(errors_, error);
    }

    double accept(double error)
    {
        add_node();
        if (step_.linear.is_automatic())
        {
            finder_.add_node(step_.last_node, step_.last_slope);
            finder_.note_acceptance();
        }
        return policy_.accept(errors_, error);
    }

private:
    using profile = typename step_type::linear_type::profile;

    std::size_t order() const { return policy_.nodes(); }

    /// Loops are unrolled for a few sizes only. The coefficients beyond those in use are 0.
    template <class Work>
    static void with_room_for(std::size_t terms, const Work& work)
    {
        constexpr std::size_t half = adams_terms / 2;
        constexpr std::size_t three_quarters = (half + adams_terms) / 2;
        if (terms <= half)
            work(std::integral_constant<std::size_t, half>());
        else if (terms <= three_quarters)
            work(std::integral_constant<std::size_t, three_quarters>());
        else
            work(std::integral_constant<std::size_t, adams_terms>());
    }

    /// Whether `nodes` of history are neither far too short nor far too long for a step.
    bool serves(std::size_t nodes, const Real& dt) const
    {
        if (nodes < 2 || !policy_.trusts_history())
            return false;
        // Beyond the first, extrapolation amplifies rounding. Beyond the second, the past is too
        // coarse to say anything of the step.
        constexpr int most_spans_in_step = 32;
        constexpr int most_steps_in_span = 1000;
        const Real span = ages_[nodes - 1] / dt;
        return most_spans_in_step * span > 1 && span < most_steps_in_span;
    }

    template <class System>
    void restart(const System& system, const State& x, const Real& dt)
    {
        for (Deriv& coefficient : step_.g)
            detail::set_to_zero(step_.algebra(), coefficient);
        system.at_start(x, step_.g[0]);
        if (step_.linear.is_automatic())
            finder_.add_node(x, step_.g[0]);
        step_.start = x;
        step_.remove_rates(step_.g[0], x);
        expected_ = step_.g[0];
        step_.dt = dt;
        step_.terms = 2;
        policy_ = {};
        ages_[0] = 0;
        has_dropped_ = has_advanced_ = false;
    }

    /// Moves the origin of the rates to x, and renews them if that is due.
    template <class System>
    void keep_rates_up(const System& system, const State& x, bool continues,
                       const typename step_type::gauge_type& gauge)
    {
        if (!continues && !std::exchange(is_starting_, true))
            finder_.note_new_run();
        is_starting_ = !continues;
        finder_.note_state(detail::flat_data(x), gauge);
        if (finder_.is_due())
        {
            finder_.renew(system, x, step_, gauge);
            step_.start = x;
            return interpolate_nodes();
        }
        detail::set_to_zero(step_.algebra(), miss_);
        step_.remove_rates(miss_, x);
        const auto shift = [](auto& first, const Number& at_end, const Number& by) {
            first -= by;
            detail::output(at_end) -= by;
        };
        detail::for_each_component(step_.algebra(), shift, step_.g[0], expected_, miss_);
    }

    /// Makes the polynomial anew from the states and slopes at its nodes, by Newton's form.
    void interpolate_nodes()
    {
        const std::size_t count = order();
        auto& g = step_.g;
        const auto combine = [&](Deriv& out, const Deriv& other, const Real& own_share,
                                 const Real& other_share) {
            detail::for_each_component(
                step_.algebra(),
                [&](auto& a, const Number& b) { a = (a + b * other_share) * own_share; }, out,
                other);
        };
        for (std::size_t i = 0; i < count; ++i)
            step_.remove_rates(g[i] = finder_.slope(i), finder_.state(i));
        for (std::size_t k = 1; k < count; ++k)
            for (std::size_t i = count - 1; i >= k; --i)
                combine(g[i], g[i - 1], Real(step_.dt / (ages_[i - k] - ages_[i])), Real(-1));
        for (std::size_t k = count - 1; k-- > 1;)
            for (std::size_t i = k; i + 1 < count; ++i)
                combine(g[i], g[i + 1], Real(1), Real(ages_[k] / step_.dt));
        expected_ = g[0];
        for (std::size_t i = 1; i < count; ++i)
            combine(expected_, g[i], Real(1), Real(1));
        has_dropped_ = false;
    }

    /// The monic polynomial that is 0 at the latest `count` nodes, of which there is at least one.
    profile vanishing_at(std::size_t count) const
    {
        profile shape{};
        shape[1] = 1;
        const Real inverse = 1 / step_.dt;
        for (std::size_t i = 1; i < count; ++i)
        {
            const Real age = ages_[i] * inverse;
            shape[i + 1] = 1;
            for (std::size_t k = i; k > 1; --k)
                shape[k] = shape[k - 1] + age * shape[k];
            shape[1] *= age;
        }
        return shape;
    }

    /// Moves the polynomial's origin to the latest node, cuts it to those that predict, and scales
    /// it.
    void reshape_for(std::size_t nodes, const Real& dt)
    {
        if (has_advanced_)
            has_dropped_ = false;
        while (nodes > order() + 1)
            reshape(nodes--, true, step_.dt);
        reshape(nodes, nodes > order(), dt);
        step_.terms = order() + 1;
    }

    void reshape(std::size_t nodes, bool drops, const Real& dt)
    {
        const profile removed = drops ? vanishing_at(nodes - 1) : profile{};
        const Real ratio = dt / step_.dt;
        profile scale{Real(1)};
        for (std::size_t k = 1; k <= nodes && k < adams_terms; ++k)
            scale[k] = scale[k - 1] * ratio;
        has_dropped_ = has_dropped_ || drops;
        const Deriv& highest = drops ? step_.g[nodes - 1] : dropped_;
        const Real kept = scale[drops ? nodes - 1 : nodes];
        with_room_for(nodes, [&](auto count) {
            const auto all = std::make_index_sequence<count()>();
            this->transform(has_dropped_ ? highest : step_.g[0], removed, scale, kept, all);
        });
        has_advanced_ = false;
        step_.dt = dt;
    }

    template <std::size_t... K>
    void transform(const Deriv& highest, const profile& removed, const profile& scale,
                   const Real& kept, std::index_sequence<K...> /*terms*/)
    {
        constexpr std::size_t n = sizeof...(K);
        const auto each = [&, shifts = has_advanced_](auto& at_end, const Number& dropped,
                                                      Number top, const auto&... coefficients) {
            std::array<Number, n> a{coefficients...};
            if (shifts)
                (shift_from<K>(a, std::make_index_sequence<n - 1 - K>()), ...);
            ((a[K] = (a[K] - top * removed[K]) * scale[K]), ...);
            ((detail::output(coefficients) = a[K]), ...);
            detail::output(dropped) = top * kept;
            at_end = (a[K] + ...);
        };
        detail::for_each_component(step_.algebra(), each, expected_, dropped_, highest,
                                   step_.g[K]...);
    }

    /// One pass of Horner's scheme for the coefficients about 1.
    template <std::size_t Lowest, std::size_t N, std::size_t... K>
    BOOST_FORCEINLINE static void shift_from([[maybe_unused]] std::array<Number, N>& a,
                                             std::index_sequence<K...> /*above*/)
    {
        ((a[N - 2 - K] += a[N - 1 - K]), ...);
    }

    /// `miss` is what the polynomial leaves of g at `at`, and `out` the state that allows for it.
    template <class System>
    void correct(const System& system, const State& at, Deriv& miss, State& out)
    {
        system.at_end(at, step_.last_slope);
        detail::for_each_component(
            step_.algebra(), [](auto& m, const Number& f, const Number& p) { m = f - p; }, miss,
            step_.last_slope, expected_);
        step_.remove_rates(miss, at);
        step_.linear.respond(change_, weight_, as_it_is, miss);
        detail::for_each_component(
            step_.algebra(), [](auto& x, const Number& a, const Number& b) { x = a + b; }, out,
            predicted_, change_);
    }

    /// Returns the error to be feared from corrections that do not converge. That happens where the
    /// true rates turn or change within the step, so that no one matrix serves.
    Real judge_corrections(const Real& first, const State& result,
                           typename step_type::gauge_type& gauge)
    {
        finder_.note_corrections(first, gauge.distance(step_.algebra(), result, step_.last_node));
        // A step whose rates do not act many times within it is an ordinary one, and its estimate
        // holds. To count those made a diode cost ten times as much.
        constexpr int least_stiffness = 10;
        if (!finder_.has_diverged() ||
            step_.linear.fastest() * absolute(step_.dt) < least_stiffness)
            return 0;
        // Neither rounding nor what the rates damp can add up.
        const auto beyond_rounding = [](auto& out, const Number& a, const Number& b) {
            out = rough_size(Number(a - b)) > 2 * epsilon<Real>() * rough_size(a) ? Number(a - b)
                                                                                  : Number(0);
        };
        detail::for_each_component(step_.algebra(), beyond_rounding, change_, result,
                                   step_.last_node);
        step_.linear.decay(change_, response_);
        return finder_.error_left(gauge.size(step_.algebra(), change_));
    }

    /// With rates that were found, a step adds a change to its start, and the two may nearly
    /// cancel.
    Real rounding_of_change(const State& result, typename step_type::gauge_type& gauge) const
    {
        constexpr int roundings = 4;
        return roundings * epsilon<Real>() * gauge.distance(step_.algebra(), result, step_.start);
    }

    /// The corrector's error is well below the change that it makes, and the more so the higher the
    /// order.
    Real weigh(typename step_type::gauge_type& gauge, std::size_t nodes)
    {
        const Real size = gauge.size(step_.algebra(), change_);
        return size < gauge.not_finite() ? Real(size / Real(int(nodes))) : size;
    }

    /// Finds the errors that one node fewer and one more would have left.
    void judge_other_orders(typename step_type::gauge_type& gauge)
    {
        const auto with_term = [&](const Deriv& coefficient, const Real& at_end,
                                   std::size_t nodes) {
            step_.linear.respond(
                change_, weight_,
                [&](const Number& miss, const Number& a) { return Number(miss + a * at_end); },
                miss_, coefficient);
            return convert<double>(weigh(gauge, nodes));
        };
        if (order() > 1)
            errors_.lower =
                with_term(step_.g[order() - 1], Real(at_end_ / (1 + ages_[order() - 1] / step_.dt)),
                          order() - 1);
        if (has_dropped_)
            errors_.higher = with_term(dropped_, Real(-at_end_), order() + 1);
    }

    /// Makes the polynomial pass through g at the end of the step.
    void add_node()
    {
        if (order() > 1)
            with_room_for(order() + 1,
                          [&](auto count) { this->add_miss(std::make_index_sequence<count()>()); });
        for (std::size_t i = order(); i > 0; --i)
            ages_[i] = ages_[i - 1] + step_.dt;
        nodes_ = order() + 1;
        has_advanced_ = true;
    }

    template <std::size_t... K>
    void add_miss(std::index_sequence<K...> /*terms*/)
    {
        const auto add = [shape = shape_](Number miss, const auto&... coefficients) {
            ((detail::output(coefficients) += miss * shape[K]), ...);
        };
        detail::for_each_component(step_.algebra(), add, miss_, step_.g[K]...);
    }

    step_type step_;
    typename step_type::linear_type::response response_;
    typename step_type::linear_type::weight weight_;

    /// The nodes that the polynomial passes through, and how long before the latest each one is.
    std::size_t nodes_ = 0;
    profile ages_{};
    adams_policy policy_;
    /// Whether the polynomial's origin is still the start of an accepted step.
    bool has_advanced_ = false;
    /// The coefficient that the oldest node took with it, which tells what a higher order would do.
    Deriv dropped_{};
    bool has_dropped_ = false;

    /// The state and g at the end of the step, from the history alone.
    State predicted_{};
    Deriv expected_{};
    /// The value there of the monic polynomial that is 0 at the nodes of the history.
    Real at_end_ = 1;
    /// That polynomial over that value.
    profile shape_{};
    Deriv miss_{};
    State change_{};
    errors_by_order errors_;
    rate_finder<step_type, adams_terms> finder_;
    bool is_starting_ = false;
};

} // namespace sard::detail

#endif
