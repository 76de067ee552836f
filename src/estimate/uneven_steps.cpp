// Uneven steps: finds the runs whose steps are equal in x or in log x, and leaves the rest to the
// intervals.
//
// On a run the trapezoid's errors cancel over a peak, which no rule for single intervals achieves,
// and the models of its ends can be used. So there the rule for equal steps is the safe one, and
// the intervals are a model.

#include "../record/runs.hpp"
#include "choice.hpp"
#include "corrections.hpp"

namespace sard::detail::fit {

namespace {

/// A run costs as much time as ten intervals with care, so a record has at most this many.
constexpr std::size_t most_runs = 128;

/// More nodes than this are fine enough for the intervals, and are not worth a copy in log x.
constexpr std::size_t longest_in_log = 4096;

/// The roughness of a smooth peak overstates the trapezoid's error by far more than the misses of
/// the intervals overstate theirs. Counted in full, it cost a chromatogram a factor of 15.
constexpr double overstated_roughness = 16;

/// Consecutive parts of a record, each of which ends where the next begins.
class uneven_sum
{
public:
    uneven_sum(const record& r, std::optional<double> origin, double enough)
        : record_(r), origin_(origin), enough_(enough),
          least_size_(std::max(least_run, r.size / most_runs))
    {}

    bounded_area total()
    {
        for (const run& found : find_runs(record_, least_size_))
        {
            add_between_runs(found.first);
            const record part = next_part(found.last);
            const double misplaced = misplacement(part, found.step);
            const equal_correction equal = correct_equal(part, found.step, enough_);
            if (part.size == record_.size && misplaced <= enough_)
                return {equal.area, equal.error + misplaced};
            add_run(found.last, equal, misplaced);
        }
        add_between_runs(record_.intervals());
        return sum_.total();
    }

private:
    record next_part(std::size_t last) const { return record_.part(first_, last - first_ + 1); }

    bounded_area by_intervals(std::size_t last) const
    {
        return correct_intervals(record_, first_, last, origin_, enough_);
    }

    void add(std::size_t last, const bounded_area& correction)
    {
        sum_.add(correction);
        if (origin_ && last < record_.intervals())
            *origin_ += length_of(next_part(last));
        first_ = last;
    }

    void add_run(std::size_t last, const equal_correction& equal, double misplaced)
    {
        const double error = equal.error + misplaced;
        const double likely = error - equal.roughness * (1 - 1 / overstated_roughness);
        choice chosen({equal.area, error});
        if (error > enough_)
            chosen.offer(by_intervals(last), error / likely);
        add(last, {chosen.result().area, std::max(chosen.result().error, equal.repeated)});
    }

    void add_between_runs(std::size_t last)
    {
        if (origin_ && last - first_ + 1 >= least_size_ && last - first_ < longest_in_log)
        {
            const std::size_t start = first_;
            const in_log_x stretched(next_part(last), *origin_);
            for (const run& found : find_runs(stretched.whole(), least_size_))
            {
                add(start + found.first, by_intervals(start + found.first));
                const record part = stretched.whole().part(found.first, found.size());
                equal_correction equal = correct_equal(part, found.step, enough_);
                equal.area += stretched.change_of_trapezoid(found);
                add_run(start + found.last, equal, misplacement(part, found.step));
            }
        }
        add(last, by_intervals(last));
    }

    const record& record_;
    /// The parts so far end at this node.
    std::size_t first_ = 0;
    std::optional<double> origin_;
    double enough_;
    std::size_t least_size_;
    independent_sum sum_;
};

} // namespace

bounded_area correct_uneven(const record& r, std::optional<double> origin, double enough)
{
    return uneven_sum(r, origin, enough).total();
}

} // namespace sard::detail::fit
