#include "instruction_sets.hpp"

#include <array>

namespace sard::detail {

template <class Real>
const kernel_set<Real>* available_kernels(std::size_t index)
{
    std::array<const instruction_set*, 4> sets{};
    std::size_t count = 0;
#ifdef SARD_X86_KERNELS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f"))
        sets[count++] = &avx512_kernels;
    if (__builtin_cpu_supports("avx2"))
        sets[count++] = &avx2_kernels;
    sets[count++] = &sse2_kernels;
#endif
    sets[count++] = &portable_kernels;

    if (index >= count)
        return nullptr;
    if constexpr (std::is_same_v<Real, float>)
        return &sets[index]->for_float;
    else
        return &sets[index]->for_double;
}

template const kernel_set<float>* available_kernels(std::size_t);
template const kernel_set<double>* available_kernels(std::size_t);

} // namespace sard::detail
