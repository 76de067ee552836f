// Reads the dates and clock times of ISO 8601.

#ifndef SARD_EXAMPLES_TIME_CELL_HPP
#define SARD_EXAMPLES_TIME_CELL_HPP

#include <boost/date_time/gregorian/gregorian_types.hpp>

#include <cstdlib>
#include <optional>
#include <regex>
#include <string>

namespace example {

/// Only nodes of one kind can be subtracted.
enum class node_kind
{
    number,
    clock_time,
    date,
    date_with_zone
};

/// A time in seconds, or a number. The two parts keep the nanoseconds of a date.
struct node
{
    node_kind kind;
    double whole;
    double fraction;
};

/// 10:05, 10:05:30 or 10:05:30.25. With seconds, the hours may run on past 24. A duration may
/// begin with its days, as in 2 days 10:05:30.
inline std::optional<node> as_clock_time(const std::string& cell)
{
    static const std::regex form(
        R"((\d{1,5} days?,? )?(\d{1,5}):([0-5]\d)(?::([0-5]\d|60)(?:[.,](\d+))?)?)");
    std::smatch part;
    if (!std::regex_match(cell, part, form) || (!part[4].matched && std::stoi(part[2]) > 24))
        return std::nullopt;
    const auto number = [&](std::size_t i) { return std::stod("0" + part[i].str()); };
    return node{node_kind::clock_time,
                ((number(1) * 24 + number(2)) * 60 + number(3)) * 60 + number(4),
                std::strtod(("0." + part[5].str()).c_str(), nullptr)};
}

/// 2024-01, 2024-01-25 or 2024-01-25T10:05:30.25+01:00. A blank may stand for the T. With a T,
/// the hyphens and colons may be left out.
inline std::optional<node> as_date(const std::string& cell)
{
    static const std::regex form(
        R"((\d{4})(?:-|(?=\d{4}T))(\d\d)(?:-?(\d\d)(?:[Tt ]+([01]?\d|2[0-4]))"
        R"((?::?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?)? ?([Zz]|UTC|([-+])(\d\d)(?::?([0-5]\d))?)?)?)?)");
    std::smatch part;
    if (!std::regex_match(cell, part, form))
        return std::nullopt;
    const auto field = [&](std::size_t i, const char* otherwise) {
        return part[i].matched ? part[i].str() : otherwise;
    };
    std::optional<node> time =
        as_clock_time(field(4, "0") + ":" + field(5, "00") + ":" + field(6, "00"));
    if (!time)
        return std::nullopt;
    try
    {
        const auto number = [&](std::size_t i) {
            return static_cast<unsigned short>(std::stoi(field(i, "1")));
        };
        time->whole +=
            86400.0 * boost::gregorian::date(number(1), number(2), number(3)).day_number();
    }
    catch (const std::out_of_range&)
    {
        return std::nullopt;
    }
    const double zone = 3600 * std::stod(field(9, "0")) + 60 * std::stod(field(10, "0"));
    time->whole += part[8] == "-" ? zone : -zone;
    time->kind = part[7].matched ? node_kind::date_with_zone : node_kind::date;
    return time;
}

inline std::optional<node> as_time(const std::string& cell)
{
    const std::optional<node> clock_time = as_clock_time(cell);
    return clock_time ? clock_time : as_date(cell);
}

/// A number such as 202401, 20240125 or 20240125100530, read as a date.
inline std::optional<node> as_packed_date(const std::string& cell)
{
    static const std::regex form(
        R"(((?:1[89]|2[01])\d\d)(\d\d)(?:(\d\d)((?:\d\d){1,3})?)?(?:\.0*)?)");
    std::smatch part;
    if (!std::regex_match(cell, part, form))
        return std::nullopt;
    return as_date(part.format(part[4].matched ? "$1-$2-$3T$4" : "$1-$2$3"));
}

} // namespace example

#endif
