// Finds out what the columns of a table hold, and which of them are the nodes and the values.

#ifndef SARD_EXAMPLES_COLUMNS_HPP
#define SARD_EXAMPLES_COLUMNS_HPP

#include "text_table.hpp"

namespace example {

/// Those of the nodes and of the values, counted from 0.
using column_pair = std::array<std::size_t, 2>;
using row_list = std::vector<const row*>;

[[noreturn]] inline void fail(const row& r, const std::string& cause)
{
    throw std::runtime_error("Line " + std::to_string(r.line) + " (" + r.text + ") " + cause);
}

/// Separators at the end of a row do not count.
inline bool has_usual_width(const table& t, const row& r)
{
    return r.cells.size() >= t.width &&
           std::all_of(r.cells.begin() + std::ptrdiff_t(t.width), r.cells.end(),
                       [](const std::string& cell) { return cell.empty(); });
}

/// It refers to the table, which must have a row of numbers.
class table_columns
{
public:
    explicit table_columns(const table& t) : table_(t)
    {
        for (const row& r : t.rows)
            if (has_usual_width(t, r) && r.numbers() > 0)
                rows_.push_back(&r);
    }

    /// The row of words that comes last before the numbers.
    const row* header() const
    {
        const row* found = nullptr;
        for (auto r = table_.rows.begin(); r != table_.rows.end() && r->readings() < 2; ++r)
            found = has_usual_width(table_, *r) && r->readings() == 0 ? &*r : found;
        return found;
    }

    /// Whether most cells of column j pass the test.
    template <class Test>
    bool mostly(std::size_t j, Test test) const
    {
        const auto passes = [&](const row* r) { return bool(test(r->cells[j])); };
        return j < table_.width &&
               2 * std::size_t(std::count_if(rows_.begin(), rows_.end(), passes)) > rows_.size();
    }

    /// Whether column j holds dates, and the next their times of day.
    bool has_time_beside(std::size_t j) const
    {
        const auto is_day = [](const std::string& cell) { return as_date(cell + "T00"); };
        const auto is_time = [](const std::string& cell) {
            return !as_number(cell) && as_date("2000-01-01T" + cell);
        };
        return mostly(j, is_day) && mostly(j + 1, is_time);
    }

    /// Empty, unless the names just above the numbers are too few for their columns.
    std::string doubt_of_header() const
    {
        const row* const names = words_above();
        if (!names || names->cells.size() < 2 ||
            names->cells.size() + (has_time_beside(0) ? 1 : 0) >= table_.width)
            return "";
        return " Line " + std::to_string(names->line) +
               " has fewer names than there are columns. Does a comma or a blank split a number?";
    }

    std::string listing() const
    {
        const row* const names = header();
        std::string text = doubt_of_header() + " The columns, from line " +
                           std::to_string(rows_[0]->line) + " on, are:";
        for (std::size_t j = 0; j < table_.width; ++j)
        {
            text += "\n  " + std::to_string(j + 1) + (names ? " " + names->cells[j] : "") + ":";
            for (std::size_t i = 0; i < std::min<std::size_t>(rows_.size(), 3); ++i)
                text += "  '" + rows_[i]->cells[j] + "'";
        }
        return text;
    }

    /// The only two that can be meant. What was assumed is added to `notes`.
    column_pair only_pair(std::string& notes) const
    {
        std::vector<std::size_t> used;
        for (std::size_t j = 0; j < table_.width; ++j)
            if (!all_cells(j, is_word))
            {
                used.push_back(j);
                j += has_time_beside(j) ? 1U : 0U;
            }
            else
                notes += note_on_text(j);
        if (used.size() < 2)
            fail(*rows_[0], "has one column of numbers, but a node and a value are needed. "
                            "Dates are read only in the form 2024-01-25.");
        if (used.size() > 2)
            throw std::runtime_error(
                "Choose the columns of the nodes and the values, as in --columns 1,2." + listing());
        if (may_be_one_column())
        {
            if (words_above() || !first_column_rises())
                fail(*rows_[0],
                     "and those below may each be one number with a decimal comma, but "
                     "a node and a value are needed. If they are two, give --columns 1,2.");
            notes += "Lines such as " + rows_[0]->text +
                     " were read as two columns, and not as numbers with a decimal comma.\n";
        }
        return mostly(used[1], as_time) ? column_pair{used[1], used[0]}
                                        : column_pair{used[0], used[1]};
    }

private:
    /// 1/25/2024 and 5 mg are no words, since they may be what the file is about.
    static bool is_word(const std::string& cell)
    {
        return cell.empty() || boost::is_alpha()(cell[0]) ||
               std::none_of(cell.begin(), cell.end(), boost::is_digit());
    }

    template <class Test>
    bool all_cells(std::size_t j, Test test) const
    {
        return std::all_of(rows_.begin(), rows_.end(),
                           [&](const row* r) { return test(r->cells[j]); });
    }

    std::string note_on_text(std::size_t j) const
    {
        const std::string& first = rows_[0]->cells[j];
        const std::string column = "Column " + std::to_string(j + 1) + " holds only text";
        if (!all_cells(j, [&](const std::string& cell) { return cell == first; }))
            return "Warning: " + column +
                   ", and was passed over. But its text changes. If it names "
                   "a series, a unit or a part of the time, such as PM, the area is wrong.\n";
        return first.empty() ? "" : column + ", '" + first + "', and was passed over.\n";
    }

    const row* words_above() const
    {
        return rows_[0] == table_.rows.data() || (rows_[0] - 1)->readings() > 0 ? nullptr
                                                                                : rows_[0] - 1;
    }

    bool may_be_one_column() const
    {
        return table_.separator == ',' && header() == nullptr &&
               std::all_of(rows_.begin(), rows_.end(),
                           [](const row* r) { return as_number(boost::trim_copy(r->text)); });
    }

    bool first_column_rises() const
    {
        return std::adjacent_find(rows_.begin(), rows_.end(), [](const row* a, const row* b) {
                   return as_number(a->cells[0]) >= as_number(b->cells[0]);
               }) == rows_.end();
    }

    const table& table_;
    /// Those of the usual width that hold a number.
    row_list rows_;
};

} // namespace example

#endif
