// Polynomial pieces that follow a function across an interval. Each passes through the function's
// values at Chebyshev's points, and is halved until it is close enough between them.

#ifndef SARD_DETAIL_PIECES_PIECE_FITTER_HPP
#define SARD_DETAIL_PIECES_PIECE_FITTER_HPP

#include <sard/detail/pieces/bent_chord.hpp>

#include <boost/math/constants/constants.hpp>

namespace sard::detail {

template <class Work>
struct piece_trial
{
    /// Of the interval's width.
    Work share;
    bent_chord<Work> curve;
    /// How far it is from the function, and how far the piece was whose half it is.
    Work miss;
    Work parent_miss;
};

template <class Work>
class piece_fitter
{
    static constexpr std::size_t inner = interpolant_degree - 1;

public:
    piece_fitter()
    {
        using std::cos;
        const Work& pi = boost::math::constants::pi<Work>();
        for (std::size_t j = 0; j < inner; ++j)
            nodes_[j] = (1 - cos(Work(pi * int(j + 1) / int(interpolant_degree)))) / 2;
    }

    /// `f(before, after)` is the value at the point that splits the interval into those shares.
    /// `is_close` gets a `piece_trial`, and `take(share, curve)` each piece from left to right.
    template <class Function, class Judge, class Take>
    void cover(const Work& left, const Work& right, const Function& f, const Judge& is_close,
               const Take& take) const
    {
        cover(0, 0, {1, {left, right}, 0, boost::math::tools::max_value<Work>()}, f, is_close,
              take);
    }

private:
    template <class Function, class Judge, class Take>
    void cover(const Work& before, const Work& after, piece_trial<Work> own, const Function& f,
               const Judge& is_close, const Take& take) const
    {
        const auto value = [&](const Work& s) -> Work {
            return f(Work(before + own.share * s), Work(after + own.share * (1 - s)));
        };
        fit(own.curve, value);
        // The middle alone would not see an error that is odd.
        const Work middle = value(Work(0.5));
        own.miss = absolute(Work(middle - own.curve.value(Work(0.5)))) +
                   absolute(Work(value(Work(0.875)) - own.curve.value(Work(0.875))));
        if (is_close(own))
            return take(own.share, own.curve);
        const Work half = own.share / 2;
        cover(before, Work(after + half), {half, {own.curve.left, middle}, 0, own.miss}, f,
              is_close, take);
        cover(Work(before + half), after, {half, {middle, own.curve.right}, 0, own.miss}, f,
              is_close, take);
    }

    /// By Newton's form.
    template <class Function>
    void fit(bent_chord<Work>& curve, const Function& value) const
    {
        std::array<Work, inner> bends;
        for (std::size_t j = 0; j < inner; ++j)
            bends[j] = (curve.left - value(nodes_[j]) + nodes_[j] * (curve.right - curve.left)) /
                       (nodes_[j] * (1 - nodes_[j]));
        for (std::size_t k = 1; k < inner; ++k)
            for (std::size_t j = inner - 1; j >= k; --j)
                bends[j] = (bends[j] - bends[j - 1]) / (nodes_[j] - nodes_[j - k]);
        for (std::size_t j = inner; j-- > 0;)
            curve.nest(bends[j], nodes_[j]);
    }

    std::array<Work, inner> nodes_;
};

} // namespace sard::detail

#endif
