// The term -r x that the steppers solve exactly, where r is a diagonal or a matrix.

#ifndef SARD_DETAIL_ODEINT_RATES_LINEAR_PART_HPP
#define SARD_DETAIL_ODEINT_RATES_LINEAR_PART_HPP

#include <sard/detail/odeint/rates/diagonal_rates.hpp>
#include <sard/detail/odeint/rates/matrix_rates.hpp>

namespace sard::detail {

/// Whether the library can find a matrix of rates for such a state, and its modes.
template <class State>
inline constexpr bool can_find_rates =
    std::is_floating_point_v<component_of<State>>&& is_one_vector<State>;

/// Solves x' = -r x + g, where g is a polynomial in t / dt with up to `Terms` coefficients.
template <class State, class Algebra, std::size_t Terms>
class linear_part
{
    using Number = component_of<State>;
    using Real = real_of<Number>;
    using diagonal_type = diagonal_rates<State, Algebra, Terms>;
    static_assert(Terms <= most_forcing_terms);

    template <class OfDiagonal>
    struct table : matrix_table<Number>
    {
        OfDiagonal diagonal;
        /// That of the rates for which it was made.
        long version = -1;
    };

public:
    /// The coefficients of a polynomial that is the same for all components.
    using profile = std::array<Real, Terms>;

    /// What `advance` needs for one time in a step.
    using response = table<typename diagonal_type::response>;

    /// What `respond` needs for a g that is one vector times a profile.
    using weight = table<typename diagonal_type::weight>;

    /// Rates that are to be found are 0 until the first `renew`.
    template <class Rate>
    linear_part([[maybe_unused]] const Rate& rate, const Algebra& algebra)
        : diagonal_(algebra), is_automatic_(std::is_base_of_v<automatic_rates_tag, Rate>)
    {
        bool are_finite = true;
        if constexpr (std::is_base_of_v<automatic_rates_tag, Rate>)
            static_assert(
                can_find_rates<State>,
                "sard: stiff_adams and automatic_rates need a state that is a float, double or "
                "long double, or one vector of them. Give a complex number as its two parts.");
        else if constexpr (std::is_base_of_v<rate_matrix_tag, Rate>)
        {
            static_assert(is_one_vector<State>,
                          "sard: a rate_matrix needs a state that is one vector of numbers.");
            are_finite = is_finite(matrix_.emplace(rate).form().fastest());
        }
        else
            are_finite = diagonal_.assign(rate);
        if (!are_finite)
            reject("A rate is infinite or NaN, but must be finite.");
    }

    Algebra& algebra() const { return diagonal_.algebra(); }
    bool is_automatic() const { return is_automatic_; }

    /// Empty for a diagonal.
    const std::optional<matrix_rates<Number>>& matrix() const { return matrix_; }

    /// Checks that the rates fit x, and forgets any that were found.
    void fit_to(const State& x)
    {
        if (is_automatic_)
            matrix_.reset();
        if constexpr (is_one_vector<State>)
            if (matrix_ && matrix_->size() != detail::flat_count(x))
                reject("The matrix of rates has {} rows, but the state has {} components.",
                       matrix_->size(), detail::flat_count(x));
        diagonal_.fit_to(x);
        ++version_;
    }

    /// Takes a matrix that was found, with its form chosen.
    void renew(matrix_rates<Number> matrix)
    {
        matrix_ = std::move(matrix);
        ++version_;
    }

    void use(const modal_form<Real>* modes)
    {
        matrix_->use(modes);
        ++version_;
    }

    /// Gives a response or a weight the shape of the state.
    template <class Table>
    void size(Table& each) const
    {
        diagonal_.size(each.diagonal);
        each.version = -1;
    }

    /// Whether it was made for these rates and this step.
    template <class Table>
    bool is_current(const Table& each, const Real& dt) const
    {
        return each.version == version_ && each.dt == dt;
    }

