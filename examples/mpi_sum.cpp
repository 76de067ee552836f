// One integral over samples that are spread across MPI ranks. Run with: mpiexec -n 2 mpi_sum

#include <sard/uniform_rule.hpp>

#include <boost/mpi.hpp>

#include <cstdio>

int main(int argc, char** argv)
{
    const boost::mpi::environment environment(argc, argv);
    const boost::mpi::communicator world;

    // Every rank builds the whole rule, which takes a few kilobytes at any length.
    const sard::uniform_rule<double> rule(6, 1000000, 0, 100, sard::decay(1e4));
    const auto first_of = [&](int rank) {
        return rule.size() * static_cast<std::size_t>(rank) /
               static_cast<std::size_t>(world.size());
    };
    std::vector<double> y;
    for (std::size_t i = first_of(world.rank()); i < first_of(world.rank() + 1); ++i)
        y.push_back(1e4 * std::exp(-1e4 * rule.node(i)) + std::cos(rule.node(i)));

    const double total =
        boost::mpi::all_reduce(world, rule.partial_sum(y, first_of(world.rank())), std::plus<>());
    const double exact = 1 + std::sin(100.0);
    if (world.rank() == 0)
        std::printf("%d ranks: %.13f (closed form: %.13f)\n", world.size(), total, exact);
    return std::abs(total - exact) < 1e-12 ? 0 : 1;
}
