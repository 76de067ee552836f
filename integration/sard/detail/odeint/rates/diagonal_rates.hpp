// Rates that act on each component by itself. `linear_part` says what the members do.

#ifndef SARD_DETAIL_ODEINT_RATES_DIAGONAL_RATES_HPP
#define SARD_DETAIL_ODEINT_RATES_DIAGONAL_RATES_HPP

#include <sard/detail/coupling/matrix_form.hpp>
#include <sard/detail/coupling/response_at.hpp>
#include <sard/detail/odeint/states/per_component.hpp>

#include <tuple>

namespace sard::detail {

/// A rate that all components share needs only one number for each function of it.
template <class State, class Algebra, std::size_t Terms>
class diagonal_rates
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    /// The values of `response_at`.
    struct response
    {
        std::array<Number, Terms + 1> common{};
        std::array<State, Terms + 1> each = std::array<State, Terms + 1>();
    };

    struct weight
    {
        Number common{};
        State each{};
    };

    /// With a rate of 0.
    explicit diagonal_rates(const Algebra& algebra) : algebra_(algebra) {}

    /// Returns whether all are finite.
    template <class Rate>
    bool assign(const Rate& rate)
    {
        return rates_.assign(rate, algebra_, is_finite_value<Number>);
    }

    Algebra& algebra() const { return algebra_; }

    void fit_to(const State& x)
    {
        rates_.fit_to(x, "rates");
        fastest_.reset();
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

    const Real& fastest() const
    {
        if (!fastest_ && rates_.each)
        {
            State scratch = *rates_.each;
            fastest_ = detail::largest_size(algebra_, scratch, *rates_.each);
        }
        else if (!fastest_)
            fastest_ = rough_size(rates_.common);
        return *fastest_;
    }

    void tabulate(response& r, const Real& theta, const Real& dt) const
    {
        const response_at<Real, Terms> at(theta, dt);
        if (rates_.each)
            std::apply([&](auto&... out) { this->tabulate_each<0>(at, out...); }, r.each);
        else
            r.common = at(rates_.common);
    }

    void weigh_constant(weight& w, const Real& length) const
    {
        const response_at<Real, 1> at(1, length);
        if (rates_.each)
            tabulate_each<1>(at, w.each);
        else
            w.common = at(rates_.common)[1];
    }

    template <std::size_t... K>
    void weigh(weight& w, const response& r, const std::array<Real, Terms>& shape,
               std::index_sequence<K...> /*covered*/) const
    {
        const auto combine = [shape](auto& out, const auto&... values) {
            out = ((values * shape[K]) + ...);
        };
        if (rates_.each)
            detail::for_each_component(algebra_, combine, w.each, r.each[K + 1]...);
        else
            combine(w.common, r.common[K + 1]...);
    }

    template <class Deriv>
    void keep_lasting(Deriv& out, const Deriv& later, const Deriv& earlier) const
    {
        const auto keep = [](auto& kept, const Number& now, const Number& before) {
            kept = detail::is_lasting(now, before) ? now : Number(0);
        };
        detail::for_each_component(algebra_, keep, out, later, earlier);
    }

    template <class Deriv>
    void add_product(const State& x, Deriv& sum) const
    {
        if (rates_.each)
            detail::for_each_component(
                algebra_, [](auto& g, const Number& r, const Number& v) { g += times(r, v); }, sum,
                *rates_.each, x);
        else
            detail::for_each_component(
                algebra_, [this](auto& g, const Number& v) { g += times(rates_.common, v); }, sum,
                x);
    }

    template <std::size_t Count, class Polynomial>
    void advance(State& out, const State& start, const response& r, const Polynomial& g) const
    {
        // An algebra takes at most 15 states at once, and each term needs two.
        constexpr std::size_t most = 6;
        add_terms<0>(out, start, r, g, std::make_index_sequence<(std::min)(Count, most)>());
        if constexpr (Count > most)
            add_terms<most>(out, out, r, g, std::make_index_sequence<Count - most>());
    }

    template <class Drive, class... Inputs>
    void respond(State& out, const weight& w, const Drive& drive, const Inputs&... inputs) const
    {
        const auto with_own = [&](auto& x, const Number& own, const auto&... in) {
            x = times(own, Number(drive(in...)));
        };
        const auto with_common = [&, factor = w.common](auto& x, const auto&... in) {
            x = times(factor, Number(drive(in...)));
        };
        if (rates_.each)
            detail::for_each_component(algebra_, with_own, out, w.each, inputs...);
        else
            detail::for_each_component(algebra_, with_common, out, inputs...);
    }

private:
    /// Fills the outputs with the entries of `at(rate)` from `First` on, for each component's rate.
    template <std::size_t First, class At, class... Outputs>
    void tabulate_each(const At& at, Outputs&... outputs) const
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
    per_component<State> rates_;
    mutable std::optional<Real> fastest_;
};

} // namespace sard::detail

#endif
