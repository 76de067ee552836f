// A part is the sum of its intervals, and of its share of what the whole record's area differs from
// the sum of all of them. That goes by the squares of their errors, as in a least-squares
// adjustment, but moves none by more than its error. What is left goes by their size.

#include "parts.hpp"
#include "../record/unseen_errors.hpp"
#include "corrections.hpp"
#include "interval_curve.hpp"
#include "interval_sum.hpp"
#include "intervals.hpp"

#include <sard/detail/pieces/piecewise.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace sard::detail::fit {

namespace {

/// An error in the curve's shape can cancel over an interval, and not over half of it. So a share
/// of an interval has this many times that share of its error, and so has a share beyond its end.
constexpr double error_per_share = 2;

/// Some intervals, or shares of them.
struct interval_totals
{
    void add(const found_interval& found, double share, double own_area)
    {
        const double of_error = std::min(1.0, error_per_share * std::abs(share));
        area.add(own_area);
        size += share * found.size;
        length += share * found.width;
        squared_widths += square(share * found.width);
        largest_size = std::max(largest_size, std::abs(share) * found.size);
        squares += share * square(std::min(found.error, found.size));
        errors += of_error * found.error;
        largest_error = std::max(largest_error, of_error * found.error);
        sum.add({share * found.area, of_error * found.error}, share * found.linear);
    }

    compensated_total<double> area;
    double size = 0;
    double length = 0;
    double squared_widths = 0;
    double largest_size = 0;
    double squares = 0;
    double errors = 0;
    /// Far down a decay, their squares underflow.
    double largest_error = 0;
    interval_sum sum;
};

/// The few residuals of one interval can all be small by chance: on a drug's record with 5% noise,
/// one interval in a hundred was off by over five bars. So a part is taken to be no surer, for its
/// size, than the median interval near its limits.
class pooled_error
{
public:
    pooled_error(std::size_t from, std::size_t to) : limits_{from, to} {}

    void add(const found_interval& found)
    {
        const auto is_near = [&](std::size_t limit) {
            return found.index + reach >= limit && found.index <= limit + reach;
        };
        if (found.size > 0 && std::any_of(limits_.begin(), limits_.end(), is_near))
            shares_.push_back(found.error / found.size);
    }

    double share_of_size()
    {
        std::sort(shares_.begin(), shares_.end());
        return shares_.empty() ? 0 : shares_[shares_.size() / 2];
    }

private:
    /// Nearer intervals rest on mostly the same samples, and so share their luck.
    static constexpr std::size_t reach = 8;

    std::array<std::size_t, 2> limits_;
    std::vector<double> shares_;
};

/// Between two shares of an interval of width 1.
double integral_of(const std::vector<curve_piece>& pieces, double from, double to)
{
    double sum = 0;
    double start = 0;
    for (const curve_piece& piece : pieces)
    {
        const auto up_to = [&](double s) {
            return piece.curve.integral(std::clamp((s - start) / piece.share, 0.0, 1.0));
        };
        sum += piece.share * (up_to(to) - up_to(from));
        start += piece.share;
    }
    return sum;
}

int sign_of(const record& r)
{
    common_sign sign;
    walk_nodes(r, [&](const double* /*x*/, const double* y, std::size_t count) {
        std::for_each(y, y + count, [&](double each) { sign.add(each); });
    });
    return sign.value();
}

/// The share of an interval that lies between two shares of its width, and the area there.
std::pair<double, double> cut(const record& r, std::optional<double> origin,
                              const found_interval& found, int sign, double from, double to)
{
    std::vector<curve_piece> pieces;
    interval_curve(r, found.index, moved(origin, found.distance), near_rounding * found.size)
        .write_pieces(pieces);
    for (curve_piece& piece : pieces)
        piece.curve.keep_sign(sign);
    const double all = integral_of(pieces, 0, 1);
    const double between = integral_of(pieces, from, to);
    // The far end of a steep decay must get little of anything.
    const bool has_one_sign = (sign != 0 || std::abs(found.plain) == found.size) &&
                              all / found.plain > 0 && found.plain != 0;
    const double share = has_one_sign ? between / all : to - from;
    const double area = found.plain + found.area;
    return {share, has_one_sign || sign != 0
                       ? share * area
                       : between * found.width + share * (area - all * found.width)};
}

} // namespace

