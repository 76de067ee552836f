// The Peano kernels from which every rule is made, on one window of a grid. Each is held as one
// state for each interval of its support; propagator.hpp says what a state is. There are two
// families.
//
// - B-spline j is the kernel of the divided difference on nodes j to j + m that annihilates the
//   space, scaled so that its last weight is 1.
// - Local error i is the kernel of the error of the rule for interval i that interpolates on m
//   nearby nodes.
//
// Both are raised one factor of L at a time, as in Newton's table of divided differences. Write
// B(j, l) and K(i, l) for the kernels that belong to the first l factors, and I for the step that
// solves u_(l+1)' = u_l - r_(l+1) u_(l+1) from the right. I alone leaves a remainder R at the left
// end of the support, which would run on for ever. A B-spline that starts at the same node cancels
// it:
//
//     B(j, l + 1) = I B(j + 1, l) - [R(B(j + 1, l)) exp(-r_(l+1) h_j) / R(B(j, l))] I B(j, l),
//     K(i, l + 1) = I K(i, l)     - [R(K(i, l)) / R(B(j, l))] I B(j, l),
//
// where in the second line j is the first of the l + 1 nodes around interval i. With all rates 0
// the first line is the integral recurrence of ordinary B-splines. L-splines have such local bases
// too: see M. Rogina, "On construction of fourth order Chebyshev splines", Mathematical
// Communications 4 (1999). The recurrence is stable when the rates decay and the fastest comes
// first.

#ifndef SARD_DETAIL_OPTIMAL_LOCAL_BASIS_HPP
#define SARD_DETAIL_OPTIMAL_LOCAL_BASIS_HPP

#include <sard/detail/optimal/propagator.hpp>

namespace sard::detail {

enum class kernel_families
{
    splines,
    both
};

/// Both families on the steps that `build` was last given. `Scalar` may be a `lane_pair`.
template <class Scalar, class Order>
class local_basis
{
public:
    explicit local_basis(const propagator<scalar_in<Scalar>, Order>& across) : propagator_(across)
    {}

    /// Builds the kernels on `intervals` >= max(m - 1, 1) steps.
    void build(const work_of<Scalar>* steps, std::size_t intervals,
               kernel_families families = kernel_families::both)
    {
        intervals_ = intervals;
        matrices_.resize(intervals * 2 * area());
        for (std::size_t i = 0; i < intervals; ++i)
        {
            Scalar* out = &matrices_[i * 2 * area()];
            if (i > 0 && steps[i] == steps[i - 1])
                std::copy_n(out - 2 * area(), 2 * area(), out);
            else
                propagator_.evaluate(steps[i], out);
        }
        splines_.clear();
        splines_.resize((intervals + 1) * kernel_size());
        error_count_ = families == kernel_families::both ? intervals : 0;
        errors_.clear();
        errors_.resize(error_count_ * kernel_size());
        remainders_.assign(intervals + 1, Scalar(1));
        for (std::size_t i = 0; i < error_count_; ++i)
            errors_[i * kernel_size() + (i - error_start(i)) * width()] = Scalar(1);
        for_each_below(order(), [this](auto level) { this->raise(level); });
    }

    Order order() const { return propagator_.order(); }
    std::size_t width() const { return order() + 1; }
    std::size_t intervals() const { return intervals_; }

    /// The state of B-spline j on interval j + offset.
    const Scalar* spline(std::size_t j, std::size_t offset) const
    {
        return &splines_[j * kernel_size() + offset * width()];
    }

    /// The state of local error i on interval error_start(i) + offset.
    const Scalar* error(std::size_t i, std::size_t offset) const
    {
        return &errors_[i * kernel_size() + offset * width()];
    }

    std::size_t error_start(std::size_t i) const
    {
        return local_stencil_start(i, order() - 1, intervals_);
    }
    std::size_t error_span() const { return std::max<std::size_t>(order() - 1, 1); }

