/* Makhoul's reduction of the cosine transform to a Fourier transform of the same length, and that
 * by Stockham's algorithm. Many lines go through at once, two to a complex number, so that every
 * butterfly, whatever its radix, is a product of matrices for the BLAS. A length with a large prime
 * factor becomes a convolution of a power of two, after Bluestein. */
#include "base/cosine.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"

typedef double complex Complex;

/* Fortran's: matrices by columns, and each string's length at the end. */
void zgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const Complex *alpha, const Complex *a, const int *lda, const Complex *b,
            const int *ldb, const Complex *beta, Complex *c, const int *ldc, size_t length_a,
            size_t length_b);

enum { PAIRS = 16, LINES = 2 * PAIRS }; /* in a batch, which then stays in the cache */

enum { LARGEST_RADIX = 61 }; /* past this, Bluestein's longer transforms cost less */

typedef struct {
    size_t count, stride; /* entries in a line, and doubles between them */
    size_t length;        /* of the Fourier transform: count, or more for a convolution */
    Complex *roots;       /* exp(-2 pi i k / length) */
    Complex *shifts;      /* exp(-pi i k / 2 count), times half the norm of mode k */
    Complex *chirp;       /* exp(-pi i k^2 / count); NULL if there is no convolution */
    Complex *filter;      /* the transform of the chirp's conjugate, over length */
} TransformAxis;

struct CosinePlan {
    TransformAxis x, y;
    Complex *batch, *spare; /* PAIRS numbers for each entry */
    Complex butterfly[LARGEST_RADIX * LARGEST_RADIX];
};

static double mode_norm(size_t mode, size_t count)
{
    return sqrt((mode ? 2.0 : 1.0) / (double)count);
}

static double half_angle(size_t mode, size_t count)
{
    return M_PI * (double)mode / (2 * (double)count);
}

double cosine_first_value(size_t mode, size_t count)
{
    return mode_norm(mode, count) * cos(half_angle(mode, count));
}

double cosine_eigenvalue(size_t mode, size_t count)
{
    const double sine = sin(half_angle(mode, count));
    return 4 * sine * sine;
}

static size_t next_radix(size_t count)
{
    size_t radix = count % 4 == 0 ? 4 : 2;
    while (count % radix != 0) {
        radix++;
    }
    return radix;
}

static size_t fourier_length(size_t count)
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

static void swap_buffers(CosinePlan *plan)
{
    Complex *filled = plan->spare;
    plan->spare = plan->batch;
    plan->batch = filled;
}

/* Splits each of `done` interleaved transforms into `radix` shorter ones. */
static void fourier_stage(CosinePlan *plan, const TransformAxis *axis, size_t done, size_t radix)
{
    const size_t rest = axis->length / (done * radix), run = done * PAIRS;
    const int height = (int)run, order = (int)radix, pitch = (int)(rest * run);
    const Complex one = 1, zero = 0;
    for (size_t j = 0; j < rest; j++) {
        for (size_t k = 0; k < radix; k++) {
            for (size_t r = 0; r < radix; r++) {
                plan->butterfly[k * radix + r] =
                    axis->roots[k * (j + r * rest) * done % axis->length];
            }
        }
        zgemm_("N", "N", &height, &order, &order, &one, plan->batch + j * run, &pitch,
               plan->butterfly, &order, &zero, plan->spare + j * radix * run, &height, 1, 1);
    }
    swap_buffers(plan);
}

static void stockham(CosinePlan *plan, const TransformAxis *axis)
{
    for (size_t done = 1, radix; done < axis->length; done *= radix) {
        radix = next_radix(axis->length / done);
        fourier_stage(plan, axis, done, radix);
    }
}

static void multiply_entries(CosinePlan *plan, const Complex *factors, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < PAIRS; i++) {
            plan->batch[k * PAIRS + i] *= factors[k];
        }
    }
}

/* A second forward transform gives the convolution in reverse. */
static void bluestein(CosinePlan *plan, const TransformAxis *axis)
{
    const size_t count = axis->count, length = axis->length;
    multiply_entries(plan, axis->chirp, count);
    memset(plan->batch + count * PAIRS, 0, (length - count) * PAIRS * sizeof(Complex));
    stockham(plan, axis);
    multiply_entries(plan, axis->filter, length);
    stockham(plan, axis);
    for (size_t k = 1; k < count; k++) {
        memcpy(plan->batch + k * PAIRS, plan->batch + (length - k) * PAIRS,
               PAIRS * sizeof(Complex));
    }
    multiply_entries(plan, axis->chirp, count);
}

static void fourier(CosinePlan *plan, const TransformAxis *axis)
{
    (axis->chirp ? bluestein : stockham)(plan, axis);
}

static bool plan_convolution(CosinePlan *plan, TransformAxis *axis, Error *error)
{
    const size_t count = axis->count, length = axis->length;
    if (!ALLOCATE(axis->chirp, count, error) || !ALLOCATE(axis->filter, length, error)) {
        return false;
    }
    memset(plan->batch, 0, length * PAIRS * sizeof(Complex));
    for (size_t k = 0; k < count; k++) {
        axis->chirp[k] = cexp(-2 * half_angle(k * k % (2 * count), count) * I);
        plan->batch[k * PAIRS] = plan->batch[(k ? length - k : 0) * PAIRS] = conj(axis->chirp[k]);
    }
    stockham(plan, axis);
    for (size_t k = 0; k < length; k++) {
        axis->filter[k] = plan->batch[k * PAIRS] / (double)length;
    }
    return true;
}

