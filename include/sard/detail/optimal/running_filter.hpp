// The interpolant's integral over each of many equal steps, as a recursive filter.
//
// It takes the three steps of spline_solver.hpp, whose coefficients are the same all along a
// lattice: the divided differences d of the samples; the multiples c from G c = d; and for each
// interval, the local rule plus the integral of its error kernel against Lu = sum of c_j B_j.

#ifndef SARD_DETAIL_OPTIMAL_RUNNING_FILTER_HPP
#define SARD_DETAIL_OPTIMAL_RUNNING_FILTER_HPP

#include <sard/detail/core/kernels.hpp>
#include <sard/detail/optimal/lattice.hpp>
#include <sard/order.hpp>

namespace sard::detail {

/// For steps of 1. The coefficients are found in a working type and applied in `Real`.
template <class Real>
class running_filter
{
public:
    template <class Scalar>
    explicit running_filter(const detail::lattice<Scalar>& lattice)
        : m_(lattice.basis().order()), span_(lattice.basis().error_span())
    {
        // Relative to the Gram diagonal, which a huge rate would otherwise underflow.
        const Scalar diagonal = lattice.gram_row()[0];
        const auto rounded = [](const Scalar& x) { return convert<Real>(real_part(x)); };
        for (const Scalar& weight : lattice.difference())
            difference_.push_back(rounded(weight));
        const std::vector<Scalar>& entries = lattice.gram().entries();
        for (std::size_t k = 0; k < entries.size(); ++k)
            factor_.push_back(rounded(k % m_ == 0 ? Scalar(entries[k] * diagonal) : entries[k]));

        for (std::size_t position = 0; position < span_; ++position)
        {
            std::vector<Scalar> weights(span_ + 1, Scalar(0));
            std::vector<Scalar> couplings(span_ + m_ - 1, Scalar(0));
            for (std::size_t offset = 0; offset < span_; ++offset)
            {
                const Scalar* state = lattice.error(position, offset);
                lattice.basis().add_weights(0, state, &weights[offset]);
                for (std::size_t piece = 0; piece < m_; ++piece)
                    couplings[offset + m_ - 1 - piece] += lattice.pair_with_spline(state, piece);
            }
            for (const Scalar& weight : weights)
                weights_.push_back(rounded(-weight));
            for (const Scalar& coupling : couplings)
                couplings_.push_back(rounded(coupling / diagonal));
        }
    }

    /// Writes to areas[i] the integral from node i to node i + 1 over the step, for i < intervals.
    void apply(const Real* y, std::size_t intervals, Real* areas) const
    {
        if (std::is_floating_point_v<Real> && m_ == default_order)
            apply(y, intervals, areas, fixed<default_order>());
        else
            apply(y, intervals, areas, m_);
    }

private:
    template <class Order>
    void apply(const Real* y, std::size_t intervals, Real* areas, Order m) const
    {
        const band_matrix<Real, Order> gram(m, factor_);
        // An end layer, and the reach of the differences before it and the local rules after.
        const std::size_t margin = gram.rows() + 2 * m;
        std::vector<Real> multiples;
        for (const window& w : overlapping_windows(intervals, margin))
            filter(gram, m, y + w.origin, w, multiples, areas + w.origin);
    }

    template <class Order>
    void filter(const band_matrix<Real, Order>& gram, Order m, const Real* y, const window& w,
                std::vector<Real>& multiples, Real* out) const
    {
        const std::size_t intervals = w.seen();
        const std::size_t last = w.last - w.origin;
        const std::size_t splines = intervals + 1 - m;
        const std::size_t span = std::max<std::size_t>(m - 1, 1);
        // Padded with zeros for the B-splines that would reach beyond an end.
        multiples.clear();
        multiples.resize(splines + 2 * (m - 1));
        convolve(difference_.data(), m + 1, y, splines, multiples.data() + m - 1);
        gram.solve(multiples.data() + m - 1, splines);

        for (std::size_t i = w.first - w.origin; i < last;)
        {
            const std::size_t start = local_stencil_start(i, m - 1, intervals);
            const std::size_t position = i - start;
            const std::size_t run =
                position == (m - 1) / 2 ? (std::min)(last - i, intervals + 1 - span - start) : 1;
            std::fill_n(out + i, run, Real(0));
            convolve(&couplings_[position * (span + m - 1)], span + m - 1, &multiples[start], run,
                     out + i);
            convolve(&weights_[position * (span + 1)], span + 1, &y[start], run, out + i);
            i += run;
        }
    }

    static void convolve(const Real* taps, std::size_t tap_count, const Real* in, std::size_t count,
                         Real* out)
    {
        add_scaled_rows(out, count, in, 1, taps, tap_count);
    }

    std::size_t m_;
    std::size_t span_;
    std::vector<Real> difference_;
    std::vector<Real> factor_;
    std::vector<Real> weights_;
    std::vector<Real> couplings_;
};

} // namespace sard::detail

#endif
