// Reads nodes and values from a text file. It says what it left out, and stops where it would have
// to guess.

#ifndef SARD_EXAMPLES_READ_SAMPLES_HPP
#define SARD_EXAMPLES_READ_SAMPLES_HPP

#include "columns.hpp"

#include <functional>
#include <limits>
#include <ostream>
#include <regex>
#include <utility>

namespace example {

struct samples
{
    std::vector<double> x;
    std::vector<double> y;
};

struct reading_options
{
    std::optional<column_pair> columns;
    /// Says that 1,234 and 1.234 are between 1 and 2.
    bool no_thousands = false;
    /// Says whether a node such as 20240125 is a date.
    std::optional<bool> packed_dates;
};

class sample_reader
{
public:
    /// Throws std::runtime_error, with the cause and the line, if the file cannot be read for sure.
    sample_reader(const std::string& path, const reading_options& options)
        : table_(read_table(path)), all_columns_(table_)
    {
        if (table_.rows.empty())
            throw std::runtime_error(path + " holds no numbers.");
        if (table_.width == 0)
            fail(table_.rows.back(), std::string("and those above hold no numbers.") + not_read);
        columns_ = options.columns ? *options.columns : all_columns_.only_pair(notes_);
        if (std::max(columns_[0], columns_[1]) >= table_.width)
            throw std::runtime_error("There is no such column." + all_columns_.listing());
        if (columns_[0] > 0 && all_columns_.has_time_beside(columns_[0] - 1))
            --columns_[0];
        has_time_beside_ = all_columns_.has_time_beside(columns_[0]);
        packed_dates_ = options.packed_dates.value_or(false);
        if (!options.packed_dates && all_columns_.mostly(columns_[0], as_packed_date))
            throw std::runtime_error("The nodes may be dates, as in 20240125. Give --dates if they "
                                     "are, and --numbers if they are not.");
        collect();
        if (found_.x.size() < 2)
            throw std::runtime_error(path + " holds fewer than two samples." + not_read +
                                     all_columns_.listing());
        check_decimal_marks(options.no_thousands);
        check_order();
    }

    const samples& result() const { return found_; }

    void report(std::ostream& out) const
    {
        out << "Read " << found_.x.size() << " samples, with nodes from "
            << node_cell(*taken_.front()) << " to " << node_cell(*taken_.back()) << " in column "
            << columns_[0] + 1 << ", and values in column " << columns_[1] + 1 << ".\n"
            << notes_;
        if (first_.kind != node_kind::number)
            out << "The nodes count in seconds, so the area is in the values' unit times "
                   "seconds.\n";
        if (first_.kind == node_kind::clock_time)
            out << "A clock time begins with the hours, and all are taken to be on one day.\n";
        if (found_.x.back() < found_.x.front())
            out << "The nodes fall, so positive values give a negative area.\n";
        list(out, "Rows left out before the first sample or after the last", outside_);
        list(out, "Rows dropped for a missing node or value", dropped_);
        if (table_.comments > 0)
            out << "Lines of comment: " << table_.comments << '\n';
        if (const std::string doubt = all_columns_.doubt_of_header(); !doubt.empty())
            out << "Warning:" << doubt << '\n';
        // More than this would show in the digits that most data has.
        constexpr double harmless = 1e-6;
        if (std::abs(found_.x.front()) * std::numeric_limits<double>::epsilon() >
            harmless * std::abs(found_.x.back() - found_.x.front()))
            out << "Warning: the nodes lose digits as doubles. Count them from the first.\n";
        if (looks_swapped())
            out << "Warning: the values look more like nodes than the nodes do." << swap_advice()
                << '\n';
    }

private:
    static constexpr const char* not_read =
        " Units, brackets and marks for thousands are not read, and dates only in the form "
        "2024-01-25 or 2024-01-25T10:05:30.";

    std::string node_cell(const row& r) const
    {
        return r.cells[columns_[0]] + (has_time_beside_ ? " " + r.cells[columns_[0] + 1] : "");
    }