    /// The largest size of a rate.
    Real fastest() const { return matrix_ ? matrix_->form().fastest() : diagonal_.fastest(); }

    /// Whether a rate or an eigenvalue may be complex.
    bool can_turn() const { return matrix_ ? matrix_->form().can_turn() : !is_real<Number>; }

    /// For the time theta * dt.
    void evaluate(response& r, const Real& theta, const Real& dt) const
    {
        stamp(r, theta, dt);
        if (matrix_)
            matrix_->form().tabulate(r);
        else
            diagonal_.tabulate(r.diagonal, theta, dt);
    }

    /// For a g that is constant over `length`.
    void evaluate(weight& w, const Real& length) const
    {
        stamp(w, 1, length);
        if (matrix_)
            matrix_->form().weigh_constant(w);
        else
            diagonal_.weigh_constant(w.diagonal, length);
    }

    /// For a profile that is 0 from coefficient `terms` on. `Room` is at least `terms`.
    template <std::size_t Room>
    void evaluate(weight& w, const response& r, const profile& shape, std::size_t terms) const
    {
        stamp(w, r.theta, r.dt);
        if (matrix_)
            matrix_->form().weigh(w, r, shape.data(), terms);
        else
            diagonal_.weigh(w.diagonal, r.diagonal, shape, std::make_index_sequence<Room>());
    }

    /// The part of `later` that is over half of `earlier`, by modes where those are known, and
    /// otherwise by components.
    template <class Deriv>
    void keep_lasting(Deriv& out, const Deriv& later, const Deriv& earlier) const
    {
        if (matrix_)
            matrix_->form().keep_lasting(flat_data(later), flat_data(earlier), flat_data(out),
                                         work_);
        else
            diagonal_.keep_lasting(out, later, earlier);
    }

    /// Turns f into g = f + r x.
    template <class Deriv>
    void remove_from(Deriv& f, const State& x) const
    {
        if (matrix_)
            matrix_->form().add_product(flat_data(x), flat_data(f), work_);
        else
            diagonal_.add_product(x, f);
    }

    /// The state at the response's time, where g has the coefficients g[0] to g[Room - 1]. Any
    /// from `terms` on must be 0.
    template <std::size_t Room, class Polynomial>
    void advance(State& out, const State& start, const response& r, const Polynomial& g,
                 std::size_t terms = Room) const
    {
        if (!matrix_)
            return diagonal_.template advance<Room>(out, start, r.diagonal, g);
        std::array<const Number*, Room> coefficients{};
        for (std::size_t k = 0; k < terms; ++k)
            coefficients[k] = flat_data(g[k]);
        matrix_->form().advance(r, flat_data(start), coefficients.data(), terms, flat_data(out),
                                work_);
    }

    /// Replaces x by what a matrix leaves of it at the response's time, where g is 0.
    void decay(State& x, const response& r) const
    {
        matrix_->form().advance(r, flat_data(x), nullptr, 0, flat_data(x), work_);
    }

    /// Sets `out` to where the vector `drive(inputs...)`, taken componentwise, drives x = 0.
    template <class Drive, class... Inputs>
    void respond(State& out, const weight& w, const Drive& drive, const Inputs&... inputs) const
    {
        if (!matrix_)
            return diagonal_.respond(out, w.diagonal, drive, inputs...);
        detail::for_each_component(
            algebra(), [&](auto& x, const auto&... in) { x = Number(drive(in...)); }, out,
            inputs...);
        matrix_->form().respond(w, flat_data(out), work_);
    }

private:
    template <class Table>
    void stamp(Table& each, const Real& theta, const Real& dt) const
    {
        each.theta = theta;
        each.dt = dt;
        each.version = version_;
    }

    diagonal_type diagonal_;
    std::optional<matrix_rates<Number>> matrix_;
    bool is_automatic_;
    long version_ = 0;
    mutable std::vector<Number> work_;
};

} // namespace sard::detail

#endif
