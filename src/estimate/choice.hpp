// The one place where results are chosen between, for ends, intervals, runs and tails alike.

#ifndef SARD_SRC_ESTIMATE_CHOICE_HPP
#define SARD_SRC_ESTIMATE_CHOICE_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

/// Starts from a safe rule's result, and lets models improve on it one after another.
class choice
{
public:
    explicit choice(const bounded_area& safe) : safe_(safe), result_(safe) {}

    const bounded_area& result() const { return result_; }

    /// Moves the result towards a model with a smaller error, but never beyond the safe rule's
    /// error. If the two contradict each other, the new error covers both. The model's error
    /// counts `handicap` times in the comparison. Returns whether the result is now mostly its own.
    bool offer(const bounded_area& model, double handicap = 1)
    {
        const double ratio = handicap * model.error / result_.error;
        if (!(ratio < 1) || !std::isfinite(model.area))
            return false;
        const double share = std::min(1.0, (1 - ratio) / (1 - clear_win));
        const double allowed =
            std::clamp(model.area, safe_.area - safe_.error, safe_.area + safe_.error);
        const double area = share * allowed + (1 - share) * result_.area;
        const auto covering = [](const bounded_area& other, double from) {
            return std::abs(other.area - from) + other.error;
        };
        const bool agree = std::abs(model.area - result_.area) <= model.error + result_.error;
        result_ = {area, agree ? share * covering(model, allowed) + (1 - share) * result_.error
                               : std::max(covering(model, area), covering(result_, area))};
        return share > 0.5;
    }

private:
    /// A model with at most this share of the error so far is taken whole. Closer ones are blended,
    /// since noise alone moves such errors by a factor of two, and would make the result jump.
    static constexpr double clear_win = 1.0 / 3;

    bounded_area safe_;
    bounded_area result_;
};

} // namespace sard::detail::fit

#endif
