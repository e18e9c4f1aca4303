/* A symmetric positive definite matrix whose entries lie near its diagonal. */
#pragma once

#include "base/work_span.h"

typedef struct {
    size_t order, diagonals; /* rows, and diagonals below the main one */
    double *entries;         /* column by column, each from the main diagonal down */
} BandMatrix;

/* A column's entry on the main diagonal; those below it follow. */
static inline double *band_column(const BandMatrix *matrix, size_t column)
{
    return &matrix->entries[column * (matrix->diagonals + 1)];
}

/* Replaces `right` by the solution, and the matrix by its Cholesky factor. Fails as UNSOLVED if
 * rounding leaves the matrix not positive definite. */
bool band_solve(const BandMatrix *matrix, double *right, WorkSpan span, Error *error);
