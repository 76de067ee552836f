// The optimal interpolant, whose integral the rule is.

#ifndef SARD_INTERPOLANT_HPP
#define SARD_INTERPOLANT_HPP

#include <sard/detail/core/refusals.hpp>

#include <sard/detail/rule/interpolation.hpp>
#include <sard/summation.hpp>

namespace sard {

/// A function u through the samples. `Value` is a real or a complex type. Immutable, cheap to copy
/// and safe to share between threads. After bad input it is empty, as `uniform_rule` is.
template <class Value, class Policy = boost::math::policies::policy<>>
class interpolant
{
    /// `Value`, in any program that compiles.
    using Result = detail::result_type<Value>;
    using Real = detail::real_of<Result>;

public:
    /// With the automatic order: of high order where the samples resolve the function, and free of
    /// ringing elsewhere. It is not negative if no sample is. Needs at least 2 monotone nodes `x`,
    /// and a sample for each; at a repeated node u jumps, and has the later sample's value. Integer
    /// and std::chrono nodes are kept exactly, and times count in seconds.
    template <class Nodes = std::initializer_list<Real>,
              class Samples = std::initializer_list<Value>,
              std::enable_if_t<!std::is_convertible_v<Nodes, order_argument>, int> = 0>
    interpolant(const Nodes& x, const Samples& y, const space<Real>& s = {})
        : interpolant(automatic_order, x, y, s)
    {}

    /// With an order 1 <= m <= 24: the u with the least ||Lu||, a natural L-spline. Needs at least
    /// m nodes, all different.
    template <class Nodes = std::initializer_list<Real>,
              class Samples = std::initializer_list<Value>>
    interpolant(order_argument m, const Nodes& x, const Samples& y, const space<Real>& s = {})
    {
        detail::require_result_type<Value>();
        detail::construct_under_policy<Real, Policy>(name, [&] {
            detail::check_space_and_order(s, m);
            contents_ = std::make_shared<const detail::interpolation<Result>>(x, y, s, m);
        });
    }

    /// u(t), for t between the first node and the last, give or take rounding.
    Result operator()(const Real& t) const
    {
        return checked([&] { return contents_->value(t); });
    }

    /// As above, for an integer or a std::chrono time, which is not rounded.
    template <class Time, detail::if_stamp<Time> = 0>
    Result operator()(const Time& t) const
    {
        return checked([&] { return contents_->value(t); });
    }

    /// The integral of u from t0 to t1, both between the first node and the last.
    Result integrate(const Real& t0, const Real& t1) const
    {
        return checked([&] { return contents_->integral(t0, t1); });
    }

    /// As above, where a limit is an integer or a std::chrono time.
    template <class Time0, class Time1, detail::if_stamp<Time0, Time1> = 0>
    Result integrate(const Time0& t0, const Time1& t1) const
    {
        return checked([&] { return contents_->integral(t0, t1); });
    }

    /// The integral of u(x) exp(-s x) from the first node to the last, as the function `laplace`
    /// gives it. With an order or a space, the first call of this or the next takes far longer.
    template <class S>
    auto laplace(const S& s) const
    {
        using result = typename detail::exponential_weight<Result, S>::result;
        return detail::use_under_policy<Real, Policy>(
            name, contents_ != nullptr, [&] { return contents_->laplace(s); },
            detail::error_value<result>());
    }

    /// For each node x_i, the integral of u(t) exp(-k (x_i - t)) from the first node up to it.
    template <class K>
    auto convolve_exponential(const K& k) const
    {
        using result = typename detail::exponential_weight<Result, K>::result;
        return detail::use_under_policy<Real, Policy>(
            name, contents_ != nullptr, [&] { return contents_->convolution(k); },
            [](const Real& nan) {
                return std::vector<result>(1, detail::error_value<result>()(nan));
            });
    }

private:
    static constexpr const char* name = "sard::interpolant<%1%>";

    template <class Body>
    Result checked(const Body& body) const
    {
        return detail::use_under_policy<Real, Policy>(name, contents_ != nullptr, body,
                                                      detail::error_value<Result>());
    }

    std::shared_ptr<const detail::interpolation<Result>> contents_;
};

} // namespace sard

#endif
