// The term -r x that the steppers solve exactly.

#ifndef SARD_DETAIL_ODEINT_LINEAR_PART_HPP
#define SARD_DETAIL_ODEINT_LINEAR_PART_HPP

#include <sard/detail/coupling/modal_rates.hpp>
#include <sard/detail/odeint/rates/given_rates.hpp>
#include <sard/detail/odeint/rates/response_at.hpp>

#include <tuple>

namespace sard::detail {

/// Solves x' = -r x + g, where g is a polynomial in t / dt with up to `Terms` coefficients.
template <class State, class Algebra, std::size_t Terms>
class linear_part
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    /// The coefficients of a polynomial that is the same for all components.
    using profile = std::array<Real, Terms>;

    /// The values of `response_at`, in whichever form the rates have.
    struct response
    {
        Real theta = 0;
        Real dt = 0;
        std::array<Number, Terms + 1> common{};
        std::array<State, Terms + 1> each = std::array<State, Terms + 1>();
        std::vector<Real> by_mode;
    };

    /// The response from x = 0 to a g that is one vector times a profile.
    struct weight
    {
        Real theta = 0;
        Real dt = 0;
        profile shape{};
        std::size_t terms = 0;
        Number common{};
        State each{};
        std::vector<Real> by_mode;
        /// The `renewals` that it was evaluated after.
        long renewals = 0;
    };

    template <class Rate>
    linear_part(const Rate& rate, const Algebra& algebra)
        : algebra_(algebra), rates_(rate, algebra_, Terms)
    {}

    Algebra& algebra() const { return algebra_; }

    void fit_to(const State& x)
    {
        rates_.fit_to(x);
        is_modal_ = false;
        fastest_.reset();
        ++renewals_;
        if (rates_.coupled)
            work_.reserve(2 * rates_.coupled->size() * (Terms + 2));
    }

    bool is_automatic() const { return rates_.respond_to_found != nullptr; }
    long renewals() const { return renewals_; }

    /// Takes a new matrix, stored by columns. It is used by way of its modes if `is_sound(form,
    /// condition)`, for the result of `find_modes` in these units.
    template <class IsSound>
    void renew(const std::vector<Real>& matrix, const std::vector<Real>& units,
               const IsSound& is_sound)
    {
        const Real condition = detail::find_modes(matrix, units, spare_form_);
        is_modal_ = is_finite(condition) && is_sound(spare_form_, condition);
        if (is_modal_)
            modes_.exchange(spare_form_);
        rates_.coupled = is_modal_ ? nullptr : rates_.respond_to_found(matrix, units.size(), Terms);
        fastest_ = is_modal_ ? modes_.fastest() : rates_.coupled->norm();
        ++renewals_;
    }

    void size(response& r) const
    {
        if (rates_.each)
            r.each.fill(*rates_.each);
    }

    void size(weight& w) const
    {
        if (rates_.each)
            w.each = *rates_.each;
    }

    /// The largest size of a rate.
    const Real& fastest() const
    {
        if (!fastest_ && rates_.each)
        {
            State scratch = *rates_.each;
            fastest_ = detail::largest_size(algebra_, scratch, *rates_.each);
        }
        else if (!fastest_)
            fastest_ = rates_.coupled ? rates_.coupled->norm() : rough_size(rates_.common);
        return *fastest_;
    }

    /// Whether a rate or an eigenvalue may be complex.
    bool can_turn() const
    {
        return is_modal_ ? modes_.has_waves() : is_matrix() || !is_real<Number>;
    }

    bool is_matrix() const { return rates_.coupled != nullptr; }

    void evaluate(response& r, const Real& theta, const Real& dt) const
    {
        r.theta = theta;
        r.dt = dt;
        const response_at<Real, Terms> at(theta, dt);
        if constexpr (can_find_rates<State>)
            if (is_modal_)
                return modes_.tabulate(at, 0, r.by_mode);
        if (rates_.each)
            std::apply([&](auto&... out) { this->evaluate_each<0>(at, out...); }, r.each);
        else
            r.common = at(rates_.common);
    }

