// Reads nodes and values from a text file. It says what it left out, and stops where it would have
// to guess.

#ifndef SARD_EXAMPLES_READ_SAMPLES_HPP
#define SARD_EXAMPLES_READ_SAMPLES_HPP

#include "text_table.hpp"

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

/// Those of the nodes and of the values, counted from 0.
using column_pair = std::array<std::size_t, 2>;

struct reading_options
{
    std::optional<column_pair> columns;
    /// Says that 1,234 and 1.234 are between 1 and 2.
    bool no_thousands = false;
};

class sample_reader
{
public:
    /// Throws std::runtime_error, with the cause and the line, if the file cannot be read for sure.
    sample_reader(const std::string& path, const reading_options& options)
        : table_(read_table(path))
    {
        if (table_.rows.empty())
            throw std::runtime_error(path + " holds no numbers.");
        if (table_.width == 0)
            fail(table_.rows.back(), std::string("and those above hold no numbers.") + not_read);
        columns_ = options.columns ? *options.columns : only_columns();
        if (std::max(columns_[0], columns_[1]) >= table_.width)
            throw std::runtime_error("There is no such column." + list_of_columns());
        collect();
        if (found_.x.size() < 2)
            throw std::runtime_error(path + " holds fewer than two samples." + not_read +
                                     list_of_columns());
        check_decimal_marks(options.no_thousands);
        check_order();
    }

    const samples& result() const { return found_; }

