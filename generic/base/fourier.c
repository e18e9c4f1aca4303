/* Stockham's algorithm, with every butterfly a loop over the lanes. A length with a large prime
 * factor becomes a convolution of a power of two, after Bluestein. */
#include "base/fourier.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"

enum { LARGEST_RADIX = 61 }; /* past this, Bluestein's longer transforms cost less */

/* One lane's number. C's own complex product checks for infinities, so it does not vectorize. */
typedef struct {
    double re, im;
} Lane;

static inline Lane lane_of(const FourierEntry *entry, size_t i)
{
    return (Lane){entry->parts[i], entry->parts[FOURIER_LANES + i]};
}

static inline void set_lane(FourierEntry *entry, size_t i, Lane value)
{
    entry->parts[i] = value.re;
    entry->parts[FOURIER_LANES + i] = value.im;
}

static inline Lane plus(Lane a, Lane b)
{
    return (Lane){a.re + b.re, a.im + b.im};
}

static inline Lane minus(Lane a, Lane b)
{
    return (Lane){a.re - b.re, a.im - b.im};
}

static inline Lane times(double complex factor, Lane a)
{
    return (Lane){creal(factor) * a.re - cimag(factor) * a.im,
                  creal(factor) * a.im + cimag(factor) * a.re};
}

static inline void mix_lane(FourierEntry *sum, double complex p, const FourierEntry *a,
                            double complex q, const FourierEntry *b, size_t i)
{
    set_lane(sum, i, plus(times(p, lane_of(a, i)), times(q, lane_of(b, i))));
}

void fourier_mix(FourierEntry *sum, double complex p, const FourierEntry *a, double complex q,
                 const FourierEntry *b)
{
#pragma omp simd
    for (size_t i = 0; i < FOURIER_LANES; i++) {
        mix_lane(sum, p, a, q, b, i);
    }
}

static inline void multiply_lane(FourierEntry *entry, double complex factor, size_t i)
{
    set_lane(entry, i, times(factor, lane_of(entry, i)));
}

WIDEST_VECTORS static void multiply_entries(FourierEntry *entries, const double complex *factors,
                                            size_t count)
{
    for (size_t k = 0; k < count; k++) {
        const double complex factor = factors[k];
#pragma omp simd
        for (size_t i = 0; i < FOURIER_LANES; i++) {
            multiply_lane(&entries[k], factor, i);
        }
    }
}

/* A butterfly's entries, evenly spaced in the batch and in the spare. */
typedef struct {
    const FourierEntry *in;
    FourierEntry *out;
    size_t in_stride, out_stride;
} Butterfly;

static inline void four_point_lane(const Butterfly *b, const double complex twiddles[3], size_t i)
{
    const Lane x0 = lane_of(b->in, i), x1 = lane_of(b->in + b->in_stride, i);
    const Lane x2 = lane_of(b->in + 2 * b->in_stride, i), x3 = lane_of(b->in + 3 * b->in_stride, i);
    const Lane even = plus(x0, x2), odd = plus(x1, x3), half = minus(x0, x2);
    const Lane quarter = {x1.im - x3.im, x3.re - x1.re}; /* -i (x1 - x3) */
    set_lane(b->out, i, plus(even, odd));
    set_lane(b->out + b->out_stride, i, times(twiddles[0], plus(half, quarter)));
    set_lane(b->out + 2 * b->out_stride, i, times(twiddles[1], minus(even, odd)));
    set_lane(b->out + 3 * b->out_stride, i, times(twiddles[2], minus(half, quarter)));
}

/* Output k is turned by root k times `turn`. */
WIDEST_VECTORS static void four_point(const Fourier *fourier, Butterfly b, size_t turn)
{
    const double complex *roots = fourier->roots;
    const double complex twiddles[] = {roots[turn], roots[2 * turn], roots[3 * turn]};
#pragma omp simd
    for (size_t i = 0; i < FOURIER_LANES; i++) {
        four_point_lane(&b, twiddles, i);
    }
}

static inline void accumulate_lane(FourierEntry *sum, double complex factor, const FourierEntry *a,
                                   size_t i)
{
    set_lane(sum, i, plus(lane_of(sum, i), times(factor, lane_of(a, i))));
}

