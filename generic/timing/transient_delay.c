/* The calculator that simulates each stage. Its delays are at 50 %, and its slews 10 to 90 %. */
#include "base/memory.h"
#include "timing/calculator.h"
#include "timing/stage_network.h"
#include "wire/transient.h"

static bool simulate_stage(const TimingRun *run, int32_t driver, Error *error)
{
    StageNetwork *stage = run->workspace;
    Timing *timing = run->timing;
    if (driver == NONE) {
        *stage = (StageNetwork){run->tree, run->conditions, timing->heating,
                                analysis_ramp(run->analysis), .fineness = 1};
    }
    SimulatedEdge *edges = NULL;
    const bool ok = stage_network_cut(stage, driver, error) &&
                    ALLOCATE(edges, stage->count, error) &&
                    network_simulate(&stage->network, edges, error);
    const double start = driver == NONE ? 0 : timing->arrival[driver] + stage->delay;
    for (size_t i = 0; ok && i < stage->count; i++) {
        timing->arrival[stage->wires[i]] = start + edges[i].delay;
        timing->slew[stage->wires[i]] = edges[i].slew;
    }
    free(edges);
    return ok;
}

static void release_stage(void *workspace)
{
    stage_network_free(workspace);
}

const DelayCalculator transient_calculator = {
    .gives_slews = true,
    .needs_layers = true,
    .workspace_size = sizeof(StageNetwork),
    .time_stage = simulate_stage,
    .release = release_stage,
};
