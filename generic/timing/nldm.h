/* The timing of an extracted tree: lumped parasitics between gates that have tables. */
#pragma once

#include "timing/timing.h"

/* Given timing->load and any timing->heating, fills timing->arrival, and allocates and fills
 * timing->slew. */
bool tree_time_by_tables(const Tree *tree, Conditions conditions, Timing *timing,
                         Warnings *warnings, Error *error);
