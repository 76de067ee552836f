// Cuts a text file into rows of cells, whatever its encoding, line ends and separator.

#ifndef SARD_EXAMPLES_TEXT_TABLE_HPP
#define SARD_EXAMPLES_TEXT_TABLE_HPP

#include "time_cell.hpp"

#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <optional>
#include <regex>
#include <sstream>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

namespace example {

/// The finite number that a word spells, with a decimal point or a decimal comma.
inline std::optional<double> as_number(std::string word)
{
    if (word.empty() || word.find_first_not_of("0123456789+-.,eEdD") != std::string::npos ||
        word.front() == ',' || word.back() == ',')
        return std::nullopt;
    std::replace(word.begin(), word.end(), ',', '.');
    // Fortran writes 1.5D3.
    std::replace_if(word.begin(), word.end(), boost::is_any_of("dD"), 'e');
    char* end = nullptr;
    const double value = std::strtod(word.c_str(), &end);
    return *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Whether a cell is empty, or says that it has no value.
inline bool is_missing(const std::string& cell)
{
    constexpr std::array words{"", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "-", "."};
    return std::find(words.begin(), words.end(), boost::to_lower_copy(cell)) != words.end();
}

struct row
{
    std::size_t numbers() const
    {
        return std::size_t(std::count_if(cells.begin(), cells.end(), as_number));
    }

    /// Numbers, dates and clock times.
    std::size_t readings() const
    {
        return std::size_t(std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
            return as_number(cell) || as_time(cell);
        }));
    }

    std::size_t line;
    std::string text;
    std::vector<std::string> cells;
};

struct table
{
    /// Those that are not blank or a comment.
    std::vector<row> rows;
    /// A blank stands for any run of blanks and tabs.
    char separator;
    /// How many cells most rows of numbers have.
    std::size_t width;
    std::size_t comments;
};

/// The text in UTF-8, or in its own code page, with plain minus signs, blanks and line ends.
inline std::string plain_text(const std::string& path)
{
    std::ifstream in(path, std::ios::binary);
    if (!in)
        throw std::runtime_error("Cannot open " + path + ".");
    std::ostringstream bytes;
    bytes << in.rdbuf();
    std::string text = bytes.str();

    // In UTF-16, every other byte of a number is 0.
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < text.size(); ++i)
        zeros[i % 2] += text[i] == '\0' ? 1U : 0U;
    if (zeros[0] + zeros[1] > text.size() / 4)
    {
        const std::size_t high = zeros[1] > zeros[0] ? 1 : 0;
        std::u16string wide;
        for (std::size_t i = 0; i + 1 < text.size(); i += 2)
            wide += char16_t(static_cast<unsigned char>(text[i + high]) << 8U |
                             static_cast<unsigned char>(text[i + 1 - high]));
        text = boost::locale::conv::utf_to_utf<char>(wide);
    }
    if (text.find('\0') != std::string::npos)
        throw std::runtime_error(path + " is not text in UTF-8 or UTF-16. Save it as CSV.");

    constexpr std::array<std::array<const char*, 2>, 8> plainer{{{"\xEF\xBB\xBF", ""},
                                                                 {"\xE2\x88\x92", "-"},
                                                                 {"\xE2\x80\x93", "-"},
                                                                 {"\xC2\xA0", " "},
                                                                 {"\xE2\x80\xAF", " "},
                                                                 {"\x1A", ""},
                                                                 {"\r\n", "\n"},
                                                                 {"\r", "\n"}}};
    for (const auto& [from, to] : plainer)
        boost::replace_all(text, from, to);
    return text;
}

/// A spreadsheet's #N/A, #DIV/0! and ##### are cells.
inline bool begins_comment(const std::string& line, std::size_t at)
{
    static const std::regex cell("#N/A|#[A-Z/0]+[!?]|#+[,;\t]");
    return !std::regex_search(line.substr(at), cell, std::regex_constants::match_continuous);
}

/// The cells up to a comment, without their quotes and outer blanks.
inline std::vector<std::string> cells_of(const std::string& line, char separator)
{
    std::vector<std::string> cells(1);
    bool is_quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i)
    {
        const char c = line[i];
        if (c == '"')
            is_quoted = !is_quoted;
        else if (!is_quoted && c == '#' && begins_comment(line, i))
            break;
        else if (!is_quoted && (c == separator || (separator == ' ' && c == '\t')))
            cells.emplace_back();
        else
            cells.back() += c;
    }
    for (std::string& cell : cells)
        boost::trim(cell);
    if (separator == ' ')
        cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
    return cells;
}

/// Chooses the separator that gives the most rows of numbers with one width, and then the fewest
/// other cells.
inline table read_table(const std::string& path)
{
    table best{{}, ',', 0, 0};
    std::istringstream text(plain_text(path));
    std::string line;
    for (std::size_t number = 1; std::getline(text, line); ++number)
    {
        const std::size_t first = line.find_first_not_of(" \t,;\"");
        if (first == std::string::npos)
            continue;
        if (line[first] == '%' || (line[first] == '#' && begins_comment(line, first)))
            ++best.comments;
        else
            best.rows.push_back({number, line, {}});
    }

    // Rows with a number and another reading, rows with a number, and less the cells of text.
    using score = std::array<long long, 3>;
    score highest{};
    for (const char separator : {'\t', ';', ',', '|', ' '})
    {
        std::map<std::size_t, score> by_width;
        for (row& r : best.rows)
        {
            r.cells = cells_of(r.text, separator);
            const std::size_t readings = r.readings();
            const auto missing = std::count_if(r.cells.begin(), r.cells.end(), is_missing);
            score& own = by_width[r.cells.size()];
            const bool has_number = r.numbers() > 0;
            own[0] += has_number && readings > 1 ? 1 : 0;
            own[1] += has_number ? 1 : 0;
            own[2] -= static_cast<long long>(r.cells.size() - readings) - missing;
        }
        for (const auto& [width, own] : by_width)
            if (own > highest)
                std::tie(highest, best.separator, best.width) = std::tie(own, separator, width);
    }
    for (row& r : best.rows)
        r.cells = cells_of(r.text, best.separator);
    return best;
}

} // namespace example

#endif
