/* A stack's temperatures through time, under power that is constant for an interval at a time. */
#pragma once

#include "thermal/forward_march.h"
#include "thermal/leakage.h"
#include "thermal/stack_solver.h"

/* Set the first three members, and leave the rest zeroed. */
typedef struct {
    const DieStack *stack;
    const Leakage *leakage; /* taken at the temperatures with which each interval starts */
    double interval;        /* s */

    ForwardMarch *forward; /* for a short interval, in place of all that follows */
    StackSolver *solver;
    StackField rise, trial; /* K above the air, in cosine modes */
    double held;            /* J, at that rise */
} HeatMarch;

/* Starts from a rise above the air in every layer. Free the march whether or not this succeeds. */
bool heat_march_start(HeatMarch *march, const StackField *rise, WorkSpan span, Error *error);
void heat_march_free(HeatMarch *march);

/* Goes through one interval. On entry `cells` is the rise now, and has the powered layers and any
 * others that are wanted; it becomes the rise at the end. `power` is in W, and is used up. */
bool heat_march_advance(HeatMarch *march, const StackField *power, StackField *cells,
                        HeatBalance *balance, WorkSpan span, Error *error);
