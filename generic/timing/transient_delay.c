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
    /* A lone stage is all the work, so its simulation reports; many report by their wires. */
    const bool alone = run->tree->gate_count == 0;
    const WorkSpan progress = run->analysis->progress;
    SimulatedEdge *edges = NULL;
    bool ok = stage_network_cut(stage, driver, error) && ALLOCATE(edges, stage->count, error) &&
              network_simulate(&stage->network, edges,
                               alone ? progress : work_quietly(progress.work), error);
    const double start = driver == NONE ? 0 : timing->arrival[driver] + stage->delay;
    for (size_t i = 0; ok && i < stage->count; i++) {
        timing->arrival[stage->wires[i]] = start + edges[i].delay;
        timing->slew[stage->wires[i]] = edges[i].slew;
        ok = alone || timing_step(run, driver, (size_t)stage->wires[i], error);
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
