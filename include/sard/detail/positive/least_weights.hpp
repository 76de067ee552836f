// The least weights on a few nodes that reproduce a functional on a space, and meet inequalities.
//
// The functional E is an integral or a value at a point, less a known rule on the nodes. The
// weights are u_i = sigma_i v_i, for given scales sigma, and |v| is to be least. To reproduce E on
// a function f is one linear condition on v, whose normal is the vector sigma_i f(x_i). If the
// normals q_k are orthonormal, the answer is the sum of E(q_k) q_k, and it can be built one
// condition at a time.
//
// - Polynomials are made orthonormal by Stieltjes's recurrence,
//       b_(k+1) q_(k+1) = (x - a_k) q_k - b_k q_(k-1).
//   It runs on five Gauss points too, so that their integrals come with them.
// - A mode of a named space is made orthogonal to what is there by the Gram-Schmidt process.
// - An inequality that fails is imposed as an equality in the same way. This is the dual active-set
//   method, except that no condition is ever let go. Letting go would seldom raise the degree.

#ifndef SARD_DETAIL_POSITIVE_LEAST_WEIGHTS_HPP
#define SARD_DETAIL_POSITIVE_LEAST_WEIGHTS_HPP

#include <sard/detail/core/kernels.hpp>
#include <sard/detail/positive/mode_basis.hpp>

namespace sard::detail {

template <class Work>
class least_weights
{
public:
    /// Five Gauss points integrate this degree.
    static constexpr std::size_t highest_degree = 9;

    /// `unit` is the length that the modes' rates are per.
    least_weights(std::vector<mode<Work>> modes, Work unit)
        : modes_(std::move(modes)), mode_unit_(std::move(unit))
    {
        using std::sqrt;
        const Work spread = 2 * sqrt(Work(10) / 7);
        const Work tilt = 13 * sqrt(Work(70));
        for (std::size_t g = 0; g < 4; ++g)
        {
            const int outward = g < 2 ? 1 : -1;
            gauss_nodes_[g] = (1 + (g % 2 == 0 ? 1 : -1) * sqrt(5 + outward * spread) / 3) / 2;
            gauss_weights_[g] = (322 - outward * tilt) / 1800;
        }
        gauss_nodes_[4] = Work(1) / 2;
        gauss_weights_[4] = Work(64) / 225;
    }

    const std::vector<mode<Work>>& modes() const { return modes_; }

    /// Places the nodes, with node `origin` at 0. Lengths and weights are then in units of
    /// `length()`. The caller goes on to set `scale(i)` and `known(i)`, which start at 1 and 0.
    void place(const Work* steps, std::size_t intervals, std::size_t origin)
    {
        count_ = intervals + 1;
        padded_ = whole_groups(count_);
        x_.assign(padded_ + kernel_group, Work(0));
        for (std::size_t i = origin; i < intervals; ++i)
            x_[i + 1] = x_[i] + steps[i];
        for (std::size_t i = origin; i-- > 0;)
            x_[i] = x_[i + 1] - steps[i];
        length_ = (std::max)(Work(x_[intervals] - x_[0]), boost::math::tools::min_value<Work>());
        const Work inverse = 1 / length_;
        for (std::size_t i = 0; i < count_; ++i)
            x_[i] *= inverse;
        sigma_.assign(count_, Work(1));
        known_.assign(count_, Work(0));
        normals_.resize((std::max)(normals_.size(), (count_ + 1) * padded_));
        transposed_.resize(normals_.size());
        v_.resize(padded_);
        shares_.resize(padded_);
    }

    const Work& length() const { return length_; }
    const Work& node(std::size_t i) const { return x_[i]; }
    Work& scale(std::size_t i) { return sigma_[i]; }
    Work& known(std::size_t i) { return known_[i]; }

    /// Sets the functional to the integral from 0 to `end`, or the value there, less the known
    /// rule. Prepares the polynomials up to `degree`, which is below the number of nodes.
    void aim_at(const Work& end, bool is_integral, std::size_t degree)
    {
        // The rows hold sigma * f at the nodes, then f at the Gauss points. `factors_` times a row
        // is E(f).
        factors_.assign(x_.size(), Work(0));
        latest_.assign(x_.size(), Work(0));
        earlier_.assign(x_.size(), Work(0));
        for (std::size_t i = 0; i < count_; ++i)
        {
            factors_[i] = -known_[i] / sigma_[i];
            latest_[i] = sigma_[i];
        }
        for (std::size_t g = 0; g < gauss_points; ++g)
        {
            x_[padded_ + g] = is_integral ? Work(end * gauss_nodes_[g]) : end;
            factors_[padded_ + g] = is_integral ? Work(end * gauss_weights_[g]) : gauss_weights_[g];
            latest_[padded_ + g] = 1;
        }
        for (used_ = 0; used_ <= degree;)
            raise_degree();
        tabulate_modes(end, is_integral);
    }

