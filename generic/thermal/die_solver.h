/* The steady state of HotSpot's grid model for one die. */
#pragma once

#include "thermal/package.h"

enum { MAX_SOLVER_SIDE = 2048 }; /* cells */

typedef struct DieSolver DieSolver;

/* The set-up that every workload on one package shares. It serves one thread at a time. */
DieSolver *die_solver_create(const Package *package, Box die, GridShape shape, WorkSpan span,
                             Error *error);
void die_solver_free(DieSolver *solver);

/* Turns the watts of each cell into its rise above the air, in K, and gives the watts that reach
 * the air. Cells run as a map's do. */
bool die_solver_solve(DieSolver *solver, double *cells, double *heat_out, WorkSpan span,
                      Error *error);
