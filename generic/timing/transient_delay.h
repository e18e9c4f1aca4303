/* The transient model of a tree that we built. */
#pragma once

#include "timing/timing.h"

/* Given timing->load and any timing->heating, fills timing->arrival with the 50 % delays for a ramp
 * of `slew` ps, and allocates and fills timing->slew (10 to 90 %). */
bool tree_simulate(const Tree *tree, Conditions conditions, double slew, Timing *timing,
                   Error *error);