    std::optional<node> node_of(const row& r) const
    {
        const std::string cell = node_cell(r);
        if (const std::optional<double> number = as_number(cell))
            return packed_dates_ ? as_packed_date(cell) : node{node_kind::number, *number, 0};
        return as_time(cell);
    }

    /// Times count from the first.
    double position(const row& r, const node& at)
    {
        if (taken_.empty())
            first_ = at;
        else if (at.kind != first_.kind)
            fail(r, "has another kind of node than line " + std::to_string(taken_[0]->line) +
                        ". Use numbers, clock times or dates, and give a zone to all or to none.");
        return at.kind == node_kind::number
                   ? at.whole
                   : (at.whole - first_.whole) + (at.fraction - first_.fraction);
    }

    void collect()
    {
        row_list others;
        for (const row& r : table_.rows)
        {
            const bool fits = has_usual_width(table_, r);
            const std::optional<node> at = fits ? node_of(r) : std::nullopt;
            const std::optional<double> value =
                fits ? as_number(r.cells[columns_[1]]) : std::nullopt;
            if (!at || !value)
            {
                others.push_back(&r);
                continue;
            }
            found_.x.push_back(position(r, *at));
            found_.y.push_back(*value);
            for (const row* other : std::exchange(others, {}))
                taken_.empty() ? leave_out(*other) : drop(*other);
            taken_.push_back(&r);
        }
        for (const row* other : others)
            leave_out(*other);
    }

    // A title or a total has words. A number beside a cell like (0.5) or <0.1 is a sample.
    void leave_out(const row& r)
    {
        const auto has_no_word = [&](std::size_t j) {
            return as_number(r.cells[j]) || boost::is_digit()(r.cells[j][0]) ||
                   std::none_of(r.cells[j].begin(), r.cells[j].end(), boost::is_alpha());
        };
        const bool is_only_figures =
            r.text.find_first_not_of("0123456789+-.,;|eE \t") == std::string::npos &&
            r.text.find_first_of("0123456789") != std::string::npos;
        // A date may stand above the samples.
        if ((is_only_figures && (r.numbers() > 1 || !taken_.empty())) ||
            (has_usual_width(table_, r) &&
             (first_.kind == node_kind::number ? r.numbers() : r.readings()) > 0 &&
             std::all_of(columns_.begin(), columns_.end(), has_no_word)))
            return drop(r);
        outside_.push_back(&r);
    }

    void drop(const row& r)
    {
        if (table_.width == 2 && r.cells.size() == 1 && r.readings() == 1)
            return dropped_.push_back(&r);
        if (!has_usual_width(table_, r))
            fail(r, "has " + std::to_string(r.cells.size()) + " cells, but most rows have " +
                        std::to_string(table_.width) + ".");
        const auto require = [&](bool is_read, const std::string& cell, const char* wanted) {
            if (!is_read && !is_missing(boost::trim_copy(cell)))
                fail(r, "has '" + cell + "', which is no " + wanted + "." + not_read +
                            " NA drops the row.");
        };
        const std::string& value = r.cells[columns_[1]];
        require(node_of(r).has_value(), node_cell(r),
                packed_dates_ ? "date" : "finite number, date or clock time");
        require(as_number(value).has_value(), value, "finite number");
        dropped_.push_back(&r);
    }

