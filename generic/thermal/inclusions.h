/* Blocks of their own material, such as through-silicon vias, as what they add to a ladder. */
#pragma once

#include "thermal/ladder.h"

/* What the conductance between two cells is above the ladder's; it may be negative. */
typedef struct {
    uint32_t from, to;
    double conductance; /* W/K */
} ExtraLink;

/* Cells are numbered through the layers that the inclusions touch. A zeroed one has none. */
typedef struct {
    size_t first_layer, layer_count;
    ExtraLink *links;
    size_t link_count, link_capacity;
    double *capacities; /* J/K of each cell, above the ladder's */
} Inclusions;

/* Builds the ladder that is nearest to the stack, and finds how the stack differs from it. Free the
 * inclusions whether or not this succeeds. */
bool inclusions_find(Inclusions *inclusions, Ladder *ladder, const DieStack *stack, WorkSpan span,
                     Error *error);
void inclusions_free(Inclusions *inclusions);

/* Adds to `heat` the W that the extra links take from each cell at these temperatures. */
void inclusions_conduct(const Inclusions *inclusions, const double *rise, double *heat);