    void report(std::ostream& out) const
    {
        out << "Read " << found_.x.size() << " samples from x = " << found_.x.front() << " to "
            << found_.x.back() << ".\n";
        list(out, "Rows left out before the first sample or after the last", outside_);
        list(out, "Rows dropped for a missing node or value", dropped_);
        if (table_.comments > 0)
            out << "Lines of comment: " << table_.comments << '\n';
        if (const std::string doubt = doubt_of_header(); !doubt.empty())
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
    using row_list = std::vector<const row*>;
    static constexpr const char* not_read =
        " Dates, clock times, units, brackets and marks for thousands are not read.";

    [[noreturn]] static void fail(const row& r, const std::string& cause)
    {
        throw std::runtime_error("Line " + std::to_string(r.line) + " (" + r.text + ") " + cause);
    }

    /// Separators at the end of a row do not count.
    bool has_usual_width(const row& r) const
    {
        return r.cells.size() >= table_.width &&
               std::all_of(r.cells.begin() + std::ptrdiff_t(table_.width), r.cells.end(),
                           [](const std::string& cell) { return cell.empty(); });
    }

    row_list rows_of_numbers() const
    {
        row_list found;
        for (const row& r : table_.rows)
            if (has_usual_width(r) && r.numbers() > 0)
                found.push_back(&r);
        return found;
    }

    /// The row of words that comes last before the numbers.
    const row* header() const
    {
        const row* found = nullptr;
        for (auto r = table_.rows.begin(); r != table_.rows.end() && r->numbers() < 2; ++r)
            found = has_usual_width(*r) && r->numbers() == 0 ? &*r : found;
        return found;
    }

    /// Empty, unless the names just above the numbers are too few for their columns.
    std::string doubt_of_header() const
    {
        const row* const first = rows_of_numbers().front();
        const row* const names = first == table_.rows.data() ? first : first - 1;
        if (names->numbers() > 0 || names->cells.size() < 2 || names->cells.size() >= table_.width)
            return "";
        return " Line " + std::to_string(names->line) +
               " has fewer names than there are columns. Does a comma or a blank split a number?";
    }

    std::string list_of_columns() const
    {
        const row_list rows = rows_of_numbers();
        const row* const names = header();
        std::string text = doubt_of_header() + " The columns, from line " +
                           std::to_string(rows[0]->line) + " on, are:";
        for (std::size_t j = 0; j < table_.width; ++j)
        {
            text += "\n  " + std::to_string(j + 1) + (names ? " " + names->cells[j] : "") + ":";
            for (std::size_t i = 0; i < std::min<std::size_t>(rows.size(), 3); ++i)
                text += "  '" + rows[i]->cells[j] + "'";
        }
        return text;
    }

    column_pair only_columns() const
    {
        const row_list rows = rows_of_numbers();
        std::vector<std::size_t> used;
        for (std::size_t j = 0; j < table_.width; ++j)
            if (std::any_of(rows.begin(), rows.end(),
                            [j](const row* r) { return !r->cells[j].empty(); }))
                used.push_back(j);
        if (used.size() < 2)
            fail(*rows[0], "has one column, but a node and a value are needed.");
        if (used.size() > 2)
            throw std::runtime_error("Choose the columns of the nodes and the values, as in "
                                     "--columns 1,2." +
                                     list_of_columns());
        const auto is_one_number = [](const row* r) {
            return as_number(boost::trim_copy(r->text));
        };
        if (table_.separator == ',' && header() == nullptr &&
            std::all_of(rows.begin(), rows.end(), is_one_number))
            fail(*rows[0], "and those below may each be one number with a decimal comma, but a "
                           "node and a value are needed. If they are two, give --columns 1,2.");
        return {used[0], used[1]};
    }

    bool is_sample(const row& r) const
    {
        return has_usual_width(r) && as_number(r.cells[columns_[0]]) &&
               as_number(r.cells[columns_[1]]);
    }

    void collect()
    {
        row_list others;
        for (const row& r : table_.rows)
        {
            if (!is_sample(r))
            {
                others.push_back(&r);
                continue;
            }
            for (const row* other : std::exchange(others, {}))
                taken_.empty() ? leave_out(*other) : drop(*other);
            taken_.push_back(&r);
            found_.x.push_back(as_number(r.cells[columns_[0]]).value_or(0));
            found_.y.push_back(as_number(r.cells[columns_[1]]).value_or(0));
        }
        for (const row* other : others)
            leave_out(*other);
    }

    // A title or a total has words. A number beside a cell like (0.5) or <0.1 is a sample.
    void leave_out(const row& r)
    {
        const auto has_no_word = [&](std::size_t j) {
            return as_number(r.cells[j]) ||
                   std::none_of(r.cells[j].begin(), r.cells[j].end(), boost::is_alpha());
        };
        const bool is_only_figures =
            r.text.find_first_not_of("0123456789+-.,;|eE \t") == std::string::npos &&
            r.text.find_first_of("0123456789") != std::string::npos;
        // A date may stand above the samples.
        if ((is_only_figures && (r.numbers() > 1 || !taken_.empty())) ||
            (has_usual_width(r) && r.numbers() > 0 &&
             std::all_of(columns_.begin(), columns_.end(), has_no_word)))
            return drop(r);
        outside_.push_back(&r);
    }

    void drop(const row& r)
    {
        const bool is_lone_number = table_.width == 2 && r.cells.size() == 1 && r.numbers() == 1;
        if (!is_lone_number && !has_usual_width(r))
            fail(r, "has " + std::to_string(r.cells.size()) + " cells, but most rows have " +
                        std::to_string(table_.width) + ".");
        for (const std::size_t j : columns_)
            if (!is_lone_number && !as_number(r.cells[j]) && !is_missing(r.cells[j]))
                fail(r, "has '" + r.cells[j] + "', which is no finite number." + not_read +
                            " NA drops the row.");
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
                const std::size_t mark = cell.find_first_of(",.");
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
        const std::size_t turn = monotone_until(found_.x);
        if (turn < taken_.size())
            fail(*taken_[turn],
                 "turns back, but the nodes must be monotone." +
                     (monotone_until(found_.y) == taken_.size() ? swap_advice() : ""));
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
        const row* const names = header();
        const std::regex like_time(R"((t|x|time|hours?|minutes?|seconds?)([ _(\[].*)?)",
                                   std::regex::icase);
        const auto is_time = [&](std::size_t j) {
            return names != nullptr && std::regex_match(names->cells[columns_[j]], like_time);
        };
        if (monotone_until(y) < y.size() || is_time(0))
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
    column_pair columns_{};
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
