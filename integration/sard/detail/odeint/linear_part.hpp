// The term -r x that the stepper solves exactly.

#ifndef SARD_DETAIL_ODEINT_LINEAR_PART_HPP
#define SARD_DETAIL_ODEINT_LINEAR_PART_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/odeint/phi_functions.hpp>
#include <sard/detail/odeint/states.hpp>

#include <atomic>
#include <optional>
#include <tuple>

namespace sard::detail {

/// One rate for all components, or one for each.
template <class State, class Algebra>
class linear_part
{
    using Number = component_of<State>;
    using Real = real_of<Number>;

public:
    /// The values of `response_at`, in whichever form the rates have.
    struct response
    {
        std::array<Number, stepper_nodes + 1> common{};
        std::array<State, stepper_nodes + 1> each{};
    };

    template <class Rate>
    linear_part(const Rate& rate, const Algebra& algebra) : algebra_(algebra)
    {
        std::atomic<bool> finite{true};
        const auto check = [&finite](const Number& r) {
            if (!is_finite_value(r))
                finite = false;
        };
        if constexpr (is_number<Rate>)
            check(common_ = as_number(rate));
        else if constexpr (std::is_same_v<Rate, State>)
            detail::for_each_component(algebra_, check, each_.emplace(rate));
        else
        {
            listed_.emplace();
            for (const auto& r : rate)
                check(listed_->emplace_back(as_number(r)));
        }
        if (!finite)
            reject("A rate is infinite or NaN, but must be finite.");
    }

    Algebra& algebra() const { return algebra_; }

    /// Checks that there is a rate for each component of x.
    void fit_to(const State& x)
    {
        if constexpr (is_flat())
        {
            const std::size_t components = count(x);
            const std::size_t rates = listed_ ? listed_->size()
                                      : each_ ? count(*each_)
                                              : components;
            if (rates != components)
                reject("There are {} rates, but the state has {} components.", rates, components);
            if (listed_)
            {
                each_ = x;
                if constexpr (is_number<State>)
                    each_ = listed_->front();
                else if constexpr (is_eigen<State>)
                    std::copy(listed_->begin(), listed_->end(), each_->data());
                else
                    std::copy(listed_->begin(), listed_->end(), std::begin(*each_));
            }
        }
        else if (listed_)
            reject("The rates for a nested state must be given as a state of the same type.");
        if (each_ && !detail::same_shape(*each_, x))
            reject("The rates must have the shape of the state, with one for each component.");
    }

    void size(response& r) const
    {
        if (each_)
            r.each.fill(*each_);
    }

    void evaluate(response& r, const Real& theta, const Real& dt) const
    {
        const response_at<Real> at(theta, dt);
        if (!each_)
        {
            r.common = at(common_);
            return;
        }
        const auto store = [&at](const auto&... outputs_then_rate) {
            const std::array<const Number*, stepper_nodes + 2> all{&outputs_then_rate...};
            const auto values = at(*all.back());
            for (std::size_t k = 0; k < values.size(); ++k)
                detail::output(*all[k]) = values[k];
        };
        std::apply(
            [&](auto&... out) { detail::for_each_component(algebra_, store, out..., *each_); },
            r.each);
    }

    /// Turns f into g = f + r x.
    template <class Deriv>
    void remove_from(Deriv& f, const State& x) const
    {
        if (each_)
            detail::for_each_component(
                algebra_, [](auto& g, const auto& r, const auto& value) { g += r * value; }, f,
                *each_, x);
        else
            detail::for_each_component(
                algebra_, [this](auto& g, const auto& value) { g += common_ * value; }, f, x);
    }

    /// The state at the response's time, where g is the polynomial with coefficients g[K]...
    template <class Out, class Polynomial, std::size_t... K>
    void advance(Out& out, const State& start, const response& r, const Polynomial& g,
                 std::index_sequence<K...> /*terms*/) const
    {
        constexpr std::size_t terms = sizeof...(K);
        const auto with_own = [](auto& x, const auto&... values) {
            const auto v = std::tie(values...);
            x = std::get<0>(v) * std::get<terms + 1>(v) +
                ((std::get<K + 1>(v) * std::get<terms + K + 2>(v)) + ...);
        };
        const auto with_common = [&c = r.common](auto& x, const auto& x0, const auto&... a) {
            x = c[0] * x0 + ((c[K + 1] * a) + ...);
        };
        if (each_)
            detail::for_each_component(algebra_, with_own, out, r.each[0], r.each[K + 1]..., start,
                                       g[K]...);
        else
            detail::for_each_component(algebra_, with_common, out, start, g[K]...);
    }

private:
    template <class Rate>
    static Number as_number(const Rate& rate)
    {
        static_assert(is_real<Rate> || !is_real<Number>, "A complex rate needs a complex state.");
        if constexpr (is_real<Rate>)
            return Number(convert<Real>(rate));
        else
            return Number(rate);
    }

    static constexpr bool is_flat()
    {
        if constexpr (is_number<State> || is_eigen<State>)
            return true;
        else
            return is_range<State> && is_number<typename State::value_type>;
    }

    static std::size_t count([[maybe_unused]] const State& x)
    {
        if constexpr (is_number<State>)
            return 1;
        else
            return static_cast<std::size_t>(x.size());
    }

    mutable Algebra algebra_;
    Number common_ = Number(0);
    std::optional<State> each_;
    std::optional<std::vector<Number>> listed_;
};

} // namespace sard::detail

#endif
