/* The heat that leaves the edges of the spreader and the sink for their overhangs, which is all
 * that couples the cosine modes of a ladder. These flows are few, four for each row and column, and
 * conjugate gradients find them without leaving the modes. */
#pragma once

#include "thermal/stack_field.h"

typedef struct EdgeFlows EdgeFlows;

/* The spreader's and the sink's values in one row of modes. */
typedef struct {
    double *spreader, *sink;
} PackageRow;

/* The K/W between those two layers in one row of modes: a symmetric matrix for each. */
typedef struct {
    double *spreader, *mutual, *sink;
} CouplingRow;

/* `rate` is 1 over the length of a time step in s, or 0 for the steady state. */
EdgeFlows *edge_flows_create(const DieStack *stack, double rate, Error *error);
void edge_flows_free(EdgeFlows *flows);

/* The set-up: fill in each row's couplings, and then have them taken in. */
CouplingRow edge_flows_couplings(const EdgeFlows *flows, size_t row);
void edge_flows_take_couplings(EdgeFlows *flows, size_t row);

/* A solve starts, notes each row's rise with the edges insulated, and finds the flows. `heat` gives
 * the W that enter the overhangs, and `rise` receives their temperatures. */
void edge_flows_start(EdgeFlows *flows);
void edge_flows_note(EdgeFlows *flows, size_t row, PackageRow rise);
bool edge_flows_find(EdgeFlows *flows, const StackField *heat, StackField *rise, WorkSpan span,
                     Error *error);

/* The W that those flows then take from one row; valid until the next call. */
PackageRow edge_flows_drain(const EdgeFlows *flows, size_t row);

/* The overhang beyond one of the die's sides. */
const Overhang *edge_flows_overhang(const EdgeFlows *flows, size_t side);

/* False, for any of the solver's iterations that goes astray. */
bool fail_to_converge(Error *error);
