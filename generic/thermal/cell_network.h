/* A stack's network node by node, where a StackSolver has it mode by mode. The nodes are the cells
 * of each layer in turn, then those of each side's overhang, and last the air. */
#pragma once

#include "thermal/inclusions.h"
#include "thermal/stack_field.h"

typedef struct {
    const DieStack *stack;
    size_t count; /* of nodes */
    Ladder ladder;
    Inclusions inclusions;
    Links rim;          /* from the package's edge cells through the overhangs to the air */
    double *capacities; /* J/K of each node but the air */
} CellNetwork;

/* Fills a zeroed network, which is to be freed whether or not this succeeds. */
bool cell_network_build(CellNetwork *network, const DieStack *stack, WorkSpan span, Error *error);
void cell_network_free(CellNetwork *network);

/* The nodes of the overhangs, laid out as in a StackField, begin here. */
static inline size_t cell_network_overhangs(const CellNetwork *network)
{
    return network->ladder.depth * stack_cells(network->stack);
}

/* In 1/s, no less than any node's conductance over its capacity. `scratch` has a value a node. */
double cell_network_fastest_rate(const CellNetwork *network, double *scratch);

/* Fills `loss` with the W that leave each node at this rise, which is 0 for the air. */
bool cell_network_conduct(const CellNetwork *network, const double *rise, double *loss,
                          const Work *work, Error *error);
