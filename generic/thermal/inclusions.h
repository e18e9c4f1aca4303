/* Blocks of their own material, such as through-silicon vias, as what they add to a ladder. */
#pragma once

#include "thermal/ladder.h"
#include "thermal/links.h"

/* Cells are numbered through the layers that the inclusions touch. A zeroed one has none. */
typedef struct {
    size_t first_layer, layer_count;
    Links links;        /* what the conductances between cells are above the ladder's */
    double *capacities; /* J/K of each cell, above the ladder's */
} Inclusions;

/* Builds the ladder that is nearest to the stack, and finds how the stack differs from it. Free the
 * inclusions whether or not this succeeds. */
bool inclusions_find(Inclusions *inclusions, Ladder *ladder, const DieStack *stack, WorkSpan span,
                     Error *error);
void inclusions_free(Inclusions *inclusions);
