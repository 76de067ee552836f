// Public records, thinned so that the whole record can stand for the truth.

#ifndef SARD_TESTS_SUPPORT_THINNING_HPP
#define SARD_TESTS_SUPPORT_THINNING_HPP

#include "classical.hpp"
#include "data.hpp"

#include <sard/estimate.hpp>

namespace support {

struct dense_record
{
    std::string name;
    doubles x;
    doubles y;
    /// The rule that gives the truth from all the rows.
    double (*truth)(const doubles&, const doubles&);
    std::vector<std::size_t> strides;
};

inline std::vector<dense_record> dense_records()
{
    std::vector<dense_record> all;
    const auto add = [&](const std::string& what, const std::string& file, std::size_t column,
                         auto truth, const std::vector<std::size_t>& strides) {
        auto data = read_columns(file + ".csv");
        all.push_back({what, data[0], data[column], truth, strides});
    };
    // The truth is a spline where the whole record is smooth, and a safer rule elsewhere.
    add("Cosmic microwave spectrum", "firas_cmb_monopole", 1, cubic_spline, {2, 3, 4});
    add("Lanczos2", "nist_lanczos2", 1, cubic_spline, {2, 3});
    add("NMR decay", "nmr_t2", 1, cubic_spline, {2, 4, 8});
    add("Energy flux correlation", "greenkubo_nacl", 1, cubic_spline, {3, 6, 12});
    for (const std::size_t column : {1U, 2U})
        add("Carbon orbital " + std::to_string(column), "upf_carbon", column, cubic_spline,
            {8, 16, 32});
    for (const std::size_t column : {1U, 2U, 3U})
        add("Colour matching function " + std::to_string(column), "cie1931", column, trapezoid,
            {2, 3, 4});
    for (const std::size_t column : {1U, 3U})
        add("Standard atmosphere, column " + std::to_string(column), "afgl_us_standard", column,
            linear_up_log_down, {2, 3, 4});
    for (const std::size_t column : {1U, 2U})
        add("Solar spectrum " + std::to_string(column), "astm_g173", column, trapezoid,
            {4, 16, 32});
    add("Fluorescence counts", "tcspc", 1, trapezoid, {4, 16, 32});
    add("Battery current", "battery_arbin", 1, trapezoid, {2, 4, 8});
    return all;
}

/// How `estimate` fares on the thinnings of one record, at one stride.
struct thinned_group
{
    /// The root mean square of its errors, over that of the best classical rule.
    double ratio;
    double covered;
};

/// Keeps every `stride`-th row at each offset, or that share of the rows at random.
inline thinned_group thin(const dense_record& dense, std::size_t stride, bool at_random)
{
    const std::size_t runs = at_random ? 20 : stride;
    random_source random(stride);
    double own = 0;
    double covered = 0;
    std::array<double, classical_rules.size()> others{};
    for (std::size_t run = 0; run < runs; ++run)
    {
        doubles x;
        doubles y;
        const std::size_t first = at_random ? 0 : run;
        std::size_t last = first;
        for (std::size_t i = first; i < dense.x.size(); ++i)
            if (at_random ? i == 0 || i + 1 == dense.x.size() || random.whole(1, stride) == 1
                          : i % stride == run)
            {
                x.push_back(dense.x[i]);
                y.push_back(dense.y[last = i]);
            }
        if (x.size() < 4)
            continue;
        const auto spanned = [&](const doubles& all) {
            return doubles(&all[first], &all[last] + 1);
        };
        const double truth = dense.truth(spanned(dense.y), spanned(dense.x));
        const auto [value, error] = sard::estimate(y, x);
        own += std::pow(value - truth, 2);
        covered += std::abs(value - truth) <= error ? 1 / double(runs) : 0;
        for (std::size_t k = 0; k < others.size(); ++k)
            others[k] += std::pow(classical_rules[k](y, x) - truth, 2);
    }
    return {std::sqrt(own / *std::min_element(others.begin(), others.end())), covered};
}

} // namespace support

#endif
