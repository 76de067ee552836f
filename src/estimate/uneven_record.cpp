// Uneven samples: each interval has its own series.
//
// That costs about a microsecond an interval. A long record is therefore first passed through the
// vectorised series of fixed degree, and only its most doubtful blocks are done again.

#include "corrections.hpp"
#include "interval_series.hpp"

#include <sard/detail/series/local_series.hpp>

#include <numeric>

namespace sard::detail::fit {

namespace {

constexpr std::size_t most_careful_blocks = 16;

struct block
{
    window place;
    /// The distance of node `place.origin` from the record's first.
    double distance = 0;
    double correction = 0;
    double squared_error = 0;
};

class block_reader
{
public:
    explicit block_reader(const record& r) : record_(r) {}

    void read(const window& w)
    {
        steps.resize(w.seen());
        y.resize(w.seen() + 1);
        record_.read_steps(w.origin, w.seen(), steps.data());
        record_.read_samples(w.origin, w.seen() + 1, y.data());
    }

    std::vector<double> steps;
    std::vector<double> y;

private:
    const record& record_;
};

std::vector<block> survey(const record& r, block_reader& seen)
{
    const bool is_long = r.intervals() > most_careful_blocks * series_length;
    local_series<double> quick;
    std::vector<block> blocks;
    double distance = 0;
    for (const window& w : overlapping_windows(r.intervals(), series_margin, series_length))
    {
        block& b = blocks.emplace_back(block{w, distance, 0, infinity});
        seen.read(w);
        distance += std::accumulate(
            seen.steps.data(),
            seen.steps.data() + (difference_or_zero(w.last, series_margin) - w.origin), 0.0);
        if (!is_long)
            continue;
        const step_verdicts<double> found =
            quick.judge(seen.steps.data(), 0, seen.y.data(), w, true);
        b.squared_error = 0;
        for (std::size_t k = 0, i = w.first - w.origin; k < w.last - w.first; ++k, ++i)
        {
            b.correction += found.correction[k];
            // Close nodes inflate the doubt of an interval that then takes the trapezoid's area.
            b.squared_error += square(std::min(travel_near(seen.y, i) * seen.steps[i],
                                               usual_error_per_doubt * found.doubt[k]));
        }
    }
    return blocks;
}

void redo_with_care(block& b, block_reader& seen, double origin, double enough)
{
    seen.read(b.place);
    const neighbourhood around(seen.steps.data(), seen.y.data(), seen.y.size(),
                               origin < 0 ? origin : origin + b.distance);
    b.correction = b.squared_error = 0;
    for (std::size_t i = b.place.first; i < b.place.last; ++i)
    {
        const bounded_area own = around.correction(i - b.place.origin, enough);
        b.correction += own.area;
        b.squared_error += square(own.error);
    }
}

} // namespace

bounded_area correct_uneven(const record& r, double origin, double enough)
{
    block_reader seen(r);
    std::vector<block> blocks = survey(r, seen);
    const auto careful_end =
        blocks.begin() + std::ptrdiff_t(std::min(most_careful_blocks, blocks.size()));
    std::partial_sort(
        blocks.begin(), careful_end, blocks.end(),
        [](const block& a, const block& b) { return a.squared_error > b.squared_error; });
    const double enough_each = enough / std::sqrt(double(r.intervals()));
    for (auto b = blocks.begin(); b != careful_end; ++b)
        redo_with_care(*b, seen, origin, enough_each);

    double correction = 0;
    double squares = 0;
    for (const block& b : blocks)
    {
        correction += b.correction;
        squares += b.squared_error;
    }
    return {correction, std::sqrt(squares)};
}

} // namespace sard::detail::fit
