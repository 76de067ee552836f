// The cases that tests/reference/oracle.py computed from the rule's definition.

#ifndef SARD_TESTS_SUPPORT_REFERENCE_HPP
#define SARD_TESTS_SUPPORT_REFERENCE_HPP

#include <sard/space.hpp>

#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace support {

struct reference_case
{
    std::string name;
    std::vector<std::complex<double>> rates;
    std::vector<std::string> nodes;
    std::string norm;
    std::vector<std::string> weights;

    bool equispaced() const { return name.rfind("_n") != std::string::npos; }
    std::size_t order() const { return rates.size(); }
};

template <class Real>
Real parse(const std::string& text)
{
    Real value{};
    std::istringstream(text) >> value;
    return value;
}

template <class Real>
std::vector<Real> parse(const std::vector<std::string>& texts)
{
    std::vector<Real> values;
    values.reserve(texts.size());
    for (const std::string& text : texts)
        values.push_back(parse<Real>(text));
    return values;
}

inline std::vector<reference_case> reference_cases(const std::string& file = "weights.txt")
{
    std::ifstream in(SARD_REFERENCE_DIR "/" + file);
    const auto values = [&in] {
        std::string line;
        std::getline(in, line);
        std::istringstream words(line.substr(line.find(' ') + 1));
        return std::vector<std::string>(std::istream_iterator<std::string>(words), {});
    };
    std::vector<reference_case> cases;
    while (in.peek() == 'c')
    {
        reference_case& c = cases.emplace_back();
        c.name = values().at(0);
        const std::vector<double> parts = parse<double>(values());
        for (std::size_t i = 0; i < parts.size(); i += 2)
            c.rates.emplace_back(parts[i], parts[i + 1]);
        c.nodes = values();
        c.norm = values().at(0);
        c.weights = values();
    }
    return cases;
}

/// The largest error of a rule's weights, over the largest weight.
template <class Exact, class Rule>
double weight_error(const Rule& rule, const std::vector<Exact>& expected)
{
    using std::abs;
    Exact largest = 0;
    Exact error = 0;
    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        const Exact miss = abs(Exact(rule.weight(i)) - expected[i]);
        largest = std::max(largest, Exact(abs(expected[i])));
        error = miss <= error || !sard::detail::is_finite(error) ? error : miss;
    }
    return static_cast<double>(Exact(error / largest));
}

} // namespace support

#endif
