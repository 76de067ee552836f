// The system is x' = -2x from x(0) = 1. The limits on errors are far above the tolerances, so that
// the steppers are free to choose other steps.

#include "common.hpp"

#include <sard/odeint.hpp>

#include <array>

using namespace released_0_2;
namespace odeint = boost::numeric::odeint;
using stepper = sard::exponential_stepper<doubles>;
using adams = sard::exponential_adams<doubles>;

namespace {

void decay(const doubles& x, doubles& slope, double /*t*/)
{
    slope[0] = -2 * x[0];
}

bool is_at(double x, double t)
{
    return is(x, std::exp(-2 * t), 1e-6);
}

template <class Stepper, class Category>
constexpr bool has_the_types =
    std::is_same_v<std::tuple<typename Stepper::state_type, typename Stepper::value_type,
                              typename Stepper::deriv_type, typename Stepper::time_type,
                              typename Stepper::stepper_category>,
                   std::tuple<doubles, double, doubles, double, Category>>;

} // namespace

BOOST_AUTO_TEST_SUITE(release_0_2)

BOOST_AUTO_TEST_CASE(adams_stepper)
{
    static_assert(has_the_types<adams, odeint::stepper_tag>);
    static_assert(
        std::is_same_v<
            adams, sard::exponential_adams<doubles, double, doubles, double, odeint::range_algebra,
                                           odeint::default_operations, odeint::initially_resizer>>);
    static_assert(std::is_same_v<std::tuple<adams::algebra_type, adams::operations_type,
                                            adams::resizer_type, adams::order_type>,
                                 std::tuple<odeint::range_algebra, odeint::default_operations,
                                            odeint::initially_resizer, unsigned short>>);
    const adams unrated;
    for (adams st : {unrated, adams(2), adams(2.0, unrated.algebra()), adams({2.0}), adams{2.0},
                     adams(doubles{2}), adams(std::array<int, 1>{2})})
    {
        doubles x{1};
        st.adjust_size(x);
        odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, st), decay, x, 0., 1., 0.1);
        BOOST_CHECK(is_at(x.at(0), 1));
    }
    BOOST_CHECK_THROW(adams(std::nan("")), std::domain_error);
}

BOOST_AUTO_TEST_CASE(controlled_adams)
{
    using controlled = sard::controlled_exponential_stepper<adams>;
    static_assert(has_the_types<controlled, odeint::controlled_stepper_tag>);
    static_assert(std::is_same_v<controlled::stepper_type, adams>);
    static_assert(std::is_same_v<odeint::result_of::make_controlled<adams>::type, controlled>);
    controlled assigned(1e-9, 1e-9);
    assigned.stepper() = adams(2);
    for (controlled st : {assigned, odeint::make_controlled(1e-9, 1e-9, 0.5, adams(2))})
    {
        doubles x{1};
        doubles out;
        double t = 0;
        double dt = 0.25;
        while (st.try_step(decay, x, t, dt) == odeint::fail)
            ;
        BOOST_CHECK(t > 0 && is_at(x.at(0), t));
        while (st.try_step(std::ref(decay), x, t, out, dt) == odeint::fail)
            ;
        BOOST_CHECK(is_at(out.at(0), t));
    }
}

BOOST_AUTO_TEST_CASE(dense_adams)
{
    using dense = sard::dense_output_exponential_stepper<adams>;
    static_assert(has_the_types<dense, odeint::dense_output_stepper_tag>);
    static_assert(std::is_same_v<dense::stepper_type, adams>);
    for (dense st : {odeint::make_dense_output(1e-9, 1e-9, adams(2)),
                     odeint::make_dense_output(1e-9, 1e-9, 0.5, adams(2))})
    {
        st.initialize({1}, 0, 0.25);
        const auto [from, to] = st.do_step(decay);
        const dense& done = st;
        doubles x;
        done.calc_state(to / 2, x);
        BOOST_CHECK(from == 0 && to > 0 && is_at(x.at(0), to / 2));
        BOOST_CHECK(done.current_time() == to && is_at(done.current_state().at(0), to));
        BOOST_CHECK(done.previous_time() == 0 && is_at(done.previous_state().at(0), 0));
        BOOST_CHECK_GT(done.current_time_step(), 0);
    }
}

