// Corrections to the trapezoid's area that cannot swing, from an interval's two samples and their
// two neighbours. They have no branch, which noise would foil.
//
// The SIMD kernels compile this header too, so all its floating-point work depends on `Lanes`.

#ifndef SARD_DETAIL_SERIES_SAFE_CORRECTION_HPP
#define SARD_DETAIL_SERIES_SAFE_CORRECTION_HPP

namespace sard::detail {

template <class Lanes>
struct safe_correction
{
    using Real = typename Lanes::real;
    using V = typename Lanes::type;

    /// At an end of the grid a sample is its own neighbour.
    V before;
    V left;
    V right;
    V after;
    V step;

    /// The rise over this interval of a monotone cubic's tangent at a node. The chord beyond that
    /// node would rise by `other`, and this interval is `share` of the two.
    V tangent(const V& other, const V& share) const
    {
        // At 3, where the cubic is just monotone, it sags far below a decay that is too steep for
        // the series.
        constexpr int steepest = 2;
        const V own = right - left;
        const V parabola = own + share * (other - own);
        const V high = smaller(own, other) * Real(steepest);
        const V low = larger(own, other) * Real(steepest);
        return larger(smaller(parabola, high), smaller(larger(parabola, low), V{}));
    }

    /// That of the cubic with these tangents, or 0 if it is not finite.
    V of_cubic(const V& at_left, const V& at_right) const
    {
        const V correction = (at_left - at_right) * V(step * Real(Real(1) / 12));
        return correction * Real(0) == V{} ? correction : V{};
    }

    /// Positive unless the four samples are monotone.
    V turn() const
    {
        const V first = left - before;
        const V own = right - left;
        const V last = after - right;
        return smaller(larger(larger(first, last), own), V(-smaller(smaller(first, last), own)));
    }

    /// Among monotone samples, a mean beyond its own two is brought back as far as its doubt goes.
    /// The rest is real: an end interval can hide an extremum. An area keeps the sign of all four.
    V held_back(const V& correction, const V& doubt, const V& trapezoid) const
    {
        const V size = Lanes::size(correction);
        const V between = Lanes::size(V(right - left)) * V(step * Real(Real(1) / 2));
        const V limit = turn() > V{} ? size : larger(between, V(size - doubt));
        const V held = larger(smaller(correction, limit), V(-limit));
        const V lowest = smaller(smaller(before, left), smaller(right, after));
        const V highest = larger(larger(before, left), larger(right, after));
        const V raised = lowest < V{} ? held : larger(held, V(-trapezoid));
        return highest > V{} ? raised : smaller(raised, V(-trapezoid));
    }

private:
    static V larger(const V& a, const V& b) { return a < b ? b : a; }
    static V smaller(const V& a, const V& b) { return b < a ? b : a; }
};

} // namespace sard::detail

#endif
