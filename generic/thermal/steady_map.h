/* From a die's power to its map, with the leakage that its temperature brings. */
#pragma once

#include "thermal/die_solver.h"
#include "thermal/raster.h"

/* `power` is in W, on the solver's cells; the map lies over its die. `ambient` is in C. */
ThermalMap *steady_map(DieSolver *solver, const Raster *power, Leakage leakage, double ambient,
                       WorkSpan span, Error *error);
