// The calls on samples. Python has put their axis last, and gives the results their shape.

#include "arrays.hpp"

#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>
#include <sard/eigen.hpp>

namespace sard::python {

namespace {

using complex = std::complex<double>;
using given_rates = std::optional<std::vector<complex>>;
using given_order = std::optional<std::int64_t>;

space<> space_of(const given_rates& rates)
{
    return rates && !rates->empty() ? sard::modes(*rates) : space<>();
}

order_argument order_of(const given_order& order)
{
    return order ? order_argument(*order) : order_argument(automatic_order);
}

double node_at(double step, std::size_t i)
{
    return step * double(i);
}

template <class Node>
Node node_at(const contiguous<Node>& nodes, std::size_t i)
{
    return nodes.first[i];
}

std::vector<double> as_nodes(double step, std::size_t count)
{
    std::vector<double> nodes(count);
    for (std::size_t i = 0; i < count; ++i)
        nodes[i] = node_at(step, i);
    return nodes;
}

template <class Node>
contiguous<Node> as_nodes(const contiguous<Node>& nodes, std::size_t /*count*/)
{
    return nodes;
}

template <class Number>
bool has_nan(const Number& x)
{
    return std::isnan(std::real(x)) || std::isnan(std::imag(x));
}

constexpr float no_number = std::numeric_limits<float>::quiet_NaN();

/// Samples and their nodes, or their step. Areas are multiplied by `unit`, the length of 1 in x.
struct record
{
    record(nb::handle samples, nb::handle spacing, double length_of_one)
        : y(samples), unit(length_of_one)
    {
        if (nb::isinstance<nb::float_>(spacing))
            step = nb::cast<double>(spacing);
        else
            x.emplace(spacing);
    }

    /// Calls `use(samples, spacing)` for each of the first `count` rows, without the GIL.
    template <class Sample, class Use>
    void each_row(std::size_t count, const Use& use) const
    {
        const nb::gil_scoped_release released;
        std::vector<Sample> samples;
        if (!x)
            for (std::size_t i = 0; i < count; ++i)
                use(y.row(i, samples), step);
        else
            x->as_nodes([&](auto node) {
                std::vector<decltype(node)> nodes;
                for (std::size_t i = 0; i < count; ++i)
                    use(y.row(i, samples), x->row(i, nodes));
            });
    }

    /// As `each_row` for all rows, less their NaNs if `omit`. It calls `empty()` if none is left.
    template <class Sample, class Use, class Empty>
    void each_row_less_nan(bool omit, const Use& use, const Empty& empty) const
    {
        each_row<Sample>(y.rows(), [&](const auto& row, const auto& spacing) {
            if (!omit)
                return use(row, spacing);
            std::vector<Sample> samples;
            std::vector<decltype(node_at(spacing, 0))> nodes;
            for (std::size_t i = 0; i < row.size(); ++i)
                if (const auto node = node_at(spacing, i); !has_nan(row.first[i]) && !has_nan(node))
                {
                    samples.push_back(row.first[i]);
                    nodes.push_back(node);
                }
            if (samples.empty())
                empty();
            else
                use(contiguous{samples.data(), samples.size()},
                    contiguous{nodes.data(), nodes.size()});
        });
    }

    /// Adds a row's areas to the results, without a copy if they are the first.
    template <class Result, class Area>
    void append(std::vector<Result>& results, std::vector<Area> areas) const
    {
        if constexpr (std::is_same_v<Result, Area>)
            if (y.rows() == 1 && unit == 1)
                return results.swap(areas);
        results.reserve(y.rows() * areas.size());
        for (const Area& area : areas)
            results.push_back(scaled<Result>(area));
    }

    template <class Result, class Area>
    Result scaled(const Area& area) const
    {
        using Wide = std::conditional_t<std::is_floating_point_v<Area>, double, complex>;
        return Result(Wide(area) * unit);
    }

