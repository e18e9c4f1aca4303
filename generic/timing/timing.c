#include "timing/timing.h"

#include <stdlib.h>

DelayModel tree_default_model(const Tree *tree)
{
    bool by_tables = tree->extracted;
    for (size_t i = 0; i < tree->gate_count; i++) {
        by_tables |= tree->gates[i].characterized;
    }
    return by_tables ? MODEL_NLDM : MODEL_ELMORE;
}

DelayModel analysis_model(const Analysis *analysis, const Tree *tree)
{
    const bool by_default =
        analysis->model == MODEL_DEFAULT || (tree->extracted && analysis->model == MODEL_ELMORE);
    return by_default ? tree_default_model(tree) : analysis->model;
}

void timing_free(Timing *timing)
{
    free(timing->load);
    free(timing->arrival);
    free(timing->slew);
    free(timing->heating);
    *timing = (Timing){0};
}

void timing_by_sink(const Tree *tree, const Timing *timing, double *arrivals)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i)) {
            arrivals[tree->wires[i].sink] = sink_arrival(tree, timing, i);
        }
    }
}

Skew timing_skew(const Tree *tree, const Timing *timing)
{
    Skew skew = {EMPTY_RANGE};
    bool first = true;
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i)) {
            const double arrival = sink_arrival(tree, timing, i);
            skew.earliest = first || arrival < skew.arrivals.low ? i : skew.earliest;
            skew.latest = first || arrival > skew.arrivals.high ? i : skew.latest;
            skew.arrivals = range_with(skew.arrivals, arrival);
            first = false;
        }
    }
    return skew;
}

double timing_slowest_edge(const Tree *tree, const Timing *timing)
{
    double slowest = 0;
    for (size_t i = 0; i < tree->wire_count; i++) {
        slowest = tree_sink(tree, i) ? larger(slowest, timing->slew[i]) : slowest;
    }
    return slowest;
}
