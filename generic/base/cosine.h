/* The orthonormal cosine transform (DCT-II) of a matrix of any shape, and its inverse. It makes the
 * second difference with insulated ends diagonal. */
#pragma once

#include "base/work_span.h"

typedef struct CosinePlan CosinePlan;

CosinePlan *cosine_plan(size_t rows, size_t columns, Error *error);
void cosine_plan_free(CosinePlan *plan);

/* In place, on a matrix stored row by row. A plan serves one thread at a time. Each fails only if
 * the work is stopped. */
bool cosine_forward(CosinePlan *plan, double *matrix, WorkSpan span, Error *error);
bool cosine_inverse(CosinePlan *plan, double *matrix, WorkSpan span, Error *error);

/* The value of a basis vector of `count` entries at its first; at its last, odd modes negate it. */
double cosine_first_value(size_t mode, size_t count);

/* What minus the second difference multiplies a mode by. */
double cosine_eigenvalue(size_t mode, size_t count);
