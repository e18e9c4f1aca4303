/* The temperatures of a ladder with its overhangs, from and to cosine modes. */
#pragma once

#include "thermal/edge_flows.h"
#include "thermal/ladder.h"

/* Set `ladder` and `rate`, and leave the rest zeroed. */
typedef struct {
    Ladder ladder;
    double rate; /* 1/s: each node also leaks to the air by this times its heat capacity */

    size_t rows, columns;
    EdgeFlows *edges;
    double *along_x;      /* each column of modes' curvature */
    double *pivots, *sum; /* for one row of modes, each layer's in turn */
} ModeSolver;

/* Free the solver whether or not this succeeds. */
bool mode_solver_start(ModeSolver *solver, const DieStack *stack, WorkSpan span, Error *error);
void mode_solver_free(ModeSolver *solver);

/* From the W of `heat` to the K above the air of those layers that `rise` has. The two may be one.
 * Gives the W that reach the air, which those that `rate` takes are not. */
bool mode_solver_solve(ModeSolver *solver, const StackField *heat, StackField *rise,
                       double *heat_out, WorkSpan span, Error *error);
