// An Odeint observer that integrates along the trajectory.

#ifndef SARD_ODEINT_INTEGRAL_OBSERVER_HPP
#define SARD_ODEINT_INTEGRAL_OBSERVER_HPP

#include <sard/detail/odeint/integrals/observed.hpp>
#include <sard/detail/odeint/integrals/trajectory_sum.hpp>

// Released programs may rely on this header to declare it.
#include <sard/accumulator.hpp>

#include <optional>

namespace sard {

/// Integrates g(x, t) over the times that it observes, as `estimate` does unless a space or an
/// order is named. `Value` is a number, or a `std::array`, `std::vector` or Eigen object of them.
/// Copies share one sum, so the observer may be passed by value; they must not be used from several
/// threads at once. Bad input throws std::domain_error and leaves the sum as it was.
template <class G, class Value>
class integral_observer
{
    using component = detail::component_of<Value>;
    static_assert(!detail::is_integer<component>, "The components must be real or complex.");

public:
    /// At least `double`, which times need even where the values are `float`.
    using time_type = detail::working_real<component, double>;

    integral_observer(G g, const space<time_type>& s, order_argument order)
        : shared_(detail::throwing(name, [&] {
              return std::make_shared<contents>(contents{std::move(g), {s, order}, {}});
          }))
    {}

    /// Records g(x, t). A time may repeat; a run may turn back only from a repeated time.
    template <class State, class Time>
    void operator()(const State& x, const Time& t) const
    {
        using returned = detail::stored_t<decltype(shared_->g(x, t))>;
        static_assert(!std::is_same_v<Value, double> || std::is_same_v<returned, double> ||
                          std::is_same_v<returned, float>,
                      "Name the type that a generic g returns: make_integral_observer<Type>(g).");
        Value y(shared_->g(x, t));
        detail::throwing(name, [&] {
            const auto [values, count] = detail::components_of(y);
            shared_->sum.push(detail::convert<time_type, detail::evaluated_t<Time>>(t), values,
                              count);
        });
        if (!shared_->shape)
            shared_->shape = std::move(y);
    }

    /// The signed integral over `span()`; a value-initialised `Value` before any observation.
    Value value() const
    {
        Value result = shared_->shape.value_or(Value{});
        const auto [values, count] = detail::components_of(result);
        if (shared_->sum.empty())
            std::fill_n(values, count, component(0));
        else
        {
            const auto found = detail::throwing(name, [this] { return shared_->sum.values(); });
            for (std::size_t c = 0; c < count; ++c)
                values[c] = detail::to_value<component>(found[c]);
        }
        return result;
    }

    /// How far `value()` may be from the true integral, in its worst component. It allows for a
    /// solver of order 4 on the observed steps, but cannot see a tolerance that is looser than
    /// that.
    time_type error() const
    {
        if (shared_->sum.empty())
            return 0;
        return detail::throwing(name, [this] { return shared_->sum.error(); });
    }

    /// The first and the last time observed. `integrate_const` often stops a step short of its end.
    std::pair<time_type, time_type> span() const { return shared_->sum.span(); }

    /// Forgets all observations, in every copy.
    void reset()
    {
        shared_->sum.reset();
        shared_->shape.reset();
    }

private:
    static constexpr const char* name = "sard::integral_observer";

    struct contents
    {
        G g;
        detail::trajectory_sum<detail::value_over<component, time_type>> sum;
        std::optional<Value> shape;
    };

    std::shared_ptr<contents> shared_;
};

/// An observer for the integral of g(x, t). `Value` need be named only if g is a generic lambda
/// that returns something other than `double`. Stretches with fewer samples than a given order get
/// the automatic one.
template <class Value = void, class G, class Rate = double>
auto make_integral_observer(G g, const space<Rate>& s = {}, order_argument order = automatic_order)
{
    using value =
        std::conditional_t<std::is_void_v<Value>, typename detail::observed<G>::type, Value>;
    return integral_observer<G, value>(std::move(g), s, order);
}

} // namespace sard

#endif
