// The values of a vector integrand at the points seen so far. The grids of `adaptive` are dyadic,
// so the loops of the components mostly ask for the same points.

#ifndef SARD_DETAIL_ADAPTIVE_SAMPLE_TABLE_HPP
#define SARD_DETAIL_ADAPTIVE_SAMPLE_TABLE_HPP

#include <sard/detail/adaptive/components.hpp>
#include <sard/detail/adaptive/refinement.hpp>

#include <map>

namespace sard::detail {

template <class Result, class Real>
class sample_table
{
    using Number = number_in<Result>;

public:
    /// Component k of f(x), or 0 if it has none. It calls f only for a new x, and throws
    /// `out_of_budget` if that would make more than `most` points.
    template <class F>
    Number at(F& f, const Real& x, std::size_t k, std::size_t most)
    {
        auto known = entries_.lower_bound(x);
        if (known == entries_.end() || known->first != x)
        {
            if (entries_.size() >= most)
                std::rethrow_exception(std::make_exception_ptr(out_of_budget()));
            const auto failed = [] { return entry{{}, std::current_exception()}; };
            known = entries_.emplace_hint(
                known, x, detail::catch_pole([&] { return flatten(Result(f(x))); }, failed));
        }
        if (known->second.failure)
            std::rethrow_exception(known->second.failure);
        return k < count_ ? known->second.numbers[k] : Number(0);
    }

    std::size_t points() const { return entries_.size(); }
    std::size_t components() const { return count_; }

    /// A value of the integrand's shape.
    Result model() const { return model_ ? *model_ : composite<Result>::smallest(); }

private:
    struct entry
    {
        std::vector<Number> numbers;
        std::exception_ptr failure;
    };

    entry flatten(Result y)
    {
        entry flat;
        flat.numbers.reserve(count_);
        std::size_t seen = 0;
        bool is_alike = true;
        detail::for_each_number(
            y, [&](const Number& each) { flat.numbers.push_back(each); },
            [&](std::size_t size) {
                if (!model_)
                    shape_.push_back(size);
                is_alike = is_alike && seen < shape_.size() && shape_[seen++] == size;
            });
        if (!model_)
        {
            model_ = std::move(y);
            count_ = flat.numbers.size();
        }
        if (!is_alike)
            reject("A value has {} entries and another {}, but all must have one shape.",
                   flat.numbers.size(), count_);
        return flat;
    }

    std::map<Real, entry> entries_;
    std::optional<Result> model_;
    std::vector<std::size_t> shape_;
    std::size_t count_ = 0;
};

} // namespace sard::detail

#endif