    /// Starts again from the least weights that are exact up to `degree` and on the modes. Returns
    /// false if these nodes allow none. Successive calls must not raise the degree.
    bool reproduce(std::size_t degree)
    {
        std::fill(v_.begin(), v_.end(), Work(0));
        used_ = degree + 1;
        add_scaled_rows(v_.data(), padded_, normals_.data(), padded_, targets_.data(), used_);
        refine(degree);
        bool meets_all = true;
        for (std::size_t r = 0; r < modes_.size(); ++r)
        {
            const Work* const values = &mode_values_[r * padded_];
            const Work miss = mode_targets_[r] - dot(values, v_.data(), padded_);
            // A slow mode is a polynomial to within rounding, and what is left of it is noise.
            const bool is_met = absolute(miss) <= roundings * epsilon<Work>() * mode_sizes_[r];
            std::copy_n(values, padded_, normal(used_));
            meets_all = (impose(is_met ? Work(0) : miss, 0, count_) || is_met) && meets_all;
        }
        return meets_all;
    }

    /// One step of iterative refinement on the polynomials, since Stieltjes's recurrence loses some
    /// orthogonality.
    void refine(std::size_t degree)
    {
        find_shares(v_.data(), 0, count_);
        for (std::size_t k = 0; k <= degree; ++k)
            shares_[k] += targets_[k];
        add_scaled_rows(v_.data(), padded_, normals_.data(), padded_, shares_.data(), degree + 1);
    }

    /// Changes the sum of the weights of the nodes from `first` to `last` - 1 by `change`, and
    /// holds it there. Returns false if the conditions so far have fixed it.
    bool hold(std::size_t first, std::size_t last, const Work& change)
    {
        Work* const q = normal(used_);
        std::fill_n(q, padded_, Work(0));
        std::copy(sigma_.data() + first, sigma_.data() + last, q + first);
        return impose(change, first, last);
    }

    Work weight(std::size_t i) const { return sigma_[i] * v_[i]; }
    Work squared_norm() const { return dot(v_.data(), v_.data(), padded_); }

private:
    static constexpr std::size_t gauss_points = 5;
    /// A sum over a window has about this many terms of its own size.
    static constexpr int roundings = 16;

    Work* normal(std::size_t k) { return &normals_[k * padded_]; }

    // In four sums, which the compiler turns into vectors.
    template <class Term>
    static BOOST_FORCEINLINE Work sum(std::size_t count, const Term& term)
    {
        Work sums[4] = {};
        for (std::size_t i = 0; i < count; i += 4)
            for_each_below(fixed<4>(), [&](std::size_t k) { sums[k] += term(i + k); });
        return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }

    static BOOST_FORCEINLINE Work dot(const Work* a, const Work* b, std::size_t count)
    {
        return sum(count, [=](std::size_t i) -> Work { return a[i] * b[i]; });
    }

    // Makes a condition of the latest polynomial, and finds the next.
    void raise_degree()
    {
        using std::sqrt;
        const Work* const p = latest_.data();
        const Work* const x = x_.data();
        const Work square = dot(p, p, padded_);
        const Work centre =
            sum(padded_, [=](std::size_t i) -> Work { return p[i] * p[i] * x[i]; }) / square;
        const Work inverse = 1 / sqrt(square);
        targets_[used_] = dot(p, factors_.data(), x_.size()) * inverse;
        accept(p, inverse);
        // The polynomials are kept monic, so that the next need not wait for the root.
        const Work link = used_ > 1 ? Work(square / last_square_) : Work(0);
        Work* const next = earlier_.data();
        for (std::size_t i = 0; i < x_.size(); i += 2)
        {
            const Work even = (x[i] - centre) * p[i] - link * next[i];
            const Work odd = (x[i + 1] - centre) * p[i + 1] - link * next[i + 1];
            next[i] = even;
            next[i + 1] = odd;
        }
        latest_.swap(earlier_);
        last_square_ = square;
    }

