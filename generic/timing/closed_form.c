/* The calculators that add up a closed form for each wire: Elmore's, and that of Wang et al. */
#include "timing/calculator.h"

typedef double WireDelay(const TimingRun *run, size_t wire, Resistance r, double length);

/* When the edge leaves a stage's driver, whose resistance counts with `weight`. */
static double departure(const TimingRun *run, int32_t driver, double weight)
{
    const Tree *tree = run->tree;
    const double *load = run->timing->load;
    if (driver == NONE) {
        return PS_PER_OHM_FF * weight * tree->driver * (wire_capacitance(tree, 0) + load[0]);
    }
    const size_t wire = (size_t)driver;
    return run->timing->arrival[wire] + gate_delay(tree_gate(tree, wire),
                                                   gate_celsius(tree, wire, run->conditions),
                                                   weight * driven_load(tree, load, wire));
}

static inline bool add_up(const TimingRun *run, int32_t driver, double weight, WireDelay *delay,
                          Error *error)
{
    const Tree *tree = run->tree;
    const double start = departure(run, driver, weight);
    double *arrival = run->timing->arrival;
    FOR_STAGE_WIRES (wire, tree, driver) {
        if (!timing_step(run, driver, wire, error)) {
            return false;
        }
        const int32_t parent = tree->wires[wire].parent;
        const Resistance r = timed_resistance(tree, run->timing, wire, run->conditions.wires);
        arrival[wire] = (parent == driver ? start : arrival[parent]) +
                        delay(run, wire, r, path_length(tree_path(tree, wire)));
    }
    return true;
}

static double elmore_wire(const TimingRun *run, size_t wire, Resistance r, double length)
{
    return elmore_delay(tree_layer(run->tree, wire), r, length, run->timing->load[wire]);
}

static bool time_by_elmore(const TimingRun *run, int32_t driver, Error *error)
{
    return add_up(run, driver, 1, elmore_wire, error);
}

static double rlc_wire(const TimingRun *run, size_t wire, Resistance r, double length)
{
    if (wire == 0 && length == 0) {
        return 0;
    }
    const Layer *layer = tree_layer(run->tree, wire);
    rlc_warn_range(layer, r, length, run->timing->load[wire], run->warnings);
    return rlc_delay(layer, r, length, run->timing->load[wire]);
}

static bool time_by_rlc(const TimingRun *run, int32_t driver, Error *error)
{
    return add_up(run, driver, RLC_DRIVER_WEIGHT, rlc_wire, error);
}

const DelayCalculator elmore_calculator = {.needs_layers = true, .time_stage = time_by_elmore};
const DelayCalculator rlc_calculator = {.needs_layers = true, .time_stage = time_by_rlc};
