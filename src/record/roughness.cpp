#include "roughness.hpp"
#include "least_squares.hpp"

#include <sard/detail/core/kernels.hpp>

#include <array>

namespace sard::detail::fit {

namespace {

/// A higher order is believed if it leaves under this share of the square. Noise seldom does.
constexpr double clear_fall = 1.0 / 8;

/// A single difference may vanish by chance, so each is averaged with its neighbours.
void lower_to_envelope(const double* squares, std::size_t count, double scale, double* level)
{
    const auto lower = [&](std::size_t i, double envelope) {
        level[i] = envelope < clear_fall * level[i] ? envelope : level[i];
    };
    if (count < 2)
        return;
    lower(0, (squares[0] + squares[1]) * (scale / 2));
    for (std::size_t i = 1; i + 1 < count; ++i)
        lower(i, (squares[i - 1] + squares[i] + squares[i + 1]) * (scale / 3));
    lower(count - 1, (squares[count - 2] + squares[count - 1]) * (scale / 2));
}

} // namespace

double noise_power(std::size_t half)
{
    static const auto table = [] {
        std::array<double, roughness_reach + 1> power{1};
        for (std::size_t k = 1; k < power.size(); ++k)
            power[k] = power[k - 1] * (1 - 1 / double(4 * k - 2)) * (1 - 1 / double(4 * k));
        return power;
    }();
    return table[half];
}

void lower_by_differences(const double* y, std::size_t before, std::size_t count, std::size_t after,
                          double negligible, double* level)
{
    const std::size_t size = before + count + after;
    std::vector<double> room(4 * size);
    double* const squares = room.data() + 2 * size;
    double* const all_levels = room.data() + 3 * size;
    std::copy_n(level, count, all_levels + before);
    for (std::size_t half = 1; half <= roughness_reach && 2 * half + 2 <= size; ++half)
    {
        double* const next = room.data() + half % 2 * size;
        for (std::size_t i = half; i + half < size; ++i)
        {
            next[i] = ((y[i] - y[i - 1]) + (y[i] - y[i + 1])) / 4;
            squares[i] = square(next[i]);
        }
        y = next;
        lower_to_envelope(squares + half, size - 2 * half, 1 / noise_power(half),
                          all_levels + half);
        if (std::all_of(all_levels + before, all_levels + before + count,
                        [=](double each) { return each <= negligible; }))
            break;
    }
    std::copy_n(all_levels + before, count, level);
}

std::size_t centre_of(const std::vector<double>& filter)
{
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    return std::size_t(std::max_element(filter.begin(), filter.end(), is_smaller) - filter.begin());
}

void lower_by_filter(const std::vector<double>& filter, const double* y, std::size_t size,
                     std::size_t count, double* level)
{
    const std::size_t centre = centre_of(filter);
    if (count <= centre)
        return;
    std::vector<double> squares(std::min(count - centre, size + 1 - filter.size()));
    for (std::size_t i = 0; i < squares.size(); ++i)
        squares[i] = square(dot(filter.data(), y + i, filter.size()));
    lower_to_envelope(squares.data(), squares.size(),
                      1 / dot(filter.data(), filter.data(), filter.size()), level + centre);
}

double roughness_in_bulk(const record& r, std::size_t first, std::size_t last, double negligible)
{
    constexpr std::size_t block = 1024;
    constexpr std::size_t half_order = 4;
    // Eight more orders take far more than this off a resolved wave, and nothing off noise.
    constexpr double clear_gain = 2;
    // Two blocks of the same noise are within this ratio, and the second needs no further pass.
    constexpr double alike = 1.5;
    constexpr std::array<double, 2 * half_order + 1> difference{1 / 256.,   -8 / 256., 28 / 256.,
                                                                -56 / 256., 70 / 256., -56 / 256.,
                                                                28 / 256.,  -8 / 256., 1 / 256.};
    matrix room(block + 2 * roughness_reach, 2);
    double total = 0;
    // What the last block that tried all orders could not get below.
    double floor = 0;
    for (; first < last; first += block)
    {
        const std::size_t count = std::min(block, last - first);
        double* from = room.column(0);
        double* to = room.column(1);
        r.read_samples(first - roughness_reach, count + 2 * roughness_reach, from);
        double least = infinity;
        for (std::size_t half = half_order; half <= roughness_reach; half += half_order)
        {
            const std::size_t margin = roughness_reach - half;
            std::fill_n(to, count + 2 * margin, 0.0);
            add_scaled_rows(to, count + 2 * margin, from, 1, difference.data(), difference.size());
            const double sum = dot(to + margin, to + margin, count) / noise_power(half);
            if (!(clear_gain * sum < least))
            {
                floor = least;
                break;
            }
            least = sum;
            if (least <= negligible * double(count) ||
                (least < alike * floor && floor < alike * least))
                break;
            std::swap(from, to);
        }
        total += least;
    }
    return total;
}

} // namespace sard::detail::fit
