/* A stack as if each layer were of one material. Were its sides insulated too, each cosine mode
 * would be a ladder of one node a layer, with no tie to any other mode. */
#pragma once

#include "thermal/die_stack.h"

/* One layer of the ladder. */
typedef struct {
    double sheet;    /* W/K along a square of it */
    double down;     /* W/K from one cell to the next layer or, from the last, to the air */
    double capacity; /* J/K of one cell */
} Rung;

typedef struct {
    size_t depth;
    Rung rungs[MAX_SOLVER_LAYERS];
    double aspect; /* a cell's conductance along x, and the inverse of that along y, in sheets */
} Ladder;

/* `slabs` has one for each layer of the stack, the spreader and the sink apart. */
void ladder_build(Ladder *ladder, const DieStack *stack, const PackageSlab *slabs);

/* W/K along a square of a layer, were it made of `slab`. */
double stack_sheet_conductance(const DieStack *stack, size_t layer, PackageSlab slab);

/* W/K from a cell of `layer` to the cell under it, given the K/W through each of the two. */
double stack_conductance_down(const DieStack *stack, size_t layer, double upper, double lower);
