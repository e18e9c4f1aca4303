/* HotSpot's grid model of a stack: its steady state, or one implicit step in time. */
#pragma once

#include "thermal/stack_field.h"

typedef struct StackSolver StackSolver;

/* The set-up that every workload on one stack shares, for steps of `step` s or, with INFINITY, for
 * the steady state. It borrows a stack that stack_check has passed, and serves one thread at a
 * time. */
StackSolver *stack_solver_create(const DieStack *stack, double step, WorkSpan span, Error *error);
void stack_solver_free(StackSolver *solver);

/* Of a steady solver: turns the W of each cell into its rise above the air, in K, and gives the W
 * that reach the air. The field has the layers that are heated or wanted. Cells run as a map's. */
bool stack_solver_solve(StackSolver *solver, StackField *cells, double *heat_out, WorkSpan span,
                        Error *error);

/* What follows is for steps in time, between which a field stays in cosine modes. */

bool stack_solver_to_modes(StackSolver *solver, const StackField *field, WorkSpan span,
                           Error *error);
bool stack_solver_to_cells(StackSolver *solver, const StackField *field, WorkSpan span,
                           Error *error);

/* One step of the backward Euler method under `power`. `rise` has every layer. */
bool stack_solver_step(StackSolver *solver, const StackField *power, StackField *rise,
                       double *heat_out, WorkSpan span, Error *error);

/* The J that the stack and its package hold at this rise. */
bool stack_solver_heat_held(StackSolver *solver, const StackField *rise, double *joules,
                            WorkSpan span, Error *error);
