/* A power or a temperature at the nodes of a stack, by cell or by cosine mode. */
#pragma once

#include "thermal/die_stack.h"

enum { DIE_SIDES = 4 }; /* west, east, south and north */

/* A layer may be absent, as NULL. A zeroed StackField is empty. */
typedef struct {
    double *layers[MAX_SOLVER_LAYERS];
    double overhangs[DIE_SIDES][OVERHANG_NODES];
} StackField;

/* Each gives zeroed cells to the layers that lack them: one, the powered ones, or all. */
bool field_add_layer(StackField *field, const DieStack *stack, size_t layer, Error *error);
bool field_add_powered(StackField *field, const DieStack *stack, Error *error);
bool field_add_all(StackField *field, const DieStack *stack, Error *error);

/* Sets each layer that `field` has to that of `from`, or to 0 where `from` lacks it. */
void field_copy(StackField *field, const StackField *from, const DieStack *stack);

/* Adds the W of each of the stack's blocks, times `scale`, to a field of its powered layers. */
void field_add_blocks(const StackField *field, const DieStack *stack, const double *watts,
                      double scale);

/* The sum and the greatest of the cells of all the layers that a field has. */
double field_sum(const StackField *field, const DieStack *stack);
double field_peak(const StackField *field, const DieStack *stack);

/* Gives one value to every node that a field has. */
void field_fill(StackField *field, const DieStack *stack, double value);

void field_free(StackField *field);
