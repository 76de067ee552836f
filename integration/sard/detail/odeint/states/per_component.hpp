// A number for all the components of a state, or one for each, such as rates or tolerances.

#ifndef SARD_DETAIL_ODEINT_STATES_PER_COMPONENT_HPP
#define SARD_DETAIL_ODEINT_STATES_PER_COMPONENT_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/odeint/states/states.hpp>

#include <atomic>
#include <optional>

namespace sard::detail {

/// `each` holds the numbers if it is set, and otherwise `common` does.
template <class State>
class per_component
{
    using Number = component_of<State>;

public:
    /// Takes a number, a `State` or a range. Returns whether `is_valid` holds for every number.
    template <class Given, class Algebra, class IsValid>
    bool assign(const Given& given, Algebra& algebra, const IsValid& is_valid)
    {
        std::atomic<bool> are_valid{true};
        const auto check = [&](const Number& number) {
            if (!is_valid(number))
                are_valid = false;
        };
        *this = {};
        if constexpr (is_number<Given>)
            check(common = as_number(given));
        else if constexpr (std::is_same_v<Given, State>)
            detail::for_each_component(algebra, check, each.emplace(given));
        else
        {
            listed_.emplace();
            for (sample_reader<Given> reader(given); listed_->size() < reader.size();)
                check(listed_->emplace_back(as_number(reader.next())));
        }
        return are_valid;
    }

    /// Checks that there is one for each component of x. `name` is their name in the message.
    void fit_to(const State& x, const std::string& name)
    {
        if constexpr (is_flat())
        {
            const auto count = [](const State& s) {
                return std::size_t(detail::component_count(s));
            };
            const std::size_t given = listed_ ? listed_->size() : count(each ? *each : x);
            if (given != count(x))
                reject(("There are {} " + name + ", but the state has {} components.").c_str(),
                       given, count(x));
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
        else if (listed_)
            reject(
                ("The " + name + " for a nested state must be given as a state of the same type.")
                    .c_str());
        if (each && !detail::same_shape(*each, x))
            reject(
                ("The " + name + " must have the shape of the state, with one for each component.")
                    .c_str());
    }

    Number common = Number(0);
    std::optional<State> each;

private:
    template <class Given>
    static Number as_number(const Given& given)
    {
        static_assert(is_real<Given> || is_refused<Given> || !is_real<Number>,
                      "A complex rate needs a complex state.");
        if constexpr (is_real<Given> || is_refused<Given>)
            return Number(detail::to_value<real_of<Number>>(given));
        else
            return Number(given);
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