    /// For a g that is constant over `length`.
    void evaluate(weight& w, const Real& length) const
    {
        w.theta = 1;
        w.dt = length;
        w.shape[0] = 1;
        w.terms = 1;
        w.renewals = renewals_;
        const response_at<Real, 1> at(1, length);
        if constexpr (can_find_rates<State>)
            if (is_modal_)
                return modes_.tabulate(at, 1, w.by_mode);
        w.common = at(rates_.common)[1];
        if (rates_.each)
            evaluate_each<1>(at, w.each);
    }

    /// For a profile that is 0 from coefficient `terms` on. K... must cover the others.
    template <std::size_t... K>
    void evaluate(weight& w, const response& r, const profile& shape, std::size_t terms,
                  std::index_sequence<K...> /*covered*/) const
    {
        w.theta = r.theta;
        w.dt = r.dt;
        w.shape = shape;
        w.terms = terms;
        const auto combine = [shape](auto& out, const auto&... values) {
            out = ((values * shape[K]) + ...);
        };
        if (is_modal_)
        {
            const std::size_t n = modes_.size();
            w.by_mode.resize(n);
            for (std::size_t j = 0; j < n; ++j)
                combine(w.by_mode[j], r.by_mode[(K + 1) * n + j]...);
        }
        else if (rates_.each)
            detail::for_each_component(algebra_, combine, w.each, r.each[K + 1]...);
        else
            combine(w.common, r.common[K + 1]...);
    }

    /// The part of `later` that is over half of `earlier`, by modes where those are known, and
    /// otherwise by components.
    template <class Deriv>
    void keep_lasting(Deriv& out, const Deriv& later, const Deriv& earlier) const
    {
        if constexpr (can_find_rates<State>)
            if (is_modal_)
                return modes_.keep_lasting(flat_data(later), flat_data(earlier), flat_data(out));
        const auto keep = [](auto& kept, const Number& now, const Number& before) {
            kept = 2 * rough_size(now) > rough_size(before) ? now : Number(0);
        };
        detail::for_each_component(algebra_, keep, out, later, earlier);
    }

    /// Turns f into g = f + r x.
    template <class Deriv>
    void remove_from(Deriv& f, const State& x) const
    {
        if constexpr (can_find_rates<State>)
            if (is_modal_)
                return modes_.add_product(flat_data(x), flat_data(f));
        if (rates_.coupled)
            rates_.coupled->add_product(flat_data(x), flat_data(f));
        else if (rates_.each)
            detail::for_each_component(
                algebra_, [](auto& g, const Number& r, const Number& v) { g += times(r, v); }, f,
                *rates_.each, x);
        else
            detail::for_each_component(
                algebra_, [this](auto& g, const Number& v) { g += times(rates_.common, v); }, f, x);
    }

    /// The state at the response's time, where g has the coefficients g[0] to g[Count - 1]. Any
    /// from `terms` on must be 0.
    template <std::size_t Count, class Polynomial>
    void advance(State& out, const State& start, const response& r, const Polynomial& g,
                 std::size_t terms = Count) const
    {
        if constexpr (can_find_rates<State>)
            if (is_modal_)
            {
                modes_.start();
                modes_.add(r.by_mode.data(), flat_data(start));
                for (std::size_t k = 0; k < terms; ++k)
                    modes_.add(&r.by_mode[(k + 1) * modes_.size()], flat_data(g[k]));
                return modes_.store(flat_data(out));
            }
        if (rates_.coupled)
        {
            const std::size_t n = rates_.coupled->size();
            work_.assign(flat_data(start), flat_data(start) + n);
            for (std::size_t k = 0; k < terms; ++k)
                work_.insert(work_.end(), flat_data(g[k]), flat_data(g[k]) + n);
            return finish(out, terms, r.theta, r.dt);
        }
        // An algebra takes at most 15 states at once.
        constexpr std::size_t most = 6;
        add_terms<0>(out, start, r, g, std::make_index_sequence<std::min(Count, most)>());
        if constexpr (Count > most)
            add_terms<most>(out, out, r, g, std::make_index_sequence<Count - most>());
    }

