// Public data sets, read from the folder that SARD_DATA_DIR names.

#include "../support/checks.hpp"
#include "../support/records.hpp"
#include "../support/thinning.hpp"

#include <numeric>
#include <tuple>

BOOST_AUTO_TEST_SUITE(real_data)

using namespace support;

// NIST StRD Lanczos1: three exponentials, with an integral in closed form.
BOOST_AUTO_TEST_CASE(lanczos1)
{
    const auto data = read_columns("nist_lanczos1.csv");
    const double exact = 0.6533085202814557;
    CHECK_NEAR(sard::integrate(data[1], 0.05), exact, 5e-8);
    CHECK_NEAR(sard::integrate(data[1], data[0]), exact, 5e-8);
    CHECK_NEAR(sard::integrate(data[1], 0.05, sard::decay(5)), exact, 2e-9);
    CHECK_NEAR(sard::integrate(data[1], 0.05, sard::modes({1.0, 3.0, 5.0})), exact, 1e-12);
}

// NASA COBE/FIRAS (Fixsen et al. 1996): Planck's law at 2.725 K plus the measured residuals.
BOOST_AUTO_TEST_CASE(firas)
{
    const auto data = read_columns("firas_cmb_monopole.csv");
    CHECK_NEAR(sard::integrate(data[1], data[0]), 3125.04, 0.15);
}

// ASTM G173-03, global tilt.
BOOST_AUTO_TEST_CASE(solar_spectrum)
{
    const auto data = read_columns("astm_g173.csv");
    CHECK_NEAR(sard::integrate(data[2], data[0]), 1000.37, 0.1);
}

// Upton's theophylline study, against the linear areas of Phoenix WinNonlin.
BOOST_AUTO_TEST_CASE(theophylline)
{
    const auto data = read_columns("theoph.csv");
    const doubles published{148.92305, 91.5268,  99.2865,  106.7963, 121.2944, 73.77555,
                            90.7534,   88.55995, 86.32615, 138.3681, 80.0936,  119.9775};
    BOOST_REQUIRE_EQUAL(data[0].size(), 11 * published.size());
    for (std::size_t subject = 0; subject < published.size(); ++subject)
    {
        const auto rows = [&](const doubles& column) {
            return doubles(column.data() + 11 * subject, column.data() + 11 * subject + 11);
        };
        CHECK_RELATIVE(sard::integrate(rows(data[4]), rows(data[3])), published[subject], 0.03);
    }
}

// NIST StRD Lanczos2: Lanczos1 rounded to six digits.
BOOST_AUTO_TEST_CASE(lanczos2_with_a_sample_dropped)
{
    const auto data = read_columns("nist_lanczos2.csv");
    for (std::ptrdiff_t dropped = 1; dropped < 23; ++dropped)
    {
        auto kept = data;
        for (doubles& column : kept)
            column.erase(column.begin() + dropped);
        CHECK_RELATIVE(sard::integrate(kept[1], kept[0]), 0.6533085202814557, 1e-5);
    }
}

// Carbon's orbitals on a geometric mesh, from the Quantum ESPRESSO group. Their squares integrate
// to 1.
BOOST_AUTO_TEST_CASE(orbitals_with_samples_dropped)
{
    const auto data = read_columns("upf_carbon.csv");
    for (std::uint64_t seed = 0; seed < 100; ++seed)
    {
        random_source random(seed);
        doubles x;
        doubles y;
        for (std::size_t i = 0; i < data[0].size(); ++i)
            if (i == 0 || random.uniform(0, 1) > 0.05)
            {
                x.push_back(data[0][i]);
                y.push_back(std::pow(data[1 + seed % 2][i], 2));
            }
        CHECK_NEAR(sard::integrate(y, x), 1.0, 1e-8);
    }
}

// A charging current from the Toyota Research Institute, against the instrument's own counter.
BOOST_AUTO_TEST_CASE(battery)
{
    const auto data = read_columns("battery_arbin.csv");
    CHECK_RELATIVE(sard::integrate(data[1], data[0]), 3600 * (data[2].back() - data[2][0]), 5e-4);
}