part_area area_between(const record& r, std::optional<double> origin, const bounded_area& whole,
                       const record_point& from, const record_point& to)
{
    interval_totals inside;
    interval_totals outside;
    pooled_error nearby(from.interval, to.interval);
    const int sign = sign_of(r);
    for_each_interval(r, 0, r.intervals(), origin, 0, [&](found_interval found) {
        nearby.add(found);
        // Among samples of one sign no part may have the other, and between two zeros it is 0.
        if (sign != 0)
        {
            found.size = found.size > 0 ? std::max(0.0, sign * (found.plain + found.area)) : 0;
            found.area = found.size > 0 ? found.area : -found.plain;
        }
        const double area = found.plain + found.area;
        const auto limit = [&](const record_point& p) {
            return p.interval < found.index ? 0 : p.interval > found.index ? 1 : p.share;
        };
        if (limit(from) == limit(to))
            return outside.add(found, 1, area);
        if (limit(to) - limit(from) == 1)
            return inside.add(found, 1, area);
        const auto [share, own] = cut(r, origin, found, sign, limit(from), limit(to));
        inside.add(found, share, own);
        outside.add(found, 1 - share, area - own);
    });

    const double squares = inside.squares + outside.squares;
    const double size = inside.size + outside.size;
    const double rest = whole.area - inside.area.value() - outside.area.value();
    const double by_errors = std::clamp(rest, -std::sqrt(squares), std::sqrt(squares));
    const auto adjusted = [&](const interval_totals& own) -> bounded_area {
        const double of_errors = squares > 0 ? own.squares / squares : 0;
        const double moved =
            of_errors * by_errors + (size > 0 ? own.size / size * (rest - by_errors) : 0);
        // The whole may show that the errors of the intervals are not independent.
        const double together = std::min(own.errors, whole.error * std::sqrt(std::abs(of_errors)));
        return {own.area.value() + moved,
                std::max({own.sum.total().error, own.largest_error, together}) + std::abs(moved)};
    };
    auto [area, error] = adjusted(inside);
    // A few rounded samples often lie on a line by chance.
    const auto quantum = [&](const record& onward) {
        return quantum_from(node_walker(onward), r.epsilon);
    };
    const std::size_t first = std::min(from.interval, r.intervals() - 1);
    const double rounding =
        std::max(quantum(r.part(first, r.size - first)), quantum(r.part(0, first + 2).mirrored()));
    const double least = std::max(rounding * std::sqrt(inside.squared_widths),
                                  nearby.share_of_size() * inside.largest_size);
    error = std::max(error, std::min(whole.error, least));
    // The whole may also be far surer than its intervals, as over a peak on equal steps.
    return {{area, std::min(error, whole.error + adjusted(outside).error)},
            std::abs(inside.size),
            inside.length};
}

bounded_area area_beyond(const record& r, double distance)
{
    const std::size_t last = r.intervals() - 1;
    double step = 0;
    std::array<double, 2> y{};
    r.read_steps(last, 1, &step);
    r.read_samples(last, 2, y.data());
    const double size = step * largest_size(y.data(), 2);
    const interval_curve curve(r, last, std::nullopt, near_rounding * size);
    const double share = distance / step;
    double error = 0;
    const double area =
        distance * boost::math::quadrature::gauss_kronrod<double, 15>::integrate(
                       [&](double s) { return curve(1 + s * share); }, 0.0, 1.0, 0, 0.0, &error);
    // An error grows with a curve that grows.
    const double reach = size > 0 ? std::max(share, std::abs(area) / size) : share;
    const double unseen = (open_share(r.size) + near_rounding + r.epsilon) * size;
    return {area, error * distance + error_per_share * reach * (curve.correction().error + unseen) +
                      hidden_by_plateaus(r, {last, last + 1, distance})};
}

} // namespace sard::detail::fit