/* The same for any radix, from the transform's definition. */
WIDEST_VECTORS static void any_point(const Fourier *fourier, Butterfly b, size_t turn, size_t radix)
{
    for (size_t k = 0; k < radix; k++) {
        FourierEntry sum = {{0}};
        for (size_t r = 0, root = k * turn; r < radix; r++) {
            const double complex factor = fourier->roots[root];
#pragma omp simd
            for (size_t i = 0; i < FOURIER_LANES; i++) {
                accumulate_lane(&sum, factor, b.in + r * b.in_stride, i);
            }
            root += k * b.in_stride;
            root -= root >= fourier->length ? fourier->length : 0;
        }
        b.out[k * b.out_stride] = sum;
    }
}

void fourier_swap(Fourier *fourier)
{
    FourierEntry *filled = fourier->spare;
    fourier->spare = fourier->batch;
    fourier->batch = filled;
}

/* Splits each of `done` interleaved transforms into `radix` shorter ones. */
static void split_transforms(Fourier *fourier, size_t done, size_t radix)
{
    const size_t stride = fourier->length / radix;
    for (size_t turn = 0; turn < stride; turn += done) {
        for (size_t i = 0; i < done; i++) {
            const Butterfly butterfly = {fourier->batch + turn + i,
                                         fourier->spare + turn * radix + i, stride, done};
            if (radix == 4) {
                four_point(fourier, butterfly, turn);
            } else {
                any_point(fourier, butterfly, turn, radix);
            }
        }
    }
    fourier_swap(fourier);
}

static size_t next_radix(size_t count)
{
    size_t radix = count % 4 == 0 ? 4 : 2;
    while (count % radix != 0) {
        radix++;
    }
    return radix;
}

static void stockham(Fourier *fourier)
{
    for (size_t done = 1, radix; done < fourier->length; done *= radix) {
        radix = next_radix(fourier->length / done);
        split_transforms(fourier, done, radix);
    }
}

/* A second forward transform gives the convolution in reverse. */
static void bluestein(Fourier *fourier)
{
    const size_t count = fourier->count, length = fourier->length;
    multiply_entries(fourier->batch, fourier->chirp, count);
    memset(fourier->batch + count, 0, (length - count) * sizeof *fourier->batch);
    stockham(fourier);
    multiply_entries(fourier->batch, fourier->filter, length);
    stockham(fourier);
    for (size_t k = 1; k < count; k++) {
        fourier->batch[k] = fourier->batch[length - k];
    }
    multiply_entries(fourier->batch, fourier->chirp, count);
}

void fourier_transform(Fourier *fourier)
{
    (fourier->chirp ? bluestein : stockham)(fourier);
}

static size_t fast_length(size_t count)
{
    size_t rest = count, length = 1;
    while (rest > 1 && next_radix(rest) <= LARGEST_RADIX) {
        rest /= next_radix(rest);
    }
    while (length < 2 * count - 1) {
        length *= 2;
    }
    return rest == 1 ? count : length;
}

static bool plan_convolution(Fourier *fourier, Error *error)
{
    const size_t count = fourier->count, length = fourier->length;
    if (!ALLOCATE(fourier->chirp, count, error) || !ALLOCATE(fourier->filter, length, error)) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        fourier->chirp[k] = cexp(-M_PI * (double)(k * k % (2 * count)) / (double)count * I);
        const Lane conjugate = {creal(fourier->chirp[k]), -cimag(fourier->chirp[k])};
        set_lane(&fourier->batch[k], 0, conjugate);
        set_lane(&fourier->batch[k ? length - k : 0], 0, conjugate);
    }
    stockham(fourier);
    for (size_t k = 0; k < length; k++) {
        const Lane value = lane_of(&fourier->batch[k], 0);
        fourier->filter[k] = (value.re + value.im * I) / (double)length;
    }
    return true;
}

bool fourier_plan(Fourier *fourier, size_t count, Error *error)
{
    const size_t length = fast_length(count);
    *fourier = (Fourier){count, length};
    if (!ALLOCATE(fourier->roots, length, error) || !ALLOCATE(fourier->batch, length, error) ||
        !ALLOCATE(fourier->spare, length, error)) {
        return false;
    }
    for (size_t k = 0; k < length; k++) {
        fourier->roots[k] = cexp(-2 * M_PI * (double)k / (double)length * I);
    }
    return length == count || plan_convolution(fourier, error);
}

void fourier_free(Fourier *fourier)
{
    free(fourier->roots);
    free(fourier->chirp);
    free(fourier->filter);
    free(fourier->batch);
    free(fourier->spare);
}
