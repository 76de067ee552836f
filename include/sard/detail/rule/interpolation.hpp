// What an `interpolant` holds: a spline for each real part, and its integral up to some nodes.

#ifndef SARD_DETAIL_RULE_INTERPOLATION_HPP
#define SARD_DETAIL_RULE_INTERPOLATION_HPP

#include <sard/detail/input/axis.hpp>
#include <sard/detail/rule/grid_rule.hpp>
#include <sard/detail/transform/exponential_weight.hpp>

namespace sard::detail {

template <class Value>
class interpolation
{
    using Real = real_of<Value>;

public:
    template <class Nodes, class Samples>
    interpolation(const Nodes& x, const Samples& y, const space<Real>& s,
                  const order_argument& order)
    {
        sample_reader<Nodes> nodes(x);
        sample_reader<Samples> samples(y);
        require_one_sample_per_node(samples.size(), nodes.size());
        if (samples.size() < 2)
            reject("The number of samples is {}, but an interpolant needs at least 2.",
                   samples.size());
        shape(axis_.read(nodes), samples, s, order);
        totals_.resize((samples_.size() - 1) / stride + 1);
        for (std::size_t k = 1; k < totals_.size(); ++k)
            totals_[k] = go_on(totals_[k - 1], (k - 1) * stride, k * stride);
    }

    template <class T>
    Value value(const T& t) const
    {
        return at(axis_.find(t)).value;
    }

    template <class T0, class T1>
    Value integral(const T0& t0, const T1& t1) const
    {
        const point from = at(axis_.find(t0));
        const point to = at(axis_.find(t1));
        const Value area = total_at(to.node).since(total_at(from.node)) + (to.offset - from.offset);
        return axis_.rising() ? area : Value(-area);
    }

    template <class S>
    auto laplace(const S& s) const
    {
        laplace_of_parts<Value, S> sum(exponential_weight<Value, S>::checked_s(s), direction(),
                                       common_step_);
        sum.add(pieces(), 0, samples_.size() - 1,
                [this](std::size_t node) { return axis_.offset(node); });
        return sum.value(axis_.origin().value());
    }

    template <class K>
    auto convolution(const K& k) const
    {
        convolution_of_parts<Value, K> sums(exponential_weight<Value, K>::checked_k(k), direction(),
                                            common_step_, samples_.size());
        sums.add(pieces(), 0, samples_.size() - 1);
        return std::move(sums).values();
    }

private:
    using Work = local_work<Real>;

    /// A total at every node would be a fifth of all the memory.
    static constexpr std::size_t stride = 4;

    template <class Reader>
    void shape(const grid<Real>& g, Reader& samples, const space<Real>& s,
               const order_argument& order)
    {
        samples_ = detail::read_all<Value>(samples);
        common_step_ = convert<Work>(g.common_step);
        const auto through = [&](const std::vector<Real>& part) {
            return grid_spline<Real>(
                g, [this](std::size_t node) { return axis_.origin().x_at(axis_.offset(node)); }, s,
                order, part.data());
        };
        if constexpr (is_real<Value>)
            real_part_ = through(samples_);
        else
        {
            real_part_ = through(detail::parts_of(samples_.data(), g.size(), 0));
            imaginary_part_ = through(detail::parts_of(samples_.data(), g.size(), 1));
        }
    }

    compensated_total<Value> go_on(compensated_total<Value> total, std::size_t from,
                                   std::size_t to) const
    {
        for (std::size_t i = from; i < to; ++i)
            total.add(from_parts<Value>(real_part_->area(i),
                                        imaginary_part_ ? imaginary_part_->area(i) : Real(0)));
        return total;
    }

    compensated_total<Value> total_at(std::size_t node) const
    {
        return go_on(totals_[node / stride], node / stride * stride, node);
    }

    Work direction() const { return axis_.rising() ? 1 : -1; }

    pieces_of_parts<Work> pieces() const
    {
        return {&real_part_->pieces(), imaginary_part_ ? &imaginary_part_->pieces() : nullptr};
    }

    struct point
    {
        Value value;
        /// A node beside the point, and the integral from there to the point.
        std::size_t node;
        Value offset;
    };

    point at(const place<Real>& p) const
    {
        const auto& [i, before, after] = p;
        if (before == 0)
            return {samples_[i], i, Value(0)};
        // So close to a node, u differs from the sample by far less than rounding, and the tiny
        // step could underflow.
        const Real negligible = epsilon<Real>() * epsilon<Real>();
        if (before < negligible * after)
            return {samples_[i], i, Value(samples_[i] * before)};
        if (after <= negligible * before)
            return {samples_[i + 1], i + 1, Value(-samples_[i + 1] * after)};

        const std::array<Real, 3> re = real_part_->at(i, before, after);
        const auto im = imaginary_part_ ? imaginary_part_->at(i, before, after) : re;
        if (before < after)
            return {from_parts<Value>(re[0], im[0]), i, from_parts<Value>(re[1], im[1])};
        return {from_parts<Value>(re[0], im[0]), i + 1, Value(-from_parts<Value>(re[2], im[2]))};
    }

    axis<Real> axis_;
    std::vector<Value> samples_;
    std::unique_ptr<const spline<Real>> real_part_;
    std::unique_ptr<const spline<Real>> imaginary_part_;
    Work common_step_ = 0;
    /// At every `stride`th node.
    std::vector<compensated_total<Value>> totals_;
};

} // namespace sard::detail

#endif
