// The kind of a record's grid: where its steps are equal, in x or in log x.

#ifndef SARD_SRC_RECORD_RUNS_HPP
#define SARD_SRC_RECORD_RUNS_HPP

#include "record.hpp"

namespace sard::detail::fit {

/// The nodes from `first` to `last`, which lie near those of equal steps.
struct run
{
    std::size_t first;
    std::size_t last;
    double step;

    std::size_t size() const { return last - first + 1; }
};

/// Those of at least `least_size` nodes, in order. Neighbours may share a node.
std::vector<run> find_runs(const record& r, std::size_t least_size);

/// How far the area may depend on whether the samples were taken at the nodes or at equal steps.
double misplacement(const record& r, double step);

/// A copy of a record in log x, where y dx = x y d(log x).
class in_log_x final : public sample_source
{
public:
    /// The first node is `origin` from x = 0. If that is 0, the first step is infinite.
    in_log_x(const record& r, double origin);

    record whole() const { return {this, 0, values_.size(), false, epsilon_}; }

    /// The trapezoid sum of a run in log x, less that in x.
    double change_of_trapezoid(const run& part) const;

    void read_samples(std::size_t first, std::size_t count, double* out) const override;
    void read_steps(std::size_t first, std::size_t count, double* out) const override;

private:
    std::vector<double> values_;
    std::vector<double> steps_;
    std::vector<double> changes_;
    double epsilon_;
};

} // namespace sard::detail::fit

#endif
