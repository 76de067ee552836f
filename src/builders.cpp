#define SARD_DETAIL_DEFINES_BUILDERS
#include <sard/multiprecision.hpp>

SARD_DETAIL_BUILDERS(template, float)
SARD_DETAIL_BUILDERS(template, double)
SARD_DETAIL_BUILDERS(template, long double)
