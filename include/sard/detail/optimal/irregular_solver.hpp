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
#include <sard/detail/optimal/local_basis.hpp>

namespace sard::detail {

/// Builds G and b in one sweep, and solves for the multiples c.
template <class Scalar, class Order>
class irregular_system
{
    using Work = work_of<Scalar>;
    using basis_type = local_basis<Scalar, Order>;

public:
    /// `steps` must outlive the system.
    irregular_system(const std::vector<Scalar>& rates, Order order, const std::vector<Work>& steps)
        : steps_(steps), propagator_(rates, order, *std::max_element(steps.begin(), steps.end())),
          gram_(order, std::vector<Scalar>(spline_count() * order, Scalar(0))),
          differences_(spline_count() * (order + 1), Scalar(0)),
          multiples_(spline_count(), Scalar(0)), local_weights_(steps.size() + 1, Scalar(0))
    {
        auto state = workspace<Scalar>(order);
        auto weighted = workspace<Scalar>(order);
        sweep([&](const basis_type& basis, std::size_t local, std::size_t i) {
            const std::size_t n = basis.width();
            sum_local_errors(basis, local, state.data());
            basis.add_weights(local, state.data(), &local_weights_[i]);
            for_each_spline(i, [&](auto offset) {
                const std::size_t j = i - offset;
                const Scalar* piece = basis.spline(local - offset, offset);
                basis.add_weights(local, piece, &differences_[j * n + offset]);
                basis.apply_mass(local, piece, weighted.data());
                multiples_[j] += inner(state.data(), weighted.data(), n);
                Scalar* row = gram_.row(j);
                for (std::size_t other = offset; other + 1 < n; ++other)
                    if (other <= i)
                        row[other - offset] += inner(basis.spline(local - other, other) + 1,
                                                     weighted.data() + 1, n - 1);
            });
            if (i + 2 >= n)
                if (const std::size_t complete = i + 2 - n; complete < spline_count())
                    gram_.factor_row(complete);
        });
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
            sum_local_errors(basis, local, state.data());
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

    // Passes, for each B-spline that covers interval i, the number of its piece there.
    template <class Visit>
    void for_each_spline(std::size_t i, const Visit& visit) const
    {
        for_each_below(propagator_.order(), [&](auto offset) {
            if (offset <= i && i - offset < spline_count())
                visit(offset);
        });
    }

    void subtract_splines(const basis_type& basis, std::size_t local, std::size_t i,
                          const std::vector<Scalar>& multiples, Scalar* state) const
    {
        for_each_spline(i, [&](auto offset) {
            for (std::size_t l = 1; l < basis.width(); ++l)
                state[l] -= multiples[i - offset] * basis.spline(local - offset, offset)[l];
        });
    }

    static void sum_local_errors(const basis_type& basis, std::size_t local, Scalar* state)
    {
        std::fill_n(state, basis.width(), Scalar(0));
        const std::size_t span = basis.error_span();
        const std::size_t end = std::min(local + span, basis.intervals());
        for (std::size_t i = difference_or_zero(local + 1, span); i < end; ++i)
        {
            const std::size_t start = basis.error_start(i);
            if (start <= local && local - start < span)
                for (std::size_t l = 0; l < basis.width(); ++l)
                    state[l] += basis.error(i, local - start)[l];
        }
    }

    const std::vector<Work>& steps_;
    propagator<Scalar, Order> propagator_;
    band_matrix<Scalar, Order> gram_;
    /// The m + 1 weights of each divided difference.
    std::vector<Scalar> differences_;
    /// b until the system is solved, then c.
    std::vector<Scalar> multiples_;
    /// The weights of the local rules' error, which subtracts the rule.
    std::vector<Scalar> local_weights_;
};

} // namespace sard::detail

#endif
