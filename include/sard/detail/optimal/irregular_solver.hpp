// The optimal weights on any nodes, in linear time and memory.
//
// The sum of the local rules of local_basis.hpp is exact on the space; call its Peano kernel K.
// Every other exact rule on these nodes differs from it by divided differences, so its kernel is K
// less a sum of B-splines B_j. Sard's optimal rule has the kernel of least norm in L2, which makes
// this a least-squares problem. The best multiples c solve
//
//     G c = b,  with  G_jk = <B_j, B_k>  and  b_j = <B_j, K>,
//
// and the weights are those of the local rules plus c_j times those of divided difference j. G is
// positive definite, and banded because B_j covers only m intervals. The weights are those of the
// paper's system (3.1)-(3.3), which is dense and far worse conditioned.

#ifndef SARD_DETAIL_OPTIMAL_IRREGULAR_SOLVER_HPP
#define SARD_DETAIL_OPTIMAL_IRREGULAR_SOLVER_HPP

#include <sard/detail/optimal/band_matrix.hpp>
#include <sard/detail/optimal/local_equations.hpp>

namespace sard::detail {

/// Builds G and b window by window, and solves for the multiples c.
template <class Scalar, class Order>
class irregular_system
{
    using Work = work_of<Scalar>;
    using Value = typename packed<Scalar>::type;
    using basis_type = local_basis<Scalar, Order>;

public:
    /// `steps` must outlive the system.
    irregular_system(const std::vector<Scalar>& rates, Order order, const std::vector<Work>& steps)
        : steps_(steps), propagator_(rates, order, *std::max_element(steps.begin(), steps.end())),
          gram_(order, std::vector<Scalar>(spline_count() * order, Scalar(0))),
          differences_(spline_count() * (order + 1), Scalar(0)),
          local_weights_(steps.size() + 1, Scalar(0)), multiples_(spline_count(), Scalar(0))
    {
        assemble();
        gram_.solve(multiples_.data(), multiples_.size());
    }

    std::vector<Work> weights() const
    {
        const std::size_t n = propagator_.order() + 1;
        std::vector<Work> result(local_weights_.size());
        for (std::size_t i = 0; i < result.size(); ++i)
        {
            Scalar weight = -local_weights_[i];
            for (std::size_t offset = 0; offset < n; ++offset)
                if (offset <= i && i - offset < multiples_.size())
                    weight += multiples_[i - offset] * differences_[(i - offset) * n + offset];
            result[i] = real_part(weight);
        }
        return result;
    }

    /// The squared norm of the optimal kernel, summed over intervals so that nothing cancels.
    Work squared_norm() const
    {
        auto state = workspace<Scalar>(propagator_.order());
        auto weighted = workspace<Scalar>(propagator_.order());
        Scalar total(0);
        sweep([&](const basis_type& basis, std::size_t local, std::size_t i) {
            basis.sum_errors(local, state.data());
            subtract_splines(basis, local, i, multiples_, state.data());
            basis.apply_mass(local, state.data(), weighted.data());
            total += inner(state.data(), weighted.data(), basis.width());
        });
        return real_part(total);
    }

    /// The states of Lu on each interval, for the interpolant u of `y` with the least norm of Lu.
    std::vector<Scalar> interpolant_states(const std::vector<Work>& y) const
    {
        const std::size_t n = propagator_.order() + 1;
        std::vector<Scalar> negated(spline_count(), Scalar(0));
        for (std::size_t j = 0; j < negated.size(); ++j)
            for (std::size_t offset = 0; offset < n; ++offset)
                negated[j] -= differences_[j * n + offset] * y[j + offset];
        gram_.solve(negated.data(), negated.size());
        std::vector<Scalar> states(steps_.size() * n, Scalar(0));
        sweep([&](const basis_type& basis, std::size_t local, std::size_t i) {
            subtract_splines(basis, local, i, negated, &states[i * n]);
        });
        return states;
    }

    /// Calls `visit(basis, index in the basis, index in the grid)` for each interval in turn. The
    /// basis is rebuilt for each window, and no kernel reaches beyond a margin of m steps.
    template <class Visit>
    void sweep(const Visit& visit) const
    {
        basis_type basis(propagator_);
        for (const window& w : overlapping_windows(steps_.size(), propagator_.order()))
        {
            basis.build(&steps_[w.origin], w.seen());
            for (std::size_t i = w.first; i < w.last; ++i)
                visit(basis, i - w.origin, i);
        }
    }

private:
    std::size_t spline_count() const { return steps_.size() + 1 - propagator_.order(); }

    // Windows that share a pair of lanes must be equally long, so the last reach further back.
    void assemble()
    {
        constexpr std::size_t lanes = lane_traits<Value>::count;
        const std::size_t m = propagator_.order();
        const std::size_t nodes = steps_.size() + 1;
        const std::size_t windows = lanes * (nodes / (lanes * margins_per_window * m) + 1);
        const std::size_t owned = (nodes + windows - 1) / windows;
        std::vector<work_of<Value>> seen((std::min)(owned + 3 * m, steps_.size()));
        const auto origin = [&](std::size_t first) {
            return (std::min)(difference_or_zero(first, m), steps_.size() - seen.size());
        };
        local_equations<Value, Order> equations(propagator_);
        for (std::size_t first = 0; first < nodes; first += lanes * owned)
        {
            for (std::size_t k = 0; k < lanes; ++k)
                for (std::size_t i = 0, from = origin(first + k * owned); i < seen.size(); ++i)
                    lane_traits<work_of<Value>>::set(seen[i], k, steps_[from + i]);
            equations.build(seen);
            for (std::size_t k = 0, own = first; k < lanes; ++k, own += owned)
                for (std::size_t j = own; j < (std::min)(own + owned, nodes); ++j)
                    take_row(j, equations, k, j - origin(own));
        }
    }

    // Node j of the grid is node `local` of the window in lane k.
    void take_row(std::size_t j, const local_equations<Value, Order>& from, std::size_t k,
                  std::size_t local)
    {
        const auto take = [&](const std::vector<Value>& all, std::size_t width, Scalar* row) {
            for (std::size_t i = 0; i < width; ++i)
                row[i] = lane_traits<Value>::get(all[local * width + i], k);
        };
        const std::size_t m = propagator_.order();
        take(from.local_weights(), 1, &local_weights_[j]);
        if (j >= spline_count())
            return;
        take(from.differences(), m + 1, &differences_[j * (m + 1)]);
        take(from.right_side(), 1, &multiples_[j]);
        take(from.gram(), m, gram_.row(j));
        gram_.factor_row(j);
    }

    void subtract_splines(const basis_type& basis, std::size_t local, std::size_t i,
                          const std::vector<Scalar>& multiples, Scalar* state) const
    {
        for (std::size_t offset = 0; offset < propagator_.order(); ++offset)
            if (offset <= i && i - offset < spline_count())
                for (std::size_t l = 1; l < basis.width(); ++l)
                    state[l] -= multiples[i - offset] * basis.spline(local - offset, offset)[l];
    }

    const std::vector<Work>& steps_;
    propagator<Scalar, Order> propagator_;
    band_matrix<Scalar, Order> gram_;
    /// As in `local_equations`.
    std::vector<Scalar> differences_;
    std::vector<Scalar> local_weights_;
    /// b until the system is solved, then c.
    std::vector<Scalar> multiples_;
};

} // namespace sard::detail

#endif
