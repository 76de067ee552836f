// A stepper's statistics, which must outlast the copies that Odeint's drivers work on.

#ifndef SARD_DETAIL_ODEINT_CONTROL_WORK_COUNT_HPP
#define SARD_DETAIL_ODEINT_CONTROL_WORK_COUNT_HPP

#include <sard/detail/odeint/methods/given_system.hpp>

#include <memory>
#include <mutex>
#include <vector>

namespace sard::detail {

/// A copy starts from the original's own counts. When it ends, it hands what it has added to each
/// of its ancestors that is left. Copies on several threads thus share nothing while they step.
class work_count
{
public:
    work_count() = default;

    work_count(const work_count& other) : own(other.own), at_copy_(own), ancestors_{other.copies_}
    {
        // Odeint's iterators are copies of copies that have ended.
        for (const auto& ancestor : other.ancestors_)
            if (!ancestor.expired())
                ancestors_.push_back(ancestor);
    }

    work_count(work_count&&) noexcept = default;

    work_count& operator=(work_count other) noexcept
    {
        std::swap(own, other.own);
        std::swap(at_copy_, other.at_copy_);
        copies_.swap(other.copies_);
        ancestors_.swap(other.ancestors_);
        return *this;
    }

    ~work_count()
    {
        for (const auto& ancestor : ancestors_)
            if (const std::shared_ptr<handed_back> to = ancestor.lock())
            {
                const std::lock_guard<std::mutex> lock(to->mutex);
                for (const auto count : counts)
                    to->work.*count += own.*count - at_copy_.*count;
            }
    }

    step_statistics total() const
    {
        step_statistics all = own;
        if (!copies_)
            return all;
        const std::lock_guard<std::mutex> lock(copies_->mutex);
        for (const auto count : counts)
            all.*count += copies_->work.*count;
        return all;
    }

    step_statistics own;

private:
    static constexpr std::array counts{&step_statistics::accepted, &step_statistics::rejected,
                                       &step_statistics::evaluations, &step_statistics::jacobians};

    struct handed_back
    {
        std::mutex mutex;
        step_statistics work;
    };

    step_statistics at_copy_;
    std::shared_ptr<handed_back> copies_ = std::make_shared<handed_back>();
    std::vector<std::weak_ptr<handed_back>> ancestors_;
};

} // namespace sard::detail

#endif