    // A comma or a point may also set thousands apart.
    void check_decimal_marks(bool is_sure) const
    {
        const std::regex like_thousands("[-+]?[1-9][0-9]{0,2}[,.][0-9]{3}");
        const row* with_comma = nullptr;
        const row* with_point = nullptr;
        bool has_unmarked_value = false;
        for (const row* r : taken_)
            for (const std::size_t j : columns_)
            {
                const std::string& cell = r->cells[j];
                const std::size_t mark =
                    as_number(cell) ? cell.find_first_of(",.") : std::string::npos;
                if (mark == std::string::npos)
                {
                    has_unmarked_value = has_unmarked_value || j == columns_[1];
                    continue;
                }
                const row*& first = cell[mark] == ',' ? with_comma : with_point;
                first = first ? first : r;
                is_sure = is_sure || !std::regex_match(cell, like_thousands);
            }
        if (with_comma && with_point)
            fail(*with_comma, "has a comma in a number, and line " +
                                  std::to_string(with_point->line) +
                                  " has a point. Use one decimal mark, and none for thousands.");
        // Three decimals after a point are too usual to be doubted without a further sign.
        const bool is_point_doubtful =
            table_.separator == ';' || (table_.separator != ',' && has_unmarked_value);
        const row* const doubtful = with_point && is_point_doubtful ? with_point : with_comma;
        if (doubtful && !is_sure)
            fail(*doubtful, "has a mark that may set thousands apart. Remove those marks, or give "
                            "--no-thousands.");
    }

    /// The index of the first number that turns back, or the size.
    static std::size_t monotone_until(const std::vector<double>& v)
    {
        return std::size_t(std::max(std::is_sorted_until(v.begin(), v.end()),
                                    std::is_sorted_until(v.begin(), v.end(), std::greater<>())) -
                           v.begin());
    }

    void check_order() const
    {
        const auto fall = std::is_sorted_until(found_.x.begin(), found_.x.end());
        if (first_.kind == node_kind::clock_time && fall != found_.x.end())
            fail(*taken_[std::size_t(fall - found_.x.begin())],
                 "is earlier than the line before it. Times that pass midnight need their dates.");
        const std::size_t turn = monotone_until(found_.x);
        if (turn < taken_.size())
            fail(*taken_[turn],
                 "turns back, but the nodes must be monotone." +
                     (first_.kind == node_kind::number && monotone_until(found_.y) == taken_.size()
                          ? swap_advice()
                          : ""));
    }

    bool looks_swapped() const
    {
        const auto has_equal_steps = [](const std::vector<double>& v) {
            const double step = (v.back() - v.front()) / double(v.size() - 1);
            return std::adjacent_find(v.begin(), v.end(), [step](double a, double b) {
                       return std::abs(b - a - step) >= std::abs(step) / 100;
                   }) == v.end();
        };
        const auto& [x, y] = found_;
        const row* const names = all_columns_.header();
        const std::regex like_time(R"((t|x|time|hours?|minutes?|seconds?)([ _(\[].*)?)",
                                   std::regex::icase);
        const auto is_time = [&](std::size_t j) {
            return names != nullptr && std::regex_match(names->cells[columns_[j]], like_time);
        };
        if (first_.kind != node_kind::number || monotone_until(y) < y.size() || is_time(0))
            return false;
        return is_time(1) ||
               (!has_equal_steps(x) &&
                (has_equal_steps(y) || (x.front() > x.back() && y.front() < y.back())));
    }

    std::string swap_advice() const
    {
        return " If the columns are swapped, give --columns " + std::to_string(columns_[1] + 1) +
               "," + std::to_string(columns_[0] + 1) + ".";
    }

    /// A long list is shown by its ends.
    static void list(std::ostream& out, const char* title, const row_list& rows)
    {
        constexpr std::size_t shown = 4;
        if (!rows.empty())
            out << title << ": " << rows.size() << '\n';
        for (std::size_t i = 0; i < rows.size(); ++i)
            if (i < shown || i + shown >= rows.size())
                out << "  line " << rows[i]->line << ": " << rows[i]->text << '\n';
            else if (i == shown)
                out << "  ...\n";
    }

    table table_;
    table_columns all_columns_;
    column_pair columns_{};
    bool has_time_beside_ = false;
    bool packed_dates_ = false;
    node first_{};
    std::string notes_;
    samples found_;
    row_list taken_;
    row_list outside_;
    row_list dropped_;
};

/// Throws as `sample_reader` does, and writes to `out` what it read and left out.
inline samples read_samples(const std::string& path, const reading_options& options,
                            std::ostream& out)
{
    const sample_reader reader(path, options);
    reader.report(out);
    return reader.result();
}

} // namespace example

#endif