// Plasma indometacin (Kwan et al. 1976), and an NMR decay measured by Raquel Serial.
BOOST_AUTO_TEST_CASE(interpolants_stay_within_the_data)
{
    for (const char* name : {"indometh.csv", "nmr_t2.csv"})
    {
        const auto data = read_columns(name);
        const doubles& t = data[0];
        for (auto y = data.begin() + 1; y != data.end(); ++y)
        {
            const sard::interpolant<double> u(t, *y);
            const auto [least, most] = std::minmax_element(y->begin(), y->end());
            for (std::size_t i = 1; i < t.size(); ++i)
                for (const double value : sample(u, equispaced(20, t[i - 1], t[i])))
                    BOOST_CHECK(value >= 0.95 * *least && value <= 1.05 * *most);
        }
    }
}

// support/thinning.hpp lists the files. Those not named above or below are the colour matching
// functions of the CIE, the US standard atmosphere of Anderson et al. 1986, and an energy flux in
// molten salt from Bertossa, Grasselli, Ercole and Baroni.
BOOST_AUTO_TEST_CASE(estimate_beats_the_best_classical_rule_on_thinned_records)
{
    doubles logarithms;
    double covered = 0;
    for (const dense_record& dense : dense_records())
        for (const std::size_t stride : dense.strides)
            for (const bool at_random : {false, true})
            {
                BOOST_TEST_INFO_SCOPE(dense.name << ", stride " << stride << ", random "
                                                 << at_random);
                const thinned_group group = thin(dense, stride, at_random);
                BOOST_CHECK_LE(group.ratio, 15);
                logarithms.push_back(std::log(group.ratio));
                covered += group.covered;
            }
    BOOST_CHECK_LE(std::accumulate(logarithms.begin(), logarithms.end(), 0.0), 0);
    BOOST_CHECK_GE(covered, 0.85 * double(logarithms.size()));
}

// support/records.hpp credits the sources.
BOOST_AUTO_TEST_CASE(estimate_is_safe_on_sparse_measured_records)
{
    double over_best = 0;
    double over_monotone = 0;
    doubles over_trapezoid;
    double covered = 0;
    double parts_covered = 0;
    for (const char* name : record_files)
    {
        BOOST_TEST_INFO_SCOPE(name);
        const sparse_score score = score_when_sparse(read_curves(name));
        BOOST_TEST_MESSAGE(name << ": " << score.over_best << " of the best rule's error");
        BOOST_CHECK_LE(score.over_best, 2);
        over_best += std::log(score.over_best) / double(record_files.size());
        over_monotone += std::log(score.over_monotone) / double(record_files.size());
        over_trapezoid.insert(over_trapezoid.end(), score.over_trapezoid.begin(),
                              score.over_trapezoid.end());
        covered += score.covered;
        parts_covered += score.parts_covered;
    }
    covered /= double(over_trapezoid.size());
    parts_covered /= double(over_trapezoid.size());
    BOOST_TEST_MESSAGE(over_trapezoid.size()
                       << " cases: " << std::exp(over_best) << " of the best rule's error, "
                       << std::exp(over_monotone) << " of the monotone cubic's, at worst "
                       << quantile(over_trapezoid, 1) << " trapezoids, covered " << covered
                       << ", parts " << parts_covered);
    BOOST_CHECK_LE(std::exp(over_best), 1.1);
    BOOST_CHECK_LE(std::exp(over_monotone), 0.9);
    BOOST_CHECK_LE(quantile(over_trapezoid, 0.997), 3);
    BOOST_CHECK_LE(quantile(over_trapezoid, 1), 6);
    BOOST_CHECK_GE(covered, 0.95);
    BOOST_CHECK_GE(parts_covered, 0.92);
}

// Each profile loses its last rows. The truth is the usual analysis of the whole profile, and the
// rival is that of what is left.
BOOST_AUTO_TEST_CASE(tails_of_drug_profiles)
{
    doubles own;
    doubles rival;
    doubles bars;
    double covered = 0;
    for (const std::string name : {"remifentanil", "mavoglurant", "warfarin"})
        for (const measured_curve& whole : read_curves(name))
            for (const std::size_t cut : {1U, 2U, 3U})
            {
                // One of the studies took three times as many samples.
                const std::size_t lost = cut * (name == "remifentanil" ? 3 : 1);
                const measured_curve part =
                    whole.rows_where([&](std::size_t i) { return i + lost < whole.x.size(); });
                const double truth = linear_up_log_down(whole.y, whole.x) + log_linear_tail(whole);
                const double tail = log_linear_tail(part);
                if (!std::isfinite(truth + tail))
                    continue;
                const auto [value, error] = sard::estimate_to_infinity(part.y, part.x);
                BOOST_CHECK_GE(value - sard::estimate(part.y, part.x).value, tail / 10);
                own.push_back(relative_error(value, truth));
                rival.push_back(relative_error(linear_up_log_down(part.y, part.x) + tail, truth));
                bars.push_back(error / truth);
                covered += distance(value, truth) <= error ? 1 : 0;
            }
    BOOST_TEST_MESSAGE(own.size() << " tails: median error " << quantile(own, 0.5) << " against "
                                  << quantile(rival, 0.5) << ", bar " << quantile(bars, 0.5)
                                  << ", covered " << covered / double(own.size()));
    BOOST_CHECK_LE(quantile(own, 0.5), 1.25 * quantile(rival, 0.5));
    BOOST_CHECK_GE(covered, 0.92 * double(own.size()));
    BOOST_CHECK_LE(quantile(bars, 0.5), 0.25);
}

