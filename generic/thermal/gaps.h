/* Temperatures for the cells of a map that have none. */
#pragma once

#include "thermal/map.h"

/* Gives each NAN cell of an unfinished map a value that blends the known cells around it, and
 * counts them. */
bool map_fill_gaps(ThermalMap *map, size_t *filled, const Work *work, Error *error);
