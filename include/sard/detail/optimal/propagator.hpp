// How a Peano kernel changes across one interval. Read this header first.
//
// Let L = (D + r_1)...(D + r_m). A functional F that vanishes wherever Lf = 0, such as the error of
// an exact rule, can be written F(f) = integral of K Lf. K is its Peano kernel, and the norm
// of K is the norm of the error functional in Section 2 of the paper (see <sard/paper.hpp>).
// Between nodes, K is a sum of the exponentials of L, so a few numbers fix it.
//
// Those numbers are its state (u_0, ..., u_m) at the right end of the interval. u_l is the kernel
// that F would have if L had only its first l factors. With s the distance from the right end,
//
//     u_l' = u_(l-1) - r_l u_l  for l = 1 to m,  and  K = u_m.
//
// The constant u_0 is 1 where F integrates f, and 0 elsewhere. A weight on a node is a jump of u_1,
// and the other components are continuous. In matrix form u' = A u, so a step h multiplies the
// state by E = exp(A h).

#ifndef SARD_DETAIL_OPTIMAL_PROPAGATOR_HPP
#define SARD_DETAIL_OPTIMAL_PROPAGATOR_HPP

#include <sard/detail/core/scalar.hpp>
#include <sard/detail/optimal/lane_pair.hpp>

namespace sard::detail {

/// Gives, for a step h, two square matrices of size m + 1, stored by rows: the lower triangular
/// transition E from the right end's state to the left end's, and the mass M with which u'Mv is the
/// integral of two kernels' product. A Taylor series serves while rate * h is small and repeated
/// doubling beyond, so no rate or difference of rates is ever a divisor.
template <class Scalar, class Order>
class propagator
{
    using Work = work_of<Scalar>;

public:
    propagator(const std::vector<Scalar>& rates, Order order, const Work& longest_step)
        : order_(order), rates_(1, Scalar(0))
    {
        rates_.insert(rates_.end(), rates.begin(), rates.end());
        for (std::size_t l = 0; l < rates_.size(); ++l)
        {
            fastest_ = (std::max)(fastest_, rough_size(rates_[l]));
            if (rates_[l] != Scalar(0))
                rated_ = l + 1;
        }

        const Work reach = (std::min)(Work(2 * fastest_ * longest_step), Work(1));
        for (Work term = reach; term > epsilon<Work>() / 4; term *= reach / Work(terms_))
            ++terms_;
        expand();
    }

    Order order() const { return order_; }

    /// Writes E, and M directly after it.
    void evaluate(const Work& step, Scalar* out) const
    {
        std::size_t doublings = 0;
        Work h = step;
        for (; is_too_long(h); h /= 2)
            ++doublings;
        sum_series(h, out);
        if (doublings == 0)
            return;
        std::vector<Scalar> scratch(area());
        for (; doublings > 0; --doublings)
        {
            h *= 2;
            double_step(h, out, out + area(), scratch.data());
        }
    }

    /// The same for a step in each lane.
    template <class Value>
    void evaluate(const Value& steps, Value* out) const
    {
        using Lanes = lane_traits<Value>;
        bool needs_doubling = false;
        for (std::size_t k = 0; k < Lanes::count; ++k)
            needs_doubling = needs_doubling || is_too_long(Lanes::get(steps, k));
        if (!needs_doubling)
            return sum_series(steps, out);
        std::vector<Scalar> alone(2 * area());
        for (std::size_t k = 0; k < Lanes::count; ++k)
        {
            evaluate(Lanes::get(steps, k), alone.data());
            for (std::size_t i = 0; i < alone.size(); ++i)
                Lanes::set(out[i], k, alone[i]);
        }
    }

private:
    // M holds sums of two rates, and its series alternates: up to 1 it cancels no digit.
    bool is_too_long(const Work& step) const { return 2 * fastest_ * step > 1; }

    std::size_t width() const { return order_ + 1; }
    std::size_t area() const { return width() * width(); }