    void accept(const Work* direction, const Work scale)
    {
        Work* const q = normal(used_);
        Work* const column = &transposed_[used_++];
        for (std::size_t i = 0; i < count_; ++i)
            column[i * padded_] = q[i] = direction[i] * scale;
        std::fill(q + count_, q + padded_, Work(0));
    }

    // Minus the products of the normals with a vector that is 0 outside `first` to `last` - 1.
    void find_shares(const Work* vector, std::size_t first, std::size_t last)
    {
        std::fill_n(shares_.begin(), padded_, Work(0));
        add_scaled_rows(shares_.data(), whole_groups(used_), &transposed_[first * padded_], padded_,
                        vector + first, last - first);
        for (std::size_t k = 0; k < used_; ++k)
            shares_[k] = -shares_[k];
    }

    // Adds the condition whose normal is in the next row, and which misses by `miss`.
    bool impose(const Work& miss, std::size_t first, std::size_t last)
    {
        using std::sqrt;
        if (used_ == count_)
            return false;
        Work* const q = normal(used_);
        const auto orthogonalise = [&](std::size_t from, std::size_t to) {
            find_shares(q, from, to);
            add_scaled_rows(q, padded_, normals_.data(), padded_, shares_.data(), used_);
            return dot(q, q, padded_);
        };
        const Work whole = inner(q + first, q + first, last - first);
        Work left = orthogonalise(first, last);
        // Where most of the vector cancels, a second pass restores the lost digits.
        constexpr int most_cancellation = 64;
        if (left * most_cancellation < whole)
            left = orthogonalise(0, count_);
        const Work noise = roundings * epsilon<Work>();
        if (!(left > noise * noise * whole))
            return false;
        const Work inverse = 1 / sqrt(left);
        const Work distance = miss * inverse;
        accept(q, inverse);
        add_scaled_rows(v_.data(), padded_, q, padded_, &distance, 1);
        return true;
    }

    void tabulate_modes(const Work& end, bool is_integral)
    {
        mode_values_.assign(modes_.size() * padded_, Work(0));
        mode_targets_.clear();
        mode_sizes_.clear();
        for (std::size_t r = 0; r < modes_.size(); ++r)
        {
            mode<Work> own = modes_[r];
            own.rate *= Work(length_ / mode_unit_);
            // The exponential is largest at this end, so it cannot overflow.
            const Work anchor = own.rate.real() < 0 ? x_[count_ - 1] : x_[0];
            Work target = is_integral ? own.integral(end, anchor) : own.value(end, anchor);
            Work size = absolute(target);
            for (std::size_t i = 0; i < count_; ++i)
            {
                const Work value = own.value(x_[i], anchor);
                mode_values_[r * padded_ + i] = sigma_[i] * value;
                target -= known_[i] * value;
                size += absolute(value) * (absolute(known_[i]) + sigma_[i] * sigma_[i]);
            }
            mode_targets_.push_back(target);
            mode_sizes_.push_back(size);
        }
    }

    std::vector<mode<Work>> modes_;
    Work mode_unit_;
    /// On [0, 1].
    std::array<Work, gauss_points> gauss_nodes_;
    std::array<Work, gauss_points> gauss_weights_;

    std::size_t count_ = 0;
    /// Rows are filled up with zeros, so that no loop needs a remainder.
    std::size_t padded_ = 0;
    Work length_ = 0;
    /// The nodes, and then the Gauss points.
    std::vector<Work> x_;
    std::vector<Work> sigma_;
    std::vector<Work> known_;

    std::vector<Work> factors_;
    std::vector<Work> latest_;
    std::vector<Work> earlier_;
    Work last_square_ = 0;
    /// E(q_k) for the polynomials.
    std::array<Work, highest_degree + 1> targets_;
    /// For each mode: its normal, E of it, and the size of the terms in that.
    std::vector<Work> mode_values_;
    std::vector<Work> mode_targets_;
    std::vector<Work> mode_sizes_;

    /// The first `used_` rows are the conditions that hold.
    std::vector<Work> normals_;
    std::vector<Work> transposed_;
    std::size_t used_ = 0;
    std::vector<Work> shares_;
    std::vector<Work> v_;
};

} // namespace sard::detail

#endif
