#include "timing/thermal_shares.h"

#include "timing/tree_timing.h"

static ThermalShares divide(const Tree *tree, const double *cold, const double *hot_wires,
                            const double *hot)
{
    Sample least = {INFINITY, 0}, most = {-INFINITY, 0}; /* a sink's delay, and the wires' part */
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i)) {
            const Sample delay = {hot[i] - cold[i], hot_wires[i] - cold[i]};
            least = delay.x < least.x ? delay : least;
            most = delay.x > most.x ? delay : most;
        }
    }
    const double total = most.x - least.x, wires = most.y - least.y;
    return (ThermalShares){total, wires, total - wires};
}

bool tree_thermal_shares(const Tree *tree, const Temperature *temperature, const Analysis *analysis,
                         const Timing *hot, ThermalShares *shares, Error *error)
{
    const Temperature reference = {0};
    const Analysis idle = analysis_idle(analysis_part(*analysis, 0, 0.5));
    const Analysis active = analysis_part(*analysis, 0.5, 1);
    Timing cold = {0}, hot_wires = {0};
    const bool ok =
        tree_time(tree, everything_at(&reference), &idle, &cold, NULL, error) &&
        tree_time(tree, (Conditions){temperature, &reference}, &active, &hot_wires, NULL, error);
    if (ok) {
        *shares = divide(tree, cold.arrival, hot_wires.arrival, hot->arrival);
    }
    timing_free(&cold);
    timing_free(&hot_wires);
    return ok;
}
