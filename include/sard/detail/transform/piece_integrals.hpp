// The exact integrals of polynomial pieces against an exponential.

#ifndef SARD_DETAIL_TRANSFORM_PIECE_INTEGRALS_HPP
#define SARD_DETAIL_TRANSFORM_PIECE_INTEGRALS_HPP

#include <sard/detail/core/errors.hpp>
#include <sard/detail/core/phi_functions.hpp>
#include <sard/detail/pieces/piecewise.hpp>

namespace sard::detail {

/// The weight is 1 at one end of each piece, and exp(-rate * distance) away from it. `Number` is
/// `Work` or a complex number of it.
template <class Number>
class piece_integrals
{
    using Work = real_of<Number>;
    static constexpr std::size_t terms = interpolant_degree + 1;
    using phi_type = phi_functions<Work, terms>;

public:
    /// The most pieces in one call of `find`.
    static constexpr std::size_t batch = 64;

    /// `common_step` is that of the grid, or 0 if its steps differ.
    piece_integrals(const Number& rate, bool is_from_start, const Work& common_step)
        : rate_(rate), is_from_start_(is_from_start), common_step_(common_step)
    {
        if (common_step > 0)
            common_ = weights_for(common_step);
    }

    /// Fills the arrays below for `count` pieces from `first` on. The areas are those of `p.y`,
    /// times `factor`.
    void find(const piecewise<Work>& p, std::size_t first, std::size_t count, const Work& factor)
    {
        if (common_step_ > 0 && p.starts.empty())
        {
            // A copy, which the compiler knows that no store can change.
            const weights common = common_;
            for (std::size_t i = 0; i < count; ++i)
                area[i] = common.apply(p, first + i) * factor;
            std::fill_n(decay.begin(), count, common_.decay);
            std::fill_n(change.begin(), count, common_.change);
        }
        else
            for (std::size_t i = 0; i < count; i += lanes)
                find_uneven(p, first, i, (std::min)(lanes, count - i), factor);
        // Rounding, or a dip too small to have been seen.
        if constexpr (is_real<Number>)
            if (const auto sign = Work(p.sign); sign != 0)
                for (std::size_t i = 0; i < count; ++i)
                    area[i] = area[i] * sign < 0 ? Work(0) : area[i];
    }

    /// `value` times a decay that is too small for the type.
    Number faded(const Number& value, const Work& step) const
    {
        const Number half = exp_of(Number(rate_ * Work(-step / 2)));
        return times(times(value, half), half);
    }

    std::array<Number, batch> area;
    /// The weight at the other end of the piece, and that less 1.
    std::array<Number, batch> decay;
    std::array<Number, batch> change;

private:
    static constexpr std::size_t lanes = 8;

    /// What multiplies the two ends and the bend of a piece.
    struct weights
    {
        Number apply(const piecewise<Work>& p, std::size_t i) const
        {
            // Two sums, which the processor forms side by side.
            const Work* const y = &p.y[i];
            const Work* const own = p.bends[i].data();
            std::array<Number, 2> sums{ends[0] * y[0], ends[1] * y[1]};
            for (std::size_t j = 0; j < bend.size(); j += 2)
                for (std::size_t k = 0; k < 2; ++k)
                    sums[k] += bend[j + k] * own[j + k];
            return sums[0] + sums[1];
        }

        std::array<Number, 2> ends;
        std::array<Number, terms - 2> bend;
        Number decay;
        Number change;
    };

    weights weights_for(const Work& step) const
    {
        using std::sqrt;
        const Number z = rate_ * step;
        // Beyond this, the weight of a slope would underflow.
        static const Work steepest = sqrt(boost::math::tools::max_value<Work>());
        if (!(detail::rough_size(z) <= steepest))
            reject("The rate times a step is {}, but must be below {}.", detail::rough_size(z),
                   steepest);
        const Number fall = exp_of(Number(-z));
        // From the start, the moments are those from the end for -rate, times the decay.
        std::array<Number, terms + 1> moments;
        if (!is_from_start_)
            moments = phi_(Number(-z));
        else if (detail::rough_size(z) >= phi_type::large)
            moments = phi_.upward(z, Number(1), fall);
        else
        {
            moments = phi_(z);
            for (Number& each : moments)
                each = times(each, fall);
        }
        Work factor = step;
        for (std::size_t k = 1; k <= terms; factor *= Work(int(k++)))
            moments[k] *= factor;
        weights found{{moments[1] - moments[2], moments[2]}, {}, fall, -times(rate_, moments[1])};
        for (std::size_t j = 0; j < found.bend.size(); ++j)
            found.bend[j] = moments[j + 3] - moments[j + 2];
        return found;
    }

    /// Short pieces go side by side, since the series of one would wait for each of its terms.
    void find_uneven(const piecewise<Work>& p, std::size_t first, std::size_t from,
                     std::size_t count, const Work& factor)
    {
        const Work* const steps = &p.steps[first + from];
        const Work size = detail::rough_size(rate_) * *std::max_element(steps, steps + count);
        if (count < lanes || !(size < phi_type::large))
        {
            for (std::size_t i = from; i < from + count; ++i)
            {
                const weights own = weights_for(p.steps[first + i]);
                area[i] = own.apply(p, first + i) * factor;
                decay[i] = own.decay;
                change[i] = own.change;
            }
            return;
        }
        using row = std::array<Number, lanes>;
        row z;
        for (std::size_t lane = 0; lane < lanes; ++lane)
            z[lane] = rate_ * (is_from_start_ ? steps[lane] : Work(-steps[lane]));
        std::array<row, terms + 1> phi;
        phi_.downward(z, size, [&](std::size_t k, const row& values) { phi[k] = values; });
        // Each power of the polynomial, as the bend and the ends give it, meets its own moment.
        std::array<Work, terms> factorials;
        factorials[0] = 1;
        for (std::size_t k = 1; k < terms; ++k)
            factorials[k] = factorials[k - 1] * Work(int(k));
        for (std::size_t lane = 0; lane < lanes; ++lane)
        {
            const std::size_t i = from + lane;
            const Work* const y = &p.y[first + i];
            const auto& bend = p.bends[first + i];
            Number sum = phi[1][lane] * y[0] + phi[2][lane] * Work(y[1] - y[0] - bend[0]) +
                         phi[terms][lane] * Work(bend.back() * factorials.back());
            for (std::size_t k = 2; k + 1 < terms; ++k)
                sum += phi[k + 1][lane] * Work((bend[k - 2] - bend[k - 1]) * factorials[k]);
            // The reciprocal of a number near 1.
            decay[i] = is_from_start_ ? phi_type::reciprocal(phi[0][lane]) : phi[0][lane];
            change[i] = times(z[lane], phi[1][lane]);
            if (is_from_start_)
            {
                sum = times(sum, decay[i]);
                change[i] = -times(change[i], decay[i]);
            }
            area[i] = sum * Work(steps[lane] * factor);
        }
    }

    const phi_type& phi_ = phi_type::instance();
    Number rate_;
    bool is_from_start_;
    Work common_step_;
    weights common_{};
};

} // namespace sard::detail

#endif
