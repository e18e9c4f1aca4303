/* The one interface of the delay calculators. Each model is a file that fills it in.
 *
 * A stage is a driver and its net: the wires as far as the next gates' inputs. A tree is timed
 * stage by stage, each after the one that feeds it. */
#pragma once

#include "timing/timing.h"

/* One timing of a tree. Its `timing` has the loads and any self-heating already. */
typedef struct {
    const Tree *tree;
    Conditions conditions;
    const Analysis *analysis;
    Timing *timing;
    Warnings *warnings;
    void *workspace; /* the calculator's own, zeroed at the start */
} TimingRun;

typedef struct {
    bool gives_slews;
    bool needs_layers; /* it reads each wire's geometry, and so cannot time an extracted tree */
    size_t workspace_size;

    /* Fills in the arrival, and any slew, at each wire of the stage. It is driven by the gate at
     * the end of wire `driver`, or with NONE by the tree's root. */
    bool (*time_stage)(const TimingRun *run, int32_t driver, Error *error);

    void (*release)(void *workspace); /* or NULL */
} DelayCalculator;

extern const DelayCalculator elmore_calculator, rlc_calculator, transient_calculator,
    nldm_calculator;

/* A calculator comes here for each wire of the stage behind `driver`; false if it must stop. Stages
 * come in the order of their drivers, which in a tree with gates is the measure of progress. */
static inline bool timing_step(const TimingRun *run, int32_t driver, size_t wire, Error *error)
{
    enum { WIRES_A_REPORT = 4096 };
    if (wire % WIRES_A_REPORT != 0) {
        return true;
    }
    const double done = run->tree->gate_count > 0 ? driver + 1 : (double)wire;
    return work_reach(run->analysis->progress, done / (double)run->tree->wire_count, error);
}

/* The temperature of the gate at a wire's end. */
static inline double gate_celsius(const Tree *tree, size_t wire, Conditions conditions)
{
    return temperature_at(conditions.gates, tree_end(tree, wire), tree_gate(tree, wire)->tref);
}