    /// Writes the state that the sum of all local errors has on an interval.
    void sum_errors(std::size_t interval, Scalar* state) const
    {
        const std::size_t lead = (order() - 1) / 2;
        const std::size_t first = interval < error_span() ? 0 : interval + 1 - error_span() + lead;
        const std::size_t end =
            interval + error_span() < intervals_ ? interval + lead + 1 : intervals_;
        for (std::size_t l = 0; l < width(); ++l)
            state[l] = error(first, interval - error_start(first))[l];
        for (std::size_t i = first + 1; i < end; ++i)
            for (std::size_t l = 0; l < width(); ++l)
                state[l] += error(i, interval - error_start(i))[l];
    }

    const Scalar* transition(std::size_t interval) const
    {
        return &matrices_[interval * 2 * area()];
    }

    /// Writes M times `state`, whose inner product with another state integrates the two kernels.
    /// Components below `first` are left out of both.
    void apply_mass(std::size_t interval, const Scalar* state, Scalar* out,
                    std::size_t first = 0) const
    {
        const Scalar* mass = transition(interval) + area();
        for (std::size_t a = first; a < width(); ++a)
            out[a] = inner(mass + a * width() + first, state + first, width() - first);
    }

    /// Adds to `weights[0]` and `weights[1]` what a state contributes to its functional's weights
    /// on the two ends of the interval.
    void add_weights(std::size_t interval, const Scalar* state, Scalar* weights) const
    {
        weights[0] -= inner(transition(interval) + width(), state, 2);
        weights[1] += state[1];
    }

private:
    std::size_t area() const { return width() * width(); }
    std::size_t kernel_size() const { return order() * width(); }

    // The step I: fills in component level + 1 from the right, and returns the remainder R.
    template <class Level>
    Scalar integrate(Scalar* states, std::size_t first, std::size_t span, Level level) const
    {
        const std::size_t next = level + 1;
        Scalar value(0);
        for (std::size_t offset = span; offset-- > 0;)
        {
            Scalar* state = states + offset * width();
            const Scalar* row = transition(first + offset) + next * width();
            state[next] = value;
            value = inner(row, state, next) + row[next] * value;
        }
        return value;
    }

    // From `level` factors to one more, by the recurrences above.
    template <class Level>
    void raise(Level level)
    {
        // A B-spline of level 0 is a unit weight: it has no states, and leaves a remainder of 1.
        if (level > 0)
            for (std::size_t j = 0; j + level <= intervals_; ++j)
                remainders_[j] = integrate(&splines_[j * kernel_size()], j, level, level);
        raise_errors(level);
        combine_splines(level);
    }

    template <class Level>
    void raise_errors(Level level)
    {
        const std::size_t next = level + 1;
        for (std::size_t i = 0; i < error_count_; ++i)
        {
            const std::size_t j = local_stencil_start(i, level, intervals_);
            Scalar* states = &errors_[i * kernel_size() + (j - error_start(i)) * width()];
            const std::size_t span = std::max<std::size_t>(level, 1);
            const Scalar multiple = integrate(states, j, span, level) / remainders_[j];
            for (std::size_t offset = 0; offset < level; ++offset)
                for (std::size_t l = 1; l <= next; ++l)
                    states[offset * width() + l] -= multiple * spline(j, offset)[l];
        }
    }

    template <class Level>
    void combine_splines(Level level)
    {
        const std::size_t next = level + 1;
        for (std::size_t j = 0; j + next <= intervals_; ++j)
        {
            Scalar* states = &splines_[j * kernel_size()];
            const Scalar decay = transition(j)[next * width() + next];
            const Scalar multiple = -remainders_[j + 1] * decay / remainders_[j];
            for (std::size_t l = 1; l <= next; ++l)
                states[l] *= multiple;
            states[next] += remainders_[j + 1];
            for (std::size_t offset = 1; offset <= level; ++offset)
                for (std::size_t l = 1; l <= next; ++l)
                    states[offset * width() + l] =
                        spline(j + 1, offset - 1)[l] + multiple * states[offset * width() + l];
        }
    }

    const propagator<scalar_in<Scalar>, Order>& propagator_;
    std::size_t intervals_ = 0;
    std::size_t error_count_ = 0;
    std::vector<Scalar> matrices_;
    std::vector<Scalar> splines_;
    std::vector<Scalar> errors_;
    std::vector<Scalar> remainders_;
};

} // namespace sard::detail

#endif