BOOST_AUTO_TEST_CASE(a_falling_drug_level_is_hardly_ever_refused)
{
    int cases = 0;
    int refused = 0;
    for (const measured_curve& whole : read_curves("remifentanil"))
        for (std::size_t count = 7; count <= whole.x.size(); ++count)
        {
            const measured_curve part = whole.rows_where([&](std::size_t i) { return i < count; });
            if (!std::isfinite(log_linear_tail(part)) ||
                !std::is_sorted(part.y.rbegin(), part.y.rbegin() + 3))
                continue;
            ++cases;
            refused += std::isnan(sard::estimate_to_infinity(part.y, part.x, quiet_policy()).value)
                           ? 1
                           : 0;
        }
    BOOST_TEST_MESSAGE(refused << " refused of " << cases);
    BOOST_CHECK_LE(refused, cases / 250);
}

BOOST_AUTO_TEST_CASE(the_rates_and_tails_of_lanczos)
{
    for (const auto& [file, in_rates, in_area] :
         {std::tuple("nist_lanczos1.csv", 1e-6, 1e-8), std::tuple("nist_lanczos2.csv", 0.02, 1e-3)})
    {
        const auto data = read_columns(file);
        const auto rates = sard::fit_modes(data[1], data[0]).rates();
        BOOST_REQUIRE_EQUAL(rates.size(), 3U);
        for (std::size_t k = 0; k < 3; ++k)
            CHECK_RELATIVE(rates[k], double(2 * k + 1), in_rates);
        const auto [value, error] = sard::estimate_to_infinity(data[1], 0.05);
        CHECK_NEAR(value, 0.69352, std::min(error, in_area));
    }
}

// An NMR decay measured by Raquel Serial, and a fluorescence decay measured by Troy Messina.
BOOST_AUTO_TEST_CASE(the_rates_of_measured_decays)
{
    const auto nmr = read_columns("nmr_t2.csv");
    const auto rates = sard::fit_modes(nmr[1], nmr[0]).rates();
    BOOST_REQUIRE_EQUAL(rates.size(), 2U);
    CHECK_RELATIVE(rates[0], 1.28, 0.01);
    CHECK_RELATIVE(rates[1], 2.11, 0.01);

    const auto counts = read_columns("tcspc.csv");
    const auto tail = [](const doubles& all) { return doubles(&all[787], &all[3900]); };
    double nearest = infinity;
    for (const std::complex<double>& rate :
         sard::fit_modes(tail(counts[1]), tail(counts[0])).rates())
        nearest = std::min(nearest, relative_error(rate, 0.367));
    BOOST_CHECK_LE(nearest, 0.15);
}

// Against WinNonlin's log-down areas, plus the last value over its terminal rate.
BOOST_AUTO_TEST_CASE(theophylline_to_infinity)
{
    const auto data = read_columns("theoph.csv");
    const doubles areas{147.23, 88.73, 95.88, 102.63, 118.18, 71.70,
                        87.97,  86.81, 83.94, 135.58, 77.89,  115.22};
    const doubles rates{0.04846, 0.10409, 0.10244, 0.09929, 0.08662, 0.08780,
                        0.08834, 0.08145, 0.08246, 0.07496, 0.09546, 0.11026};
    for (std::size_t subject = 0; subject < areas.size(); ++subject)
    {
        const double* const level = &data[4][11 * subject];
        const double* const hours = &data[3][11 * subject];
        CHECK_RELATIVE(
            sard::estimate_to_infinity(level, level + 11, doubles(hours, hours + 11)).value,
            areas[subject] + level[10] / rates[subject], 0.06);
    }
}

BOOST_AUTO_TEST_SUITE_END()
