// Equispaced samples: chooses a model for each end, and adds the roughness between them to the
// error.

#include "../record/roughness.hpp"
#include "corrections.hpp"
#include "end_models.hpp"

#include <array>
#include <numeric>

namespace sard::detail::fit {

namespace {

/// The nodes at each end whose roughness is found one by one.
constexpr std::size_t edge = 64;

/// The error is this many times the root of the summed squares of the roughness. Noise gives the
/// trapezoid sum a standard deviation of that root, and the levels run a little low.
constexpr double deviations = 3.5;

/// The least of many uncertainties is too hopeful by about this factor.
constexpr double hopefulness = 6;

/// One end of a record, with room in front of it for a continuation of the samples.
class record_end
{
public:
    /// It answers for the first `owned` nodes.
    record_end(const record& r, std::size_t owned, double negligible)
        : epsilon_(r.epsilon), negligible_(negligible),
          size_(std::min(r.size, owned + roughness_reach)), owned_(owned)
    {
        r.read_samples(0, size_, y());
        adopt(by_polynomial(y(), size_));
    }

    const end_model& model() const { return model_; }
    double first_sample() const { return room_[roughness_reach]; }

    double squared_roughness() const
    {
        return std::accumulate(level_.begin(), level_.begin() + std::ptrdiff_t(owned_), 0.0);
    }

    void try_exponentials(double enough, double of_use)
    {
        // Gregory's series is within a few times the noise wherever it converges.
        constexpr double near_noise = 4;
        const double to_beat = std::min(model_.uncertainty / 2, of_use);
        enough = std::max(enough, near_noise * usual_roughness());
        // Whoever has a use only for a small error can take more samples of a steep layer.
        const double steepest = of_use < infinity ? 1e-3 : 0;
        end_model rival = by_exponentials(y(), size_, {epsilon_, to_beat, enough, steepest});
        if (rival.uncertainty < to_beat)
            adopt(std::move(rival));
    }

    /// The roughness at this end if the samples went on before it as those of `beyond` run inwards:
    /// a mirror image if that is this end, and the next period if it is the other.
    double joint_with(const record_end& beyond)
    {
        const std::size_t lead = std::min(roughness_reach, beyond.size_ - 1);
        std::reverse_copy(&beyond.room_[roughness_reach + 1],
                          &beyond.room_[roughness_reach + 1] + lead, y() - lead);
        continued_.fill(infinity);
        lower_by_differences(y() - lead, lead, owned_, size_ - owned_, negligible_,
                             continued_.data());
        return std::sqrt(std::max({continued_[0], continued_[1], continued_[2]}));
    }

    /// Takes the last continuation to be true, so that the trapezoid rule needs no correction.
    void drop_correction(double uncertainty)
    {
        model_ = {0, uncertainty, 0, {}};
        for (std::size_t i = 0; i < owned_; ++i)
            level_[i] = std::min(level_[i], continued_[i]);
    }

    /// How far the first samples are from a constant.
    double variation() const
    {
        const auto [low, high] =
            std::minmax_element(&room_[roughness_reach], &room_[roughness_reach + least_even_size]);
        return *high - *low;
    }

private:
    double* y() { return &room_[roughness_reach]; }

    /// The lower quartile over the inner half of the owned nodes, where the differences reach a
    /// high order. It passes over a kink or a peak, but not over noise.
    double usual_roughness() const
    {
        std::vector<double> inner(&level_[owned_ / 2], &level_[owned_ - 1] + 1);
        const auto quartile = inner.begin() + std::ptrdiff_t(inner.size() / 4);
        std::nth_element(inner.begin(), quartile, inner.end());
        return std::sqrt(*quartile);
    }

    void adopt(end_model model)
    {
        model_ = std::move(model);
        level_.fill(infinity);
        std::fill_n(level_.begin(), std::min(std::max<std::size_t>(model_.reach, 1), edge), 0.0);
        lower_by_differences(y(), 0, owned_, size_ - owned_, negligible_, level_.data());
        if (!model_.filter.empty())
            lower_by_filter(model_.filter, y(), size_, owned_, level_.data());
    }

    double epsilon_;
    double negligible_;
    std::size_t size_;
    std::size_t owned_;
    std::array<double, edge + 2 * roughness_reach> room_{};
    std::array<double, edge> level_{};
    std::array<double, edge> continued_{};
    end_model model_;
};

/// The uncertainty of using no correction, given the roughness of a joint. It is infinite if the
/// correction is better.
double uncertainty_without(double correction, double uncertainty, double joint, double variation)
{
    if (joint < uncertainty / 2)
        return joint;
    // A smooth joint, and a correction that may as well be 0.
    constexpr double smooth_share = 1e-3;
    return std::abs(correction) <= uncertainty && joint <= smooth_share * variation
               ? uncertainty + std::abs(correction)
               : infinity;
}

bool drop_if_periodic(record_end& left, record_end& right)
{
    const double uncertainty = left.model().uncertainty + right.model().uncertainty;
    const double variation = left.variation() + right.variation();
    const double jump = std::abs(left.first_sample() - right.first_sample());
    const auto without = [&](double joint) {
        return uncertainty_without(left.model().correction + right.model().correction, uncertainty,
                                   joint, variation);
    };
    if (without(jump) == infinity)
        return false;
    const double left_over =
        without(std::max({jump, left.joint_with(right), right.joint_with(left)}));
    if (left_over == infinity)
        return false;
    left.drop_correction(left_over / 2);
    right.drop_correction(left_over / 2);
    return true;
}

void drop_if_flat(record_end& end)
{
    const double left_over = uncertainty_without(end.model().correction, end.model().uncertainty,
                                                 end.joint_with(end), end.variation());
    if (left_over < infinity)
        end.drop_correction(left_over);
}

} // namespace

bounded_area correct_even(const record& r, double enough, double of_use)
{
    const double negligible = square(enough / (2 * deviations)) / double(r.size);
    const std::size_t half = r.size / 2;
    record_end left(r, std::min(edge, half), negligible);
    record_end right(r.mirrored(), std::min(edge, r.size - half), negligible);
    const double enough_at_end = enough / (4 * hopefulness);
    const auto is_open = [&](const record_end& end) {
        return end.model().uncertainty > enough_at_end;
    };
    for (record_end* end : {&left, &right})
        if (is_open(*end))
            end->try_exponentials(enough_at_end, of_use);
    if ((is_open(left) || is_open(right)) && !drop_if_periodic(left, right))
        for (record_end* end : {&left, &right})
            if (is_open(*end))
                drop_if_flat(*end);

    double squares = left.squared_roughness() + right.squared_roughness();
    if (r.size > 2 * edge)
        squares += roughness_in_bulk(r, edge, r.size - edge, negligible);
    return {left.model().correction + right.model().correction,
            hopefulness * (left.model().uncertainty + right.model().uncertainty) +
                deviations * std::sqrt(squares)};
}

} // namespace sard::detail::fit
