// The rates that a stepper was given, checked against its state.

#ifndef SARD_DETAIL_ODEINT_GIVEN_RATES_HPP
#define SARD_DETAIL_ODEINT_GIVEN_RATES_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/coupling/coupled_rates.hpp>
#include <sard/detail/odeint/states/states.hpp>

#include <atomic>
#include <memory>
#include <optional>

namespace sard::detail {

/// Whether a stepper can find the rates of such a state by itself.
template <class State>
inline constexpr bool can_find_rates = std::is_floating_point_v<component_of<State>> &&
                                       (is_number<State> || is_ublas<State> ||
                                        has_flat_data<State>);

/// A matrix if `coupled` is set, else one rate a component if `each` is, and else `common`.
template <class State>
class given_rates
{
    using Number = component_of<State>;

public:
    template <class Rate, class Algebra>
    given_rates(const Rate& rate, Algebra& algebra, [[maybe_unused]] std::size_t most_terms)
    {
        std::atomic<bool> finite{true};
        [[maybe_unused]] const auto check = [&finite](const Number& r) {
            if (!is_finite_value(r))
                finite = false;
        };
        if constexpr (std::is_base_of_v<automatic_rates_tag, Rate>)
        {
            static_assert(
                can_find_rates<State>,
                "sard: automatic_rates needs a state that is a float, double or long double, or "
                "one vector of them. Give a complex number as its two parts.");
            if constexpr (can_find_rates<State>)
                respond_to_found = &Rate::template respond<Number>;
        }
        else if constexpr (std::is_base_of_v<rate_matrix_tag, Rate>)
        {
            static_assert(is_number<State> || is_ublas<State> || has_flat_data<State>,
                          "sard: a rate_matrix needs a state that is one vector of numbers.");
            coupled = rate.template respond<Number>(most_terms);
            check(Number(coupled->norm()));
        }
        else if constexpr (is_number<Rate>)
            check(common = as_number(rate));
        else if constexpr (std::is_same_v<Rate, State>)
            detail::for_each_component(algebra, check, each.emplace(rate));
        else
        {
            listed_.emplace();
            for (const auto& r : rate)
                check(listed_->emplace_back(as_number(r)));
        }
        if (!finite)
            reject("A rate is infinite or NaN, but must be finite.");
    }

    /// Checks that there is a rate for each component of x.
    void fit_to(const State& x)
    {
        if constexpr (can_find_rates<State>)
            if (respond_to_found)
            {
                // A matrix with no basis of eigenvectors takes up to a gigabyte at this size.
                constexpr std::size_t most = 500;
                if (detail::flat_count(x) > most)
                    reject("The state has {} components, but automatic_rates takes at most {}, "
                           "since it "
                           "keeps many full matrices of that size. Give each component its rate, "
                           "or use "
                           "a solver for sparse systems.",
                           detail::flat_count(x), most);
                coupled = nullptr;
            }
        if constexpr (is_flat())
        {
            const auto count = [](const State& s) {
                return std::size_t(detail::component_count(s));
            };
            const std::size_t components = count(x);
            if (coupled && coupled->size() != components)
                reject("The matrix of rates has {} rows, but the state has {} components.",
                       coupled->size(), components);
            const std::size_t rates = listed_ ? listed_->size() : each ? count(*each) : components;
            if (rates != components)
                reject("There are {} rates, but the state has {} components.", rates, components);
            if (listed_)
            {
                each = x;
                if constexpr (is_number<State>)
                    each = listed_->front();
                else if constexpr (is_eigen<State>)
                    std::copy(listed_->begin(), listed_->end(), each->data());
                else
                    std::copy(listed_->begin(), listed_->end(), std::begin(*each));
            }
        }
        else if (listed_ || coupled)
            reject("The rates for a nested state must be given as a state of the same type.");
        if (each && !detail::same_shape(*each, x))
            reject("The rates must have the shape of the state, with one for each component.");
    }

    Number common = Number(0);
    std::optional<State> each;
    std::shared_ptr<const coupled_rates<Number>> coupled;
    /// Set if the stepper is to find the rates.
    std::shared_ptr<const coupled_rates<Number>> (*respond_to_found)(const std::vector<Number>&,
                                                                     std::size_t,
                                                                     std::size_t) = nullptr;

private:
    template <class Rate>
    static Number as_number(const Rate& rate)
    {
        static_assert(is_real<Rate> || !is_real<Number>, "A complex rate needs a complex state.");
        if constexpr (is_real<Rate>)
            return Number(convert<real_of<Number>>(rate));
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

    std::optional<std::vector<Number>> listed_;
};

} // namespace sard::detail

#endif
