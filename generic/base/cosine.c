/* Makhoul's reduction of the cosine transform to a Fourier transform of the same length. Many lines
 * go through at once, two to a complex number. */
#include "base/cosine.h"

#include "base/fourier.h"
#include "base/memory.h"

enum { LINES = 2 * FOURIER_LANES }; /* in a batch */

typedef struct {
    size_t count, stride;   /* entries in a line, and doubles between them */
    double complex *shifts; /* exp(-pi i k / 2 count), times half the norm of mode k */
    Fourier fourier;
} TransformAxis;

struct CosinePlan {
    TransformAxis x, y;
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

static bool plan_axis(TransformAxis *axis, Error *error)
{
    const size_t count = axis->count;
    if (!ALLOCATE(axis->shifts, count, error)) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        axis->shifts[k] = cexp(-half_angle(k, count) * I) * mode_norm(k, count) / 2;
    }
    return fourier_plan(&axis->fourier, count, error);
}

CosinePlan *cosine_plan(size_t rows, size_t columns, Error *error)
{
    CosinePlan *plan;
    if (!ALLOCATE(plan, 1, error)) {
        return NULL;
    }
    *plan = (CosinePlan){.x = {columns, 1}, .y = {rows, columns}};
    if (plan_axis(&plan->x, error) && plan_axis(&plan->y, error)) {
        return plan;
    }
    cosine_plan_free(plan);
    return NULL;
}

void cosine_plan_free(CosinePlan *plan)
{
    if (plan) {
        fourier_free(&plan->x.fourier);
        fourier_free(&plan->y.fourier);
        free(plan->x.shifts);
        free(plan->y.shifts);
        free(plan);
    }
}

/* Mixes each Fourier mode with its mirror, to give the cosine modes or, transposed, to take them.
 */
static void shift_modes(TransformAxis *axis, bool inverse)
{
    Fourier *fourier = &axis->fourier;
    for (size_t k = 0; k < axis->count; k++) {
        const size_t mirror = k ? axis->count - k : 0;
        fourier_mix(&fourier->spare[k], axis->shifts[k], &fourier->batch[k],
                    conj(axis->shifts[inverse ? mirror : k]), &fourier->batch[mirror]);
    }
    fourier_swap(fourier);
}

/* Up to LINES lines of a matrix. */
typedef struct {
    const TransformAxis *axis;
    double *first;
    size_t count, stride;
} LineBatch;

/* An entry's numbers in the batch. Folded, the even entries come first, then the odd in reverse. */
static double *batch_entry(const TransformAxis *axis, size_t i, bool folded)
{
    return axis->fourier.batch[!folded ? i : i % 2 ? axis->count - 1 - i / 2 : i / 2].parts;
}

static void gather(LineBatch lines, bool folded)
{
    for (size_t i = 0; i < lines.axis->count; i++) {
        double *entry = batch_entry(lines.axis, i, folded);
        for (size_t line = 0; line < LINES; line++) {
            entry[line] =
                line < lines.count ? lines.first[line * lines.stride + i * lines.axis->stride] : 0;
        }
    }
}

static void scatter(LineBatch lines, bool folded)
{
    for (size_t i = 0; i < lines.axis->count; i++) {
        const double *entry = batch_entry(lines.axis, i, folded);
        for (size_t line = 0; line < lines.count; line++) {
            lines.first[line * lines.stride + i * lines.axis->stride] = entry[line];
        }
    }
}

static bool transform_along(CosinePlan *plan, TransformAxis *axis, double *matrix, bool inverse,
                            WorkSpan span, Error *error)
{
    const TransformAxis *across = axis == &plan->x ? &plan->y : &plan->x;
    for (size_t line = 0; line < across->count; line += LINES) {
        if (!work_step(span, line, across->count, (size_t)2 * LINES, error)) {
            return false;
        }
        const size_t left = across->count - line;
        double *first = matrix + line * across->stride;
        const LineBatch lines = {axis, first, left < LINES ? left : LINES, across->stride};
        gather(lines, !inverse);
        if (inverse) {
            shift_modes(axis, true);
            fourier_transform(&axis->fourier);
        } else {
            fourier_transform(&axis->fourier);
            shift_modes(axis, false);
        }
        scatter(lines, inverse);
    }
    return true;
}

bool cosine_forward(CosinePlan *plan, double *matrix, WorkSpan span, Error *error)
{
    return transform_along(plan, &plan->x, matrix, false, work_part(span, 0, 0.5), error) &&
           transform_along(plan, &plan->y, matrix, false, work_part(span, 0.5, 1), error);
}

bool cosine_inverse(CosinePlan *plan, double *matrix, WorkSpan span, Error *error)
{
    return transform_along(plan, &plan->y, matrix, true, work_part(span, 0, 0.5), error) &&
           transform_along(plan, &plan->x, matrix, true, work_part(span, 0.5, 1), error);
}
