#include "base/band_matrix.h"

#include "base/vector.h"

enum { COLUMNS_A_REPORT = 128 };

/* How many entries a column has below the diagonal. */
static size_t depth_of(const BandMatrix *matrix, size_t column)
{
    const size_t below = matrix->order - 1 - column;
    return below < matrix->diagonals ? below : matrix->diagonals;
}

static inline void subtract_multiple(double *from, double factor, const double *values,
                                     size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        from[i] -= factor * values[i];
    }
}

/* Makes a column that of the factor, and takes its unknown out of the equations below. */
WIDEST_VECTORS static void eliminate(const BandMatrix *matrix, size_t index, double *right)
{
    double *column = band_column(matrix, index);
    const size_t depth = depth_of(matrix, index);
    const double pivot = sqrt(column[0]);
#pragma omp simd
    for (size_t i = 0; i <= depth; i++) {
        column[i] /= pivot;
    }
    for (size_t i = 1; i <= depth; i++) {
        subtract_multiple(band_column(matrix, index + i), column[i], column + i, depth + 1 - i);
    }
    right[index] /= pivot;
    subtract_multiple(right + index + 1, right[index], column + 1, depth);
}

static void substitute(const BandMatrix *matrix, size_t index, double *right)
{
    const double *column = band_column(matrix, index);
    double rest = right[index];
    for (size_t i = depth_of(matrix, index); i > 0; i--) {
        rest -= column[i] * right[index + i];
    }
    right[index] = rest / column[0];
}

bool band_solve(const BandMatrix *matrix, double *right, WorkSpan span, Error *error)
{
    const size_t order = matrix->order;
    const WorkSpan down = work_part(span, 0, 0.98), up = work_part(span, 0.98, 1);
    for (size_t i = 0; i < order; i++) {
        const double diagonal = *band_column(matrix, i);
        if (!(diagonal > 0 && isfinite(diagonal))) {
            return fail(error, ERROR_UNSOLVED, "rounding leaves the equations with no solution");
        }
        if (!work_step(down, i, order, COLUMNS_A_REPORT, error)) {
            return false;
        }
        eliminate(matrix, i, right);
    }
    for (size_t i = 0; i < order; i++) {
        if (!work_step(up, i, order, (size_t)64 * COLUMNS_A_REPORT, error)) {
            return false;
        }
        substitute(matrix, order - 1 - i, right);
    }
    return true;
}
