// The builders that the compiled library holds for each built-in real type.

#ifndef SARD_DETAIL_RULE_INSTANCES_HPP
#define SARD_DETAIL_RULE_INSTANCES_HPP

#include <sard/detail/rule/running_integral.hpp>

#define SARD_DETAIL_WEIGHT_BUILDERS(prefix, Real)                                                  \
    prefix struct weight_cache<Real>;                                                              \
    prefix shared_weights<Real> build_uniform_weights(const scheme<Real>&, std::size_t);           \
    prefix void integrate_each_step(const scheme<Real>&, const Real*, std::size_t, Real*);         \
    prefix Real uniform_norm(const scheme<Real>&, std::size_t, const Real&);                       \
    prefix std::vector<Real> irregular_weights(const scheme<Real>&, const Real*, std::size_t);     \
    prefix Real irregular_norm(const scheme<Real>&, const Real*, std::size_t);                     \
    prefix std::unique_ptr<const spline<Real>> build_spline(const scheme<Real>&, const Real*,      \
                                                            std::size_t, const Real*)

#define SARD_DETAIL_RULE_BUILDERS(prefix, Real)                                                    \
    prefix void find_weights(const grid<Real>&, const space<Real>&, const order_argument&,         \
                             const weight_sink<Real>&);                                            \
    prefix std::unique_ptr<const spline<Real>> grid_spline(                                        \
        const grid<Real>&, const node_values<Real>&, const space<Real>&, const order_argument&,    \
        const Real*);                                                                              \
    prefix std::unique_ptr<const spline<Real>> local_spline(                                       \
        const grid<Real>&, const node_values<Real>&, const scheme<Real>&, int, const Real*);       \
    prefix void running_sums(const sampling<Real>&, strided<const Real>, const Real&, strided<Real>)

#define SARD_DETAIL_FOR_BUILT_IN_TYPES(builders, prefix)                                           \
    builders(prefix, float);                                                                       \
    builders(prefix, double);                                                                      \
    builders(prefix, long double)

namespace sard::detail {

SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_WEIGHT_BUILDERS, extern template);
SARD_DETAIL_FOR_BUILT_IN_TYPES(SARD_DETAIL_RULE_BUILDERS, extern template);

} // namespace sard::detail

#endif