static bool plan_axis(CosinePlan *plan, TransformAxis *axis, Error *error)
{
    const size_t count = axis->count, length = axis->length;
    if (!ALLOCATE(axis->roots, length, error) || !ALLOCATE(axis->shifts, count, error)) {
        return false;
    }
    for (size_t k = 0; k < length; k++) {
        axis->roots[k] = cexp(-4 * half_angle(k, length) * I);
    }
    for (size_t k = 0; k < count; k++) {
        axis->shifts[k] = cexp(-half_angle(k, count) * I) * mode_norm(k, count) / 2;
    }
    return length == count || plan_convolution(plan, axis, error);
}

CosinePlan *cosine_plan(size_t rows, size_t columns, Error *error)
{
    CosinePlan *plan;
    if (!ALLOCATE(plan, 1, error)) {
        return NULL;
    }
    plan->x = (TransformAxis){columns, 1, fourier_length(columns)};
    plan->y = (TransformAxis){rows, columns, fourier_length(rows)};
    const size_t longest = plan->x.length > plan->y.length ? plan->x.length : plan->y.length;
    if (ALLOCATE(plan->batch, longest * PAIRS, error) &&
        ALLOCATE(plan->spare, longest * PAIRS, error) && plan_axis(plan, &plan->x, error) &&
        plan_axis(plan, &plan->y, error)) {
        return plan;
    }
    cosine_plan_free(plan);
    return NULL;
}

static void free_axis(TransformAxis *axis)
{
    free(axis->roots);
    free(axis->shifts);
    free(axis->chirp);
    free(axis->filter);
}

void cosine_plan_free(CosinePlan *plan)
{
    if (plan) {
        free_axis(&plan->x);
        free_axis(&plan->y);
        free(plan->batch);
        free(plan->spare);
        free(plan);
    }
}

/* Mixes each Fourier mode with its mirror, to give the cosine modes or, transposed, to take them.
 */
static void shift_modes(CosinePlan *plan, const TransformAxis *axis, bool inverse)
{
    for (size_t k = 0; k < axis->count; k++) {
        const size_t mirror = (axis->count - k) % axis->count;
        const Complex own = axis->shifts[k], other = conj(axis->shifts[inverse ? mirror : k]);
        for (size_t i = 0; i < PAIRS; i++) {
            plan->spare[k * PAIRS + i] =
                own * plan->batch[k * PAIRS + i] + other * plan->batch[mirror * PAIRS + i];
        }
    }
    swap_buffers(plan);
}

/* Up to LINES lines of a matrix. */
typedef struct {
    const TransformAxis *axis;
    double *first;
    size_t count, stride;
} LineBatch;

/* An entry's numbers in the batch. Folded, the even entries come first, then the odd in reverse. */
static double *batch_entry(const CosinePlan *plan, const TransformAxis *axis, size_t i, bool folded)
{
    const size_t place = !folded ? i : i % 2 ? axis->count - 1 - i / 2 : i / 2;
    return (double *)(plan->batch + place * PAIRS);
}

static void gather(CosinePlan *plan, LineBatch lines, bool folded)
{
    for (size_t i = 0; i < lines.axis->count; i++) {
        double *entry = batch_entry(plan, lines.axis, i, folded);
        for (size_t line = 0; line < LINES; line++) {
            entry[line] =
                line < lines.count ? lines.first[line * lines.stride + i * lines.axis->stride] : 0;
        }
    }
}

static void scatter(const CosinePlan *plan, LineBatch lines, bool folded)
{
    for (size_t i = 0; i < lines.axis->count; i++) {
        const double *entry = batch_entry(plan, lines.axis, i, folded);
        for (size_t line = 0; line < lines.count; line++) {
            lines.first[line * lines.stride + i * lines.axis->stride] = entry[line];
        }
    }
}

static void transform_along(CosinePlan *plan, const TransformAxis *axis, double *matrix,
                            bool inverse)
{
    const TransformAxis *across = axis == &plan->x ? &plan->y : &plan->x;
    for (size_t line = 0; line < across->count; line += LINES) {
        const size_t left = across->count - line;
        double *first = matrix + line * across->stride;
        const LineBatch lines = {axis, first, left < LINES ? left : LINES, across->stride};
        gather(plan, lines, !inverse);
        if (inverse) {
            shift_modes(plan, axis, true);
            fourier(plan, axis);
        } else {
            fourier(plan, axis);
            shift_modes(plan, axis, false);
        }
        scatter(plan, lines, inverse);
    }
}

void cosine_forward(CosinePlan *plan, double *matrix)
{
    transform_along(plan, &plan->x, matrix, false);
    transform_along(plan, &plan->y, matrix, false);
}

void cosine_inverse(CosinePlan *plan, double *matrix)
{
    transform_along(plan, &plan->y, matrix, true);
    transform_along(plan, &plan->x, matrix, true);
}
