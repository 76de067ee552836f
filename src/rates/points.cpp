#include "points.hpp"
#include "../record/least_squares.hpp"

namespace sard::detail::fit {

namespace {

/// A mean is modelled by two nodes, a standard deviation to each side. This is that model's error.
constexpr double error_of_a_mean = 3e-5;

/// Measures the grid, and returns the usual noise as a share of the largest sample.
double survey(const record& r, points& out)
{
    // Enough for a quartile.
    constexpr std::size_t probes = 64;
    const std::size_t stride = std::max<std::size_t>(1, r.size / probes);
    std::vector<double> misses;
    double height = 0;
    walk_nodes(r, [&](const double* x, const double* y, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i)
        {
            height = std::max(height, std::abs(y[i]));
            out.last_step = x[i] > out.length ? x[i] - out.length : out.last_step;
            out.first_step = out.first_step > 0 ? out.first_step : out.last_step;
            out.length = x[i];
        }
        for (std::size_t i = 1; i + 1 < count; i += stride)
            if (x[i + 1] > x[i - 1])
                misses.push_back(
                    std::abs(y[i] - y[i - 1] -
                             (y[i + 1] - y[i - 1]) * (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1])));
    });
    out.mean_step = out.length / double(r.intervals());
    if (misses.empty() || height == 0)
        return 0;
    // The upper quartile, since noise may die away with the samples.
    const auto quartile = misses.begin() + std::ptrdiff_t(3 * misses.size() / 4);
    std::nth_element(misses.begin(), quartile, misses.end());
    return *quartile / height;
}

class bin
{
public:
    bool is_empty() const { return count_ == 0; }
    bool takes(double x, double most) const { return x <= limit_ && count_ < most; }

    void open(double x, double y, double width)
    {
        *this = {};
        start_ = x;
        first_y_ = y;
        limit_ = x + width;
    }

    void add(double x, double y)
    {
        ++count_;
        sum_ += x - start_;
        squares_ += square(x - start_);
        total_ += y;
    }

    void close(points& out, bool as_mean) const
    {
        const double centre = as_mean ? sum_ / count_ : 0;
        out.x.push_back(start_ + centre);
        out.weight.push_back(as_mean ? std::sqrt(count_) : 1);
        out.y.push_back(as_mean ? total_ / out.weight.back() : first_y_);
        if (as_mean)
            out.spread.push_back(std::sqrt(std::max(0.0, squares_ / count_ - square(centre))));
    }

private:
    double start_ = 0;
    double limit_ = 0;
    double first_y_ = 0;
    double count_ = 0;
    double sum_ = 0;
    double squares_ = 0;
    double total_ = 0;
};

} // namespace

points reduce(const record& r, std::size_t count)
{
    points out;
    const bool keeps_all = r.size <= 2 * count;
    // Means pay only where the noise is well above the error of modelling them.
    constexpr double least_noise = 8 * error_of_a_mean;
    const bool as_means = survey(r, out) > least_noise && !keeps_all;
    out.epsilon = std::max(as_means ? error_of_a_mean : 0, 4 * r.epsilon);
    // Half of the points are evenly spread, and the rest grow geometrically from the ends.
    const double share = 2 / double(count);
    const double growth = 16 * share;
    const double most = keeps_all ? 1 : 2 * share * double(r.size);
    bin current;
    walk_nodes(r, [&](const double* x, const double* y, std::size_t size) {
        for (std::size_t i = 0; i < size; ++i)
        {
            if (current.is_empty() || !current.takes(x[i], most))
            {
                if (!current.is_empty())
                    current.close(out, as_means);
                current.open(x[i], y[i],
                             std::min({growth * x[i], share * out.length,
                                       2 * growth * (out.length - x[i])}));
            }
            current.add(x[i], y[i]);
        }
    });
    current.close(out, as_means);
    out.rounding = square(out.epsilon) * dot(out.y.data(), out.y.data(), out.size());
    return out;
}

} // namespace sard::detail::fit
