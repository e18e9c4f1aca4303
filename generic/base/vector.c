#include "base/vector.h"

enum { LANES = 8 }; /* partial sums, the same on every processor */

/* A function with clones would be exported, so these are called through plain ones. */
WIDEST_VECTORS static double dot(const double *a, const double *b, size_t count)
{
    double sums[LANES] = {0}, sum = 0;
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            sums[lane] += a[i + lane] * b[i + lane];
        }
    }
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        sum += sums[lane];
    }
    return sum;
}

WIDEST_VECTORS static void mix(double *into, double keep, double factor, const double *values,
                               size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        into[i] = keep * into[i] + factor * values[i];
    }
}

double vector_dot(const double *a, const double *b, size_t count)
{
    return dot(a, b, count);
}

void vector_mix(double *into, double keep, double factor, const double *values, size_t count)
{
    mix(into, keep, factor, values, count);
}
