/* Intervals that are short against a stack's time constants, by forward steps on its cells. */
#pragma once

#include "thermal/cell_network.h"

enum { MOST_FORWARD_STEPS = 400 };

typedef struct {
    CellNetwork network;
    double interval, step;             /* s */
    size_t steps;                      /* to an interval */
    double shares[MOST_FORWARD_STEPS]; /* of the interval, for which each step's flows count */
    double *rise, *trial, *change;     /* K at each node */
    double *gains;                     /* K by which a W warms each node in a step */
    double *loss;                      /* W */
} ForwardMarch;

/* Starts from a rise above the air in every layer. Where a StackSolver would be quicker, it
 * succeeds with `*march` NULL. */
bool forward_march_create(ForwardMarch **march, const DieStack *stack, double interval,
                          const StackField *rise, WorkSpan span, Error *error);
void forward_march_free(ForwardMarch *march);

/* Goes through one interval under `power` W. Gives the rise at its end to the layers that `cells`
 * has, and fills in the heat that is lost and stored. */
bool forward_march_advance(ForwardMarch *march, const StackField *power, StackField *cells,
                           HeatBalance *balance, WorkSpan span, Error *error);
