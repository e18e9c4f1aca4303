/* The discrete Fourier transform of any length, on a batch of lines at once. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include "base/error.h"

enum { FOURIER_LANES = 16 }; /* lines in a batch, which then stays in the cache */

/* One entry of every line of a batch: the real parts, then the imaginary. */
typedef struct {
    double parts[2 * FOURIER_LANES];
} FourierEntry;

typedef struct {
    size_t count;           /* entries in a line */
    size_t length;          /* of the fast transform: count, or more for a convolution */
    double complex *roots;  /* exp(-2 pi i k / length) */
    double complex *chirp;  /* exp(-pi i k^2 / count); NULL if there is no convolution */
    double complex *filter; /* the transform of the chirp's conjugate, over length */
    FourierEntry *batch, *spare;
} Fourier;

/* Fills a zeroed Fourier, which is to be freed whether or not this succeeds. */
bool fourier_plan(Fourier *fourier, size_t count, Error *error);
void fourier_free(Fourier *fourier);

/* Replaces the first `count` entries of the batch by their transform. */
void fourier_transform(Fourier *fourier);

/* Makes the spare entries the batch, once a step has filled them. */
void fourier_swap(Fourier *fourier);

/* Sets `sum` to p a + q b in every lane. */
void fourier_mix(FourierEntry *sum, double complex p, const FourierEntry *a, double complex q,
                 const FourierEntry *b);
