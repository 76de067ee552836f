// The measured curves in the data's folder records/, cut down to the few rows that people often
// have. The monotone cubic through all the rows stands for the truth.
//
// Drug levels: remifentanil (Minto et al. 1997), mavoglurant (Wendling et al. 2016) and warfarin
// (O'Reilly et al. 1963). A bolus in plasma (Matheson et al. 2017). A chromatogram (the Cremer
// lab). The SDSS r filter (Doi et al. 2010). A matter power spectrum (FAST-PT). Stress relaxation
// (RepTate). A stream's flow (USGS). A rocket's thrust (Projeto Jupiter). Eckerle4 (NIST StRD).

#ifndef SARD_TESTS_SUPPORT_RECORDS_HPP
#define SARD_TESTS_SUPPORT_RECORDS_HPP

#include "classical.hpp"
#include "data.hpp"

#include <sard/estimate.hpp>

#include <map>
#include <numeric>

namespace support {

inline constexpr std::array<const char*, 11> record_files{
    "remifentanil",   "mavoglurant",       "warfarin",   "pet_plasma", "chromatogram", "filter",
    "power_spectrum", "stress_relaxation", "hydrograph", "thrust",     "eckerle4"};

struct measured_curve
{
    doubles x;
    doubles y;

    template <class Keep>
    measured_curve rows_where(const Keep& keep) const
    {
        measured_curve kept;
        for (std::size_t i = 0; i < x.size(); ++i)
            if (keep(i))
            {
                kept.x.push_back(x[i]);
                kept.y.push_back(y[i]);
            }
        return kept;
    }
};

inline std::vector<measured_curve> read_curves(const std::string& name)
{
    const auto columns = read_columns("records/" + name + ".csv");
    std::vector<measured_curve> curves(std::size_t(columns[0].back()) + 1);
    for (std::size_t row = 0; row < columns[0].size(); ++row)
    {
        curves.at(std::size_t(columns[0][row])).x.push_back(columns[1][row]);
        curves.at(std::size_t(columns[0][row])).y.push_back(columns[2][row]);
    }
    return curves;
}

/// The tail of pharmacokinetics: the last value over the rate of the line through the last three or
/// more logarithms after the peak that has the best adjusted R^2. NaN if none falls.
inline double log_linear_tail(const measured_curve& c)
{
    const auto peak = std::size_t(std::max_element(c.y.begin(), c.y.end()) - c.y.begin());
    double least_unexplained = std::numeric_limits<double>::infinity();
    double tail = std::numeric_limits<double>::quiet_NaN();
    for (std::size_t first = peak + 1; first + 3 <= c.y.size(); ++first)
    {
        const measured_curve last = c.rows_where([&](std::size_t i) { return i >= first; });
        const doubles logs = sample([](double y) { return std::log(y); }, last.y);
        const auto count = double(logs.size());
        const auto covariance = [&](const doubles& a, const doubles& b) {
            return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) -
                   std::accumulate(a.begin(), a.end(), 0.0) *
                       std::accumulate(b.begin(), b.end(), 0.0) / count;
        };
        const double slope = covariance(last.x, logs) / covariance(last.x, last.x);
        const double unexplained = (1 - slope * covariance(last.x, logs) / covariance(logs, logs)) *
                                   (count - 1) / (count - 2);
        if (slope < 0 && unexplained < least_unexplained)
        {
            least_unexplained = unexplained;
            tail = -c.y.back() / slope;
        }
    }
    return tail;
}

struct sparse_score
{
    /// Root mean squares of the errors in each way of thinning, as a geometric mean of their
    /// ratios.
    double over_best = 1;
    double over_monotone = 1;
    /// For each case. The trapezoid's error counts as at least its root mean square.
    doubles over_trapezoid;
    double covered = 0;
    /// Of one part in each case, between two rows of the whole record.
    double parts_covered = 0;
};

inline bool is_part_covered(const measured_curve& thinned, const measured_curve& whole,
                            random_source& random)
{
    const std::size_t first = random.whole(0, whole.x.size() - 3);
    const std::size_t last = random.whole(first + 2, whole.x.size() - 1);
    const measured_curve rows =
        whole.rows_where([&](std::size_t i) { return i >= first && i <= last; });
    const auto [value, bar] =
        sard::estimate(thinned.y, thinned.x, sard::limits(rows.x.front(), rows.x.back()));
    return distance(value, monotone_cubic(rows.y, rows.x)) <= bar;
}

/// Thins to about 8, 16, 32 and 64 rows, both evenly and at random.
inline sparse_score score_when_sparse(const std::vector<measured_curve>& curves)
{
    constexpr std::size_t rules = classical_rules.size();
    using errors = std::array<double, rules + 1>;
    std::map<std::pair<std::size_t, bool>, std::vector<errors>> groups;
    sparse_score score;
    random_source random(1);
    random_source of_parts(2);
    for (const measured_curve& whole : curves)
        for (std::size_t rows = 8; rows == 8 || (rows <= 64 && 2 * rows <= whole.x.size());
             rows *= 2)
            for (std::size_t draw = 0; draw < std::max<std::size_t>(2, 40 / curves.size()); ++draw)
            {
                const bool at_random = draw % 2 == 0;
                const std::size_t stride = std::max<std::size_t>(2, whole.x.size() / rows);
                const std::size_t offset = random.whole(0, stride - 1);
                const measured_curve part = whole.rows_where([&](std::size_t i) {
                    return at_random ? i % (whole.x.size() - 1) == 0 || random.whole(1, stride) == 1
                                     : i % stride == offset;
                });
                if (part.x.size() < 4)
                    continue;
                const measured_curve spanned = whole.rows_where([&](std::size_t i) {
                    return whole.x[i] >= part.x.front() && whole.x[i] <= part.x.back();
                });
                const double truth = monotone_cubic(spanned.y, spanned.x);
                const double unit = monotone_cubic(whole.y, whole.x);
                const auto [value, bar] = sard::estimate(part.y, part.x);
                score.covered += distance(value, truth) <= bar ? 1 : 0;
                score.parts_covered += is_part_covered(part, spanned, of_parts) ? 1 : 0;
                errors& found = groups[{rows, at_random}].emplace_back();
                for (std::size_t k = 0; k <= rules; ++k)
                    found[k] =
                        distance(k < rules ? classical_rules[k](part.y, part.x) : value, truth) /
                        unit;
            }

    const auto place_of = [](auto rule) {
        return std::size_t(std::find(classical_rules.begin(), classical_rules.end(), rule) -
                           classical_rules.begin());
    };
    for (const auto& [key, cases] : groups)
    {
        errors usual{};
        for (const errors& found : cases)
            for (std::size_t k = 0; k <= rules; ++k)
                usual[k] = std::hypot(usual[k], found[k] / std::sqrt(double(cases.size())));
        const double best = *std::min_element(usual.begin(), usual.begin() + rules);
        const double share = 1 / double(groups.size());
        score.over_best *= std::pow(usual[rules] / best, share);
        score.over_monotone *= std::pow(usual[rules] / usual[place_of(monotone_cubic)], share);
        const std::size_t plain = place_of(trapezoid);
        for (const errors& found : cases)
            score.over_trapezoid.push_back(found[rules] / std::max(found[plain], usual[plain]));
    }
    return score;
}

} // namespace support

#endif
