/* From a stack's power to its temperatures, with the leakage that they bring. */
#pragma once

#include "thermal/leakage.h"
#include "thermal/stack_solver.h"

/* Turns the W of each cell into its rise above the air. The field has the powered layers, and any
 * others that are wanted. */
bool steady_state(StackSolver *solver, const DieStack *stack, const Leakage *leakage,
                  StackField *field, HeatBalance *balance, WorkSpan span, Error *error);

/* Fails if `watts` have taken a cell beyond any temperature that a map can hold. */
bool check_not_molten(const StackField *rise, const DieStack *stack, double watts, Error *error);
