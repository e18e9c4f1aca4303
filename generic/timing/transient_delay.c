#include "timing/transient_delay.h"

#include "base/memory.h"
#include "timing/stage_network.h"
#include "wire/transient.h"

static bool simulate_stage(Stage *stage, int32_t driver, Timing *timing, Error *error)
{
    Edge *edges = NULL;
    const bool ok = stage_cut(stage, driver, error) && ALLOCATE(edges, stage->count, error) &&
                    network_simulate(&stage->network, edges, error);
    const double start = driver == NONE ? 0 : timing->arrival[driver] + stage->delay;
    for (size_t i = 0; ok && i < stage->count; i++) {
        timing->arrival[stage->wires[i]] = start + edges[i].delay;
        timing->slew[stage->wires[i]] = edges[i].slew;
    }
    free(edges);
    return ok;
}

bool tree_simulate(const Tree *tree, Conditions conditions, double slew, Timing *timing,
                   Error *error)
{
    Stage stage = {tree, conditions, timing->heating, slew, .fineness = 1};
    bool ok = ALLOCATE(timing->slew, tree->wire_count, error) &&
              simulate_stage(&stage, NONE, timing, error);
    for (size_t i = 0; ok && i < tree->wire_count; i++) {
        ok = !tree_gate(tree, i) || simulate_stage(&stage, (int32_t)i, timing, error);
    }
    stage_free(&stage);
    return ok;
}