BOOST_AUTO_TEST_CASE(default_constructors)
{
    doubles x{1};
    odeint::integrate_adaptive(sard::controlled_exponential_stepper<adams>(), decay, x, 0., 1., .1);
    odeint::integrate_adaptive(sard::dense_output_exponential_stepper<adams>(), decay, x, 1., 2.,
                               0.1);
    BOOST_CHECK(is(x.at(0), std::exp(-4.0), 1e-3));
    static_assert(std::is_default_constructible_v<sard::controlled_exponential_stepper<stepper>> &&
                  std::is_default_constructible_v<sard::dense_output_exponential_stepper<stepper>>);
}

BOOST_AUTO_TEST_CASE(states_of_another_type)
{
    double x = 1;
    std::array<double, 1> out{};
    std::array<double, 1> error{};
    const auto ends = std::make_pair(&x, &x + 1);
    stepper st(2);
    st.adjust_size(out);
    st.do_step(decay, ends, 0, 0.25);
    st.do_step(decay, boost::make_iterator_range(&x, &x + 1), 0.25, 0.25, error);
    BOOST_CHECK(is_at(x, 0.5) && is(error[0], 0.0, 1e-6));
    st.do_step(decay, ends, 0.5, out, 0.25);
    st.do_step(decay, out, 0.75, ends, 0.25, error);
    BOOST_CHECK(is_at(out[0], 0.75) && is_at(x, 1));
    odeint::integrate_adaptive(odeint::make_controlled(1e-9, 1e-9, st), decay, ends, 1., 2., 0.1);
    BOOST_CHECK(is_at(x, 2));

    auto dense = odeint::make_dense_output(1e-9, 1e-9, adams(2));
    dense.initialize(ends, 2, 0.25);
    const double within = (2 + dense.do_step(decay).second) / 2;
    dense.calc_state(within, out);
    BOOST_CHECK(is_at(out[0], within));
}

BOOST_AUTO_TEST_CASE(integrate_along)
{
    const double area = (1 - std::exp(-2.0)) / 2;
    const auto first = [](const doubles& x, double) { return x[0]; };
    auto dense = odeint::make_dense_output(1e-9, 1e-9, adams(2));
    doubles x{1};
    const auto found = sard::integrate_along(dense, decay, x, 0, 1, 0.1, first);
    static_assert(std::is_same_v<decltype(found), const sard::estimated<double>>);
    BOOST_CHECK(is_estimate_of(found, area, 1e-6) && is_at(x.at(0), 1));

    const auto theirs =
        odeint::make_dense_output(1e-9, 1e-9, odeint::runge_kutta_dopri5<doubles>());
    const auto back = sard::integrate_along(theirs, decay, x, 1, 0, 0.1, first);
    BOOST_CHECK(is_estimate_of(back, -area, 1e-6) && is_at(x.at(0), 0));

    using pair = std::array<double, 2>;
    const auto both = sard::integrate_along(std::ref(dense), decay, doubles{1}, 0, 1, 0.1,
                                            [](const auto& y, auto t) {
                                                return pair{y[0], t};
                                            });
    static_assert(std::is_same_v<decltype(both), const sard::estimated<pair, double>>);
    BOOST_CHECK(is(both.value[0], area, 1e-6) && is(both.value[1], 0.5, 1e-6) && both.error >= 0);
    BOOST_CHECK_THROW(sard::integrate_along(dense, decay, x, 0, 1, 0, first), std::domain_error);
}

BOOST_AUTO_TEST_CASE(observer_error)
{
    const auto g = [](double x, double) { return x; };
    for (const auto& area :
         {sard::make_integral_observer(g), sard::make_integral_observer(g, sard::polynomial(), 4)})
    {
        BOOST_CHECK(is(area.error(), 0.0));
        for (int t = 0; t <= 16; ++t)
            area(2.0 * t, t);
        BOOST_CHECK(is(area.value(), 256.0, 1e-9));
        BOOST_CHECK(area.error() >= 0 && std::isfinite(area.error()));
    }
}

BOOST_AUTO_TEST_SUITE_END()