    // Term p of an entry multiplies (fastest * h)^p and the entry's own leading power of h. The
    // terms follow from E' = AE and M' = A'M + MA + e_m e_m'. Only lower triangles are stored.
    void expand()
    {
        const std::size_t m = order_;
        const std::size_t n = width();
        std::vector<Scalar> rate(rates_);
        if (fastest_ > 0)
            for (Scalar& r : rate)
                r /= fastest_;
        std::vector<Work> reciprocal(2 * n + terms_, Work(1));
        for (std::size_t i = 2; i < reciprocal.size(); ++i)
            reciprocal[i] /= Work(i);

        series_.resize(2 * triangle() * terms_);
        for (std::size_t p = 0; p < terms_; ++p)
        {
            Scalar* e = &series_[2 * triangle() * p];
            Scalar* mass = e + triangle();
            const Scalar* e_before = p > 0 ? e - 2 * triangle() : nullptr;
            const std::size_t columns = p > 0 ? rated_ : n;
            for (std::size_t a = 0; a < n; ++a)
                for (std::size_t b = 0; b <= a && b < columns; ++b)
                {
                    Scalar slope = a > b ? e[at(a - 1, b)] : Scalar(p == 0 ? 1 : 0);
                    if (p > 0)
                        slope -= rate[a] * e_before[at(a, b)];
                    e[at(a, b)] = slope * reciprocal[a - b + p];
                }
            for (std::size_t a = n; a-- > 0;)
                for (std::size_t b = (std::min)(a + 1, columns); b-- > 0;)
                {
                    Scalar slope = a < m ? mass[at(a + 1, b)] : Scalar(b == m && p == 0 ? 1 : 0);
                    if (b < m)
                        slope += mass[b < a ? at(a, b + 1) : at(a + 1, b)];
                    if (p > 0)
                        slope -= (rate[a] + rate[b]) * e_before[triangle() + at(a, b)];
                    mass[at(a, b)] = slope * reciprocal[2 * m + 1 - a - b + p];
                }
        }
    }

    template <class Value>
    void sum_series(const work_of<Value>& h, Value* out) const
    {
        const std::size_t n = width();
        const work_of<Value> x = fastest_ * h;
        auto powers = workspace<work_of<Value>>(order_);
        powers[0] = 1;
        for (std::size_t i = 1; i < 2 * n; ++i)
            powers[i] = powers[i - 1] * h;
        Value* mass = out + area();
        const auto write = [&](std::size_t a, std::size_t b) {
            std::size_t p = b < rated_ ? terms_ - 1 : 0;
            const Scalar* term = &series_[2 * triangle() * p + at(a, b)];
            Value e_sum = term[0];
            Value mass_sum = term[triangle()];
            for (; p > 0; --p)
            {
                term -= 2 * triangle();
                e_sum = e_sum * x + term[0];
                mass_sum = mass_sum * x + term[triangle()];
            }
            out[a * n + b] = e_sum * powers[a - b];
            mass[b * n + a] = mass[a * n + b] = mass_sum * powers[2 * n - 1 - a - b];
        };
        for_each_below(order_, [&](auto b) {
            for (std::size_t a = b; a < n; ++a)
                write(a, b);
        });
        write(order_, order_);
    }

    // M(2h) = M + E'ME and E(2h) = EE. For real rates every term is positive.
    void double_step(const Work& new_step, Scalar* e, Scalar* mass, Scalar* scratch) const
    {
        const std::size_t n = width();
        const auto times_e = [&](const Scalar* row, std::size_t stride, std::size_t column,
                                 std::size_t end) {
            Scalar total(0);
            for (std::size_t k = column; k < end; ++k)
                total += row[k * stride] * e[k * n + column];
            return total;
        };
        for (std::size_t a = 0; a < n; ++a)
            for (std::size_t b = 0; b <= a; ++b)
                scratch[a * n + b] = times_e(mass + a * n, 1, b, n);
        for (std::size_t a = 0; a < n; ++a)
            for (std::size_t b = 0; b <= a; ++b)
                mass[b * n + a] = mass[a * n + b] += times_e(scratch + b, n, a, n);

        for (std::size_t a = n; a-- > 0;)
        {
            for (std::size_t b = 0; b < a; ++b)
                e[a * n + b] = times_e(e + a * n, 1, b, a + 1);
            // Squaring would double a slow rate's rounding error at each of a fast rate's
            // doublings.
            if (rates_[a] != Scalar(0))
                e[a * n + a] = scalar_traits<Scalar>::exponential(-rates_[a] * new_step);
        }
    }

    std::size_t triangle() const { return at(width(), 0); }
    static constexpr std::size_t at(std::size_t a, std::size_t b) { return a * (a + 1) / 2 + b; }

    Order order_;
    std::vector<Scalar> rates_;
    Work fastest_ = 0;
    /// The columns up to the last nonzero rate. An entry past them is a plain power of h.
    std::size_t rated_ = 0;
    std::size_t terms_ = 1;
    std::vector<Scalar> series_;
};

} // namespace sard::detail

#endif
