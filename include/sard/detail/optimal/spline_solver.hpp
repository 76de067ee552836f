// The optimal interpolant: the function u through the samples with the least norm of Lu.
//
// Divided difference j of the samples equals <B_j, Lu>, and the least Lu that satisfies all of
// these is a sum of B-splines. So Lu = sum of c_j B_j, where G c is the vector of divided
// differences and G is the matrix of irregular_solver.hpp. G is symmetric, so the integral of u is
// the optimal rule's result: this is what Section 1 of the paper calls the spline method.

#ifndef SARD_DETAIL_OPTIMAL_SPLINE_SOLVER_HPP
#define SARD_DETAIL_OPTIMAL_SPLINE_SOLVER_HPP

#include <sard/detail/optimal/irregular_solver.hpp>

namespace sard::detail {

/// The interpolant at a point inside an interval, and its integrals over the two parts.
template <class Real>
struct spline_point
{
    Real value;
    Real integral_before;
    Real integral_after;
};

/// Any functional that annihilates the space equals the integral of its Peano kernel times Lu. So
/// Lu and a few samples give u at a point, by a divided difference that includes the point, and the
/// integral of u, by a local rule.
template <class Scalar>
class spline_solution
{
    using Work = work_of<Scalar>;
    using basis_type = local_basis<Scalar, std::size_t>;

public:
    spline_solution(const std::vector<Scalar>& rates, std::vector<Work> steps, std::vector<Work> y)
        : steps_(std::move(steps)), y_(std::move(y)),
          propagator_(rates, rates.size(), *std::max_element(steps_.begin(), steps_.end()))
    {
        const irregular_system<Scalar, std::size_t> system(rates, rates.size(), steps_);
        states_ = system.interpolant_states(y_);
        system.sweep([this](const basis_type& basis, std::size_t local, std::size_t i) {
            const std::size_t origin = i - local;
            areas_.push_back(area(basis, local, &states_[origin * basis.width()], &y_[origin]));
        });
    }

    std::size_t order() const { return propagator_.order(); }
    const std::vector<Work>& steps() const { return steps_; }
    const std::vector<Work>& samples() const { return y_; }

    /// The integral over each interval.
    const std::vector<Work>& areas() const { return areas_; }

    /// At the point that splits interval i into the positive lengths `before` and `after`.
    spline_point<Work> at(std::size_t i, const Work& before, const Work& after) const
    {
        const std::size_t m = propagator_.order();
        const std::size_t n = m + 1;
        const std::size_t span = std::max<std::size_t>(m - 1, 1);
        const std::size_t start = local_stencil_start(i, m - 1, steps_.size());
        const std::size_t split = i - start;

        std::vector<Work> steps(&steps_[start], &steps_[start] + span);
        steps[split] = after;
        steps.insert(steps.begin() + std::ptrdiff_t(split), before);
        std::vector<Work> y(&y_[start], &y_[start] + span + 1);
        y.insert(y.begin() + std::ptrdiff_t(split + 1), Work(0));
        basis_type basis(propagator_);
        basis.build(steps.data(), steps.size());

        std::vector<Scalar> states(&states_[start * n], &states_[start * n] + span * n);
        std::vector<Scalar> at_point(n);
        for (std::size_t l = 0; l < n; ++l)
            at_point[l] = inner(basis.transition(split + 1) + l * n, &states[split * n], l + 1);
        states.insert(states.begin() + std::ptrdiff_t(split * n), at_point.begin(), at_point.end());

        std::vector<Scalar> weights(n, Scalar(0));
        const Scalar rest =
            defect(basis, basis.spline(0, 0), 0, m, states.data(), y.data(), weights);
        y[split + 1] = real_part(Scalar(rest / weights[split + 1]));

        // A rule for the longer part would lean on the two nodes that are close together.
        const bool first_is_shorter = before < after;
        const Work shorter =
            area(basis, first_is_shorter ? split : split + 1, states.data(), y.data());
        const Work longer = areas_[i] - shorter;
        return {y[split + 1], first_is_shorter ? shorter : longer,
                first_is_shorter ? longer : shorter};
    }

private:
    // The integral of a kernel times Lu, less its functional's weighted samples. The kernel starts
    // on interval `first`, and its weights are left in `weights`.
    static Scalar defect(const basis_type& basis, const Scalar* kernel, std::size_t first,
                         std::size_t span, const Scalar* states, const Work* y,
                         std::vector<Scalar>& weights)
    {
        const std::size_t n = basis.width();
        std::vector<Scalar> weighted(n);
        Scalar total(0);
        for (std::size_t offset = 0; offset < span; ++offset)
        {
            basis.add_weights(first + offset, kernel + offset * n, &weights[offset]);
            basis.apply_mass(first + offset, kernel + offset * n, weighted.data());
            total += inner(weighted.data(), states + (first + offset) * n, n);
        }
        for (std::size_t offset = 0; offset <= span; ++offset)
            total -= weights[offset] * y[first + offset];
        return total;
    }

    static Work area(const basis_type& basis, std::size_t i, const Scalar* states, const Work* y)
    {
        std::vector<Scalar> weights(basis.width(), Scalar(0));
        return real_part(defect(basis, basis.error(i, 0), basis.error_start(i), basis.error_span(),
                                states, y, weights));
    }

    std::vector<Work> steps_;
    std::vector<Work> y_;
    propagator<Scalar, std::size_t> propagator_;
    std::vector<Scalar> states_;
    std::vector<Work> areas_;
};

} // namespace sard::detail

#endif
