// The one place where results are chosen between, for ends, intervals, runs and tails alike.

#ifndef SARD_SRC_ESTIMATE_CHOICE_HPP
#define SARD_SRC_ESTIMATE_CHOICE_HPP

#include "../record/record.hpp"

namespace sard::detail::fit {

/// Starts from a safe rule's result, and lets models improve on it one after another.
///
/// Each may have a `least_error` for what no sample shows. Predicting the samples better cannot
/// rule that out, so it has no say in the choice, but the result's error is never below it.
class choice
{
public:
    explicit choice(const bounded_area& safe, double least_error = 0)
        : safe_{safe.area, std::max(safe.error, least_error)}, result_(safe),
          least_error_(least_error)
    {}

    bounded_area result() const { return {result_.area, std::max(result_.error, least_error_)}; }

    /// The result's area is the sum of these shares of the areas that it was given. The models are
    /// counted in the order of their offers.
    double share_of_safe() const { return shares_[0]; }
    double share_of_model(std::size_t k) const { return shares_.at(k + 1); }

    /// Moves the result towards a model with a smaller error, but never beyond the safe rule's
    /// error. If the two contradict each other, the new error covers both. The model's error
    /// counts `handicap` times in the comparison. Returns whether the result is now mostly its own.
    bool offer(const bounded_area& model, double handicap = 1, double least_error = 0)
    {
        double& own = shares_.at(++offers_);
        const double ratio = handicap * model.error / result_.error;
        if (!(ratio < 1) || !std::isfinite(model.area))
            return false;
        const double share = std::min(1.0, (1 - ratio) / (1 - clear_win));
        const double allowed =
            std::clamp(model.area, safe_.area - safe_.error, safe_.area + safe_.error);
        const double area = share * allowed + (1 - share) * result_.area;
        for (double& each : shares_)
            each *= 1 - share;
        own = allowed == model.area ? share
                                    : share * (allowed - safe_.area) / (model.area - safe_.area);
        shares_[0] += share - own;
        const auto covering = [](const bounded_area& other, double from) {
            return std::abs(other.area - from) + other.error;
        };
        const bool agree = std::abs(model.area - result_.area) <= model.error + result_.error;
        result_ = {area, agree ? share * covering(model, allowed) + (1 - share) * result_.error
                               : std::max(covering(model, area), covering(result_, area))};
        least_error_ = share * least_error + (1 - share) * least_error_;
        return share > 0.5;
    }

private:
    /// A model with at most this share of the error so far is taken whole. Closer ones are blended,
    /// since noise alone moves such errors by a factor of two, and would make the result jump.
    static constexpr double clear_win = 1.0 / 3;

    /// A tail has this many models.
    static constexpr std::size_t most_offers = 8;

    bounded_area safe_;
    bounded_area result_;
    double least_error_;
    std::array<double, most_offers + 1> shares_{1};
    std::size_t offers_ = 0;
};

} // namespace sard::detail::fit

#endif
