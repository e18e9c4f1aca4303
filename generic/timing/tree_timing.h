/* When the clock reaches each point of a tree. */
#pragma once

#include "timing/timing.h"

/* Fails if the tree is off the map, or its layers or gates cannot be at that temperature. */
bool tree_check_temperature(const Tree *tree, const Temperature *temperature, Error *error);

/* Free `timing` whether or not this succeeds. */
bool tree_time(const Tree *tree, Conditions conditions, const Analysis *analysis, Timing *timing,
               Warnings *warnings, Error *error);

/* The heaviest load on any driver of a built tree, and the slowest 10 to 90 % edge by the Elmore
 * estimate: ln 9 times the delay from the driver's inside. */
bool tree_worst_stage(const Tree *tree, const Temperature *temperature, StageLimits *worst,
                      Error *error);
