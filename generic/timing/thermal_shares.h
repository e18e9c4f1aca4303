/* How much of the skew that heat causes comes from the wires, and how much from the gates. */
#pragma once

#include "timing/timing.h"

/* Heat delays each sink from its arrival at the reference temperatures. These are the differences
 * in ps between the sinks delayed most and least, so wires + gates = total. */
typedef struct {
    double total, wires, gates;
} ThermalShares;

/* `hot` is the tree's timing at `temperature`. */
bool tree_thermal_shares(const Tree *tree, const Temperature *temperature, const Analysis *analysis,
                         const Timing *hot, ThermalShares *shares, Error *error);