    array_view y;
    std::optional<array_view> x;
    double step = 0;
    double unit;
};

/// Rows on one grid go to the rule as matrices, and so share their weights.
template <class Sample, class Spacing>
void integrate_together(const record& r, const Spacing& spacing, const space<>& s,
                        order_argument order, std::vector<Sample>& areas)
{
    using strides = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
    using matrix = Eigen::Matrix<Sample, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;
    // One matrix spans the last axes that follow each other evenly in memory.
    const int last = r.y.axes() - 2;
    std::ptrdiff_t columns = 1;
    for (int axis = last; axis >= 0 && r.y.stride(axis) == columns * r.y.stride(last); --axis)
        columns *= r.y.extent(axis);
    for (std::size_t first = 0; first < r.y.rows(); first += std::size_t(columns))
    {
        const Eigen::Map<const matrix, Eigen::Unaligned, strides> block(
            r.y.start<Sample>(first), Eigen::Index(r.y.length()), columns,
            strides(r.y.stride(last), r.y.stride(last + 1)));
        const auto found = sard::integrate_columns(block, spacing, s, order);
        for (const auto& area : found)
            areas.push_back(r.scaled<Sample>(area));
    }
}

/// For one row it returns a number.
nb::object integrate(nb::handle y, nb::handle spacing, double unit, bool omit,
                     const given_rates& rates, const given_order& order)
{
    const record r(y, spacing, unit);
    const space<> s = space_of(rates);
    return r.y.as_samples([&](auto sample) {
        using Sample = decltype(sample);
        std::vector<Sample> areas;
        const auto all_rows = [&](const auto& /*first*/, const auto& x) {
            integrate_together(r, x, s, order_of(order), areas);
        };
        const auto one_row = [&](const auto& row, const auto& x) {
            areas.push_back(r.scaled<Sample>(sard::integrate(row, x, s, order_of(order))));
        };
        if (!omit && r.y.rows() > 1 && (!r.x || r.x->axes() == 1))
            r.each_row<Sample>(1, all_rows);
        else
            r.each_row_less_nan<Sample>(omit, one_row, [&] { areas.emplace_back(no_number); });
        return r.y.axes() == 1 ? nb::cast(areas[0]) : to_numpy(std::move(areas));
    });
}

nb::object cumulative(nb::handle y, nb::handle spacing, double unit, const given_rates& rates,
                      const given_order& order)
{
    const record r(y, spacing, unit);
    const space<> s = space_of(rates);
    return r.y.as_samples([&](auto sample) {
        std::vector<decltype(sample)> areas;
        r.each_row<decltype(sample)>(r.y.rows(), [&](const auto& row, const auto& x) {
            r.append(areas, sard::cumulative(row, x, s, order_of(order)));
        });
        return to_numpy(std::move(areas));
    });
}

nb::object estimate(nb::handle y, nb::handle spacing, double unit, bool omit,
                    const std::optional<std::pair<double, double>>& part)
{
    const record r(y, spacing, unit);
    return r.y.as_samples([&](auto sample) {
        using Sample = decltype(sample);
        using Real = decltype(std::abs(sample));
        std::vector<Sample> areas;
        std::vector<Real> errors;
        const auto one_row = [&](const auto& row, const auto& x) {
            const auto found = part ? sard::estimate(row, x, limits(part->first, part->second))
                                    : sard::estimate(row, x);
            areas.push_back(r.scaled<Sample>(found.value));
            errors.push_back(r.scaled<Real>(found.error));
        };
        r.each_row_less_nan<Sample>(omit, one_row, [&] {
            areas.emplace_back(no_number);
            errors.push_back(std::numeric_limits<Real>::infinity());
        });
        return nb::object(nb::make_tuple(to_numpy(std::move(areas)), to_numpy(std::move(errors))));
    });
}

/// The type of the samples, made complex if the rate is.
template <class Sample, class Rate>
using under_rate = std::conditional_t<std::is_floating_point_v<Rate>, Sample,
                                      std::complex<decltype(std::abs(Sample()))>>;

template <class Rate>
nb::object laplace(nb::handle y, nb::handle spacing, double unit, const std::vector<Rate>& s)
{
    const record r(y, spacing, unit);
    return r.y.as_samples([&](auto sample) {
        using Sample = decltype(sample);
        using Result = under_rate<Sample, Rate>;
        std::vector<Result> results;
        r.each_row<Sample>(r.y.rows(), [&](const auto& row, const auto& x) {
            // An interpolant is made once for all s, but needs two nodes.
            if (s.size() > 1 && row.size() > 1)
            {
                const interpolant<under_rate<double, Sample>> curve(as_nodes(x, row.size()), row);
                for (const Rate& each : s)
                    results.push_back(r.scaled<Result>(curve.laplace(each)));
                return;
            }
            for (const Rate& each : s)
                results.push_back(r.scaled<Result>(sard::laplace(row, x, each)));
        });
        return to_numpy(std::move(results));
    });
}

template <class Rate>
nb::object convolve_exponential(nb::handle y, nb::handle spacing, double unit, const Rate& k)
{
    const record r(y, spacing, unit);
    return r.y.as_samples([&](auto sample) {
        std::vector<under_rate<decltype(sample), Rate>> results;
        r.each_row<decltype(sample)>(r.y.rows(), [&](const auto& row, const auto& x) {
            r.append(results, sard::convolve_exponential(row, x, k));
        });
        return to_numpy(std::move(results));
    });
}

nb::object weights(nb::handle nodes, const given_rates& rates, const given_order& order)
{
    const array_view x(nodes);
    std::vector<double> found;
    x.as_nodes([&](auto node) {
        const nb::gil_scoped_release released;
        std::vector<decltype(node)> scratch;
        const irregular_rule<double> rule(order_of(order), x.row(0, scratch), space_of(rates));
        for (std::size_t i = 0; i < rule.size(); ++i)
            found.push_back(rule.weight(i));
    });
    return to_numpy(std::move(found));
}

std::vector<complex> fit_modes(nb::handle y, nb::handle spacing)
{
    const record r(y, spacing, 1);
    std::vector<complex> rates;
    r.y.as_samples([&](auto sample) {
        if constexpr (std::is_floating_point_v<decltype(sample)>)
            r.each_row<decltype(sample)>(1, [&](const auto& row, const auto& x) {
                rates = space<>(sard::fit_modes(row, x)).rates();
            });
        else
            throw nb::type_error("fit_modes needs real samples.");
    });
    return rates;
}

} // namespace

void bind_samples(nb::module_& module)
{
    const auto plain = nb::arg();
    const auto optional = nb::arg().none();
    module.def("integrate", integrate, plain, plain, plain, plain, optional, optional);
    module.def("cumulative", cumulative, plain, plain, plain, optional, optional);
    module.def("estimate", estimate, plain, plain, plain, plain, optional);
    module.def("laplace", laplace<double>).def("laplace", laplace<complex>);
    module.def("convolve_exponential", convolve_exponential<double>);
    module.def("convolve_exponential", convolve_exponential<complex>);
    module.def("weights", weights, plain, optional, optional);
    module.def("fit_modes", fit_modes);
}

} // namespace sard::python