    /// Sets `out` to the response to the vector `drive(inputs...)`, which is taken componentwise.
    template <class Drive, class... Inputs>
    void respond(State& out, const weight& w, const Drive& drive, const Inputs&... inputs) const
    {
        if (rates_.each)
            return detail::for_each_component(
                algebra_,
                [&](auto& x, const Number& own, const auto&... in) {
                    x = times(own, Number(drive(in...)));
                },
                out, w.each, inputs...);
        const Number factor = rates_.coupled || is_modal_ ? Number(1) : w.common;
        detail::for_each_component(
            algebra_, [&](auto& x, const auto&... in) { x = times(factor, Number(drive(in...))); },
            out, inputs...);
        if constexpr (can_find_rates<State>)
            if (is_modal_)
            {
                modes_.start();
                modes_.add(w.by_mode.data(), flat_data(out));
                return modes_.store(flat_data(out));
            }
        if (!rates_.coupled)
            return;
        const std::size_t n = rates_.coupled->size();
        work_.assign(n * (w.terms + 1), Number(0));
        for (std::size_t k = 0; k < w.terms; ++k)
            for (std::size_t i = 0; i < n; ++i)
                work_[(k + 1) * n + i] = flat_data(out)[i] * w.shape[k];
        finish(out, w.terms, w.theta, w.dt);
    }

private:
    /// Fills the outputs with the entries of `at(rate)` from `First` on, for each component's rate.
    template <std::size_t First, class At, class... Outputs>
    void evaluate_each(const At& at, Outputs&... outputs) const
    {
        constexpr std::size_t count = sizeof...(Outputs);
        // Neighbours often share a rate, as the two parts of a Fourier coefficient do.
        std::array<const Number*, count + 1> before{};
        const auto store = [&](const auto&... outputs_then_rate) {
            const std::array<const Number*, count + 1> all{&outputs_then_rate...};
            if (before.back() != nullptr && *before.back() == *all.back())
            {
                for (std::size_t k = 0; k < count; ++k)
                    detail::output(*all[k]) = *before[k];
                return;
            }
            const auto values = at(*all.back());
            for (std::size_t k = 0; k < count; ++k)
                detail::output(*all[k]) = values[First + k];
            if constexpr (is_serial<Algebra>)
                before = all;
        };
        detail::for_each_component(algebra_, store, outputs..., *rates_.each);
    }

    void finish(State& out, std::size_t terms, const Real& theta, const Real& dt) const
    {
        rates_.coupled->advance(work_, terms, theta, dt);
        std::copy_n(work_.begin(), rates_.coupled->size(), flat_data(out));
    }

    /// `from` is the start of the step if `First` is 0, and otherwise the sum so far.
    template <std::size_t First, class Polynomial, std::size_t... K>
    void add_terms(State& out, const State& from, const response& r, const Polynomial& g,
                   std::index_sequence<K...> /*terms*/) const
    {
        const auto carried = [](const Number& decay, const Number& x) {
            return First == 0 ? times(decay, x) : x;
        };
        const auto with_own = [&](auto& x, const Number& decay, const Number& x0,
                                  const auto&... values) {
            const auto v = std::tie(values...);
            x = carried(decay, x0) +
                (times<Number>(std::get<K>(v), std::get<sizeof...(K) + K>(v)) + ...);
        };
        const auto with_common = [&, &c = r.common](auto& x, const Number& x0, const auto&... a) {
            x = carried(c[0], x0) + (times<Number>(c[First + K + 1], a) + ...);
        };
        if (rates_.each)
            detail::for_each_component(algebra_, with_own, out, r.each[0], from,
                                       r.each[First + K + 1]..., g[First + K]...);
        else
            detail::for_each_component(algebra_, with_common, out, from, g[First + K]...);
    }

    mutable Algebra algebra_;
    given_rates<State> rates_;
    /// A matrix that was found is here if `is_modal_`, and otherwise in `rates_`.
    bool is_modal_ = false;
    modal_rates<Real> modes_;
    modal_form<Real> spare_form_;
    long renewals_ = 0;
    mutable std::optional<Real> fastest_;
    mutable std::vector<Number> work_;
};

} // namespace sard::detail

#endif
