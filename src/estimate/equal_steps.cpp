// Equal steps. The safe rule is the trapezoid sum, which models may correct at each end. The error
// is that of the two ends, plus the roughness between them.

#include "../record/roughness.hpp"
#include "choice.hpp"
#include "corrections.hpp"
#include "end_models.hpp"

#include <array>
#include <numeric>

namespace sard::detail::fit {

namespace {

/// The nodes at each end whose roughness is found one by one.
constexpr std::size_t edge = 64;

/// The windows for exponentials. The first holds several ringing modes, and the second stays clear
/// of a kink further in.
constexpr std::size_t long_window = 34;
constexpr std::size_t short_window = 14;

/// The correction is under half of the first change in the samples. If that vanishes at a turning
/// point, it is under a quarter of the second, for waves of 2.5 samples a period or more.
bounded_area without_correction(const double* y)
{
    return {0, std::max(std::abs(y[1] - y[0]), std::abs(y[2] - y[1]) / 4)};
}

class corrected_end
{
public:
    corrected_end(const record& r, double enough, double negligible)
    {
        const std::size_t owned = std::min(edge, (r.size + 1) / 2);
        const std::size_t size = std::min(r.size, owned + roughness_reach);
        end_ = {y_.data(), size, std::min(size, long_window), owned, r.epsilon, negligible};
        r.read_samples(0, size, y_.data());
        roughness_.fill(infinity);

        choice chosen(without_correction(y_.data()));
        const auto offer = [&](end_model& model) {
            if (chosen.result().error <= enough)
                return;
            const std::optional<end_fit> fit = model(end_, chosen.result().error);
            if (fit)
                take_note(*fit, chosen.offer(*fit));
        };
        offer(by_polynomial);
        offer(by_exponentials);
        if (size > short_window)
        {
            end_.window = short_window;
            offer(by_exponentials);
        }
        offer(by_mirror);
        found_ = chosen.result();
    }

    corrected_end(const corrected_end&) = delete;

    const record_end& samples() const { return end_; }
    const bounded_area& found() const { return found_; }

    /// What any model predicts is not rough, but only the chosen one answers for its reach.
    void take_note(const end_fit& fit, bool is_chosen)
    {
        reach_ = is_chosen ? std::max<std::size_t>(1, fit.reach) : reach_;
        for (std::size_t i = 0; i < fit.roughness.size(); ++i)
            roughness_[i] = std::min(roughness_[i], fit.roughness[i]);
    }

    double squared_roughness() const
    {
        std::array<double, edge> left = roughness_;
        std::fill_n(left.begin(), reach_, 0.0);
        lower_by_differences(end_.y, 0, end_.owned, end_.size - end_.owned, end_.negligible,
                             left.data());
        return std::accumulate(left.data(), left.data() + end_.owned, 0.0);
    }

private:
    std::array<double, edge + roughness_reach> y_{};
    record_end end_{};
    bounded_area found_;
    std::size_t reach_ = 1;
    std::array<double, edge> roughness_{};
};

/// Over a whole period the two corrections cancel, however little is known of either.
bounded_area join_ends(corrected_end& left, corrected_end& right, double enough)
{
    choice both({left.found().area + right.found().area, left.found().error + right.found().error});
    const double jump = std::abs(left.samples().y[0] - right.samples().y[0]);
    if (jump > std::max(enough, both.result().error))
        return both.result();
    const end_fit before = by_continuation(left.samples(), right.samples());
    const end_fit after = by_continuation(right.samples(), left.samples());
    // This model is the trapezoid rule itself, so it has the benefit of a close call. Without that,
    // a coarse period got two corrections that were each plausible and did not cancel.
    constexpr double handicap = 0.5;
    const bool is_chosen = both.offer({0, std::max(before.error, after.error)}, handicap);
    left.take_note(before, is_chosen);
    right.take_note(after, is_chosen);
    return both.result();
}

} // namespace

equal_correction correct_equal(const record& r, double step, double enough)
{
    const double half_enough = enough / step / 2;
    const double negligible = square(half_enough / deviations) / double(r.size);
    corrected_end left(r, half_enough / 2, negligible);
    corrected_end right(r.mirrored(), half_enough / 2, negligible);
    const bounded_area ends = join_ends(left, right, half_enough);

    double squares = left.squared_roughness() + right.squared_roughness();
    if (r.size > 2 * edge)
        squares += roughness_in_bulk(r, edge, r.size - edge, negligible);
    const double roughness = deviations * std::sqrt(squares);
    const double repeated = repeated_roughness(r, negligible);
    return {{ends.area * step, (ends.error + std::max(roughness, repeated)) * step},
            roughness * step,
            repeated * step};
}

} // namespace sard::detail::fit
