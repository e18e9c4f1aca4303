/* Arithmetic on long rows of numbers. */
#pragma once

#include <stdlib.h> /* for __GLIBC__ */

/* For a function whose `#pragma omp simd` loops should use the widest vectors that the processor
 * has, chosen when the library loads. Such loops keep the order of each sum, so every processor
 * gives the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

double vector_dot(const double *a, const double *b, size_t count);

/* Makes `into` the sum of `keep` times itself and `factor` times `values`. */
void vector_mix(double *into, double keep, double factor, const double *values, size_t count);
