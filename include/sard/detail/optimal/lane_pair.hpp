// Two numbers that go through the same arithmetic in one instruction. A solver that runs on such
// pairs does two parts of a grid at once, and each lane gets the bits that it would get alone.

#ifndef SARD_DETAIL_OPTIMAL_LANE_PAIR_HPP
#define SARD_DETAIL_OPTIMAL_LANE_PAIR_HPP

#include <cstddef>

namespace sard::detail {

/// The lanes of a `Value`. A plain number is its own single lane.
template <class Value>
struct lane_traits
{
    using scalar = Value;
    static constexpr std::size_t count = 1;

    static const Value& get(const Value& x, std::size_t /*k*/) { return x; }
    static void set(Value& x, std::size_t /*k*/, const Value& value) { x = value; }
};

/// The type that holds as many of `Scalar` as one instruction takes.
template <class Scalar>
struct packed
{
    using type = Scalar;
};

// Every processor of these kinds has the instructions, so nothing is chosen at run time.
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))

class lane_pair
{
    using vector __attribute__((vector_size(2 * sizeof(double)))) = double;

public:
    lane_pair() = default;
    lane_pair(double both) : lanes_{both, both} {}

    friend lane_pair operator+(lane_pair a, lane_pair b) { return a.lanes_ + b.lanes_; }
    friend lane_pair operator-(lane_pair a, lane_pair b) { return a.lanes_ - b.lanes_; }
    friend lane_pair operator*(lane_pair a, lane_pair b) { return a.lanes_ * b.lanes_; }
    friend lane_pair operator/(lane_pair a, lane_pair b) { return a.lanes_ / b.lanes_; }
    lane_pair operator-() const { return -lanes_; }
    lane_pair& operator+=(lane_pair other) { return *this = *this + other; }
    lane_pair& operator-=(lane_pair other) { return *this = *this - other; }
    lane_pair& operator*=(lane_pair other) { return *this = *this * other; }

    friend bool operator==(lane_pair a, lane_pair b)
    {
        return a.lanes_[0] == b.lanes_[0] && a.lanes_[1] == b.lanes_[1];
    }

private:
    friend struct lane_traits<lane_pair>;

    lane_pair(vector lanes) : lanes_(lanes) {}

    vector lanes_;
};

template <>
struct lane_traits<lane_pair>
{
    using scalar = double;
    static constexpr std::size_t count = 2;

    static double get(const lane_pair& x, std::size_t k) { return x.lanes_[k]; }
    static void set(lane_pair& x, std::size_t k, double value) { x.lanes_[k] = value; }
};

template <>
struct packed<double>
{
    using type = lane_pair;
};

#endif

template <class Value>
using scalar_in = typename lane_traits<Value>::scalar;

} // namespace sard::detail

#endif
