#include "timing/sensitivities.h"

#include <string.h>

#include "base/memory.h"
#include "timing/tree_timing.h"

enum { PROBES_A_REPORT = 16 };

typedef struct {
    Sensitivities *sensitivities;
    const Tree *tree;
    const Envelope *envelope;
    Analysis analysis;
    const ThermalMap *map;
    size_t first; /* block of those being probed */
} Probing;

static bool time_on(const Probing *probing, ThermalMap *map, Timing *timing, Error *error)
{
    const Temperature temperature = {TEMPERATURE_MAP, .map = map};
    *timing = (Timing){0};
    return map && tree_time(probing->tree, everything_at(&temperature), &probing->analysis, timing,
                            NULL, error);
}

static bool probe_block(size_t index, void *context, Error *error)
{
    const Probing *probing = context;
    const Sensitivities *found = probing->sensitivities;
    const Tree *tree = probing->tree;
    const size_t block = probing->first + index;
    const PowerRange range = probing->envelope->blocks[block];
    const double down = range.watts.low - found->watts[block], up = down + range.reach;
    const double step = up >= -down ? up : down;
    if (step == 0) {
        return true;
    }
    ThermalMap *map = envelope_shifted_map(probing->envelope, probing->map, block, step, error);
    Timing timing;
    const bool ok = time_on(probing, map, &timing, error);
    for (size_t wire = 0, sink = 0; ok && wire < tree->wire_count; wire++) {
        if (tree_sink(tree, wire)) {
            found->slopes[sink * found->blocks + block] =
                (sink_arrival(tree, &timing, wire) - found->arrivals[sink]) / step;
            sink++;
        }
    }
    timing_free(&timing);
    map_release(map);
    return ok;
}

static bool make_room(Sensitivities *sensitivities, size_t sinks, size_t blocks, Error *error)
{
    sensitivities->sinks = sinks;
    sensitivities->blocks = blocks;
    return sensitivities->slopes || (ALLOCATE(sensitivities->watts, blocks, error) &&
                                     ALLOCATE(sensitivities->arrivals, sinks, error) &&
                                     ALLOCATE(sensitivities->slopes, sinks * blocks, error));
}

bool sensitivities_find(Sensitivities *sensitivities, const Tree *tree, const Envelope *envelope,
                        const Analysis *analysis, const double *watts, ThermalMap *map,
                        Error *error)
{
    static const Work unwatched = {0};
    const WorkSpan span = analysis->progress;
    const size_t blocks = envelope_size(envelope);
    Probing probing = {sensitivities, tree, envelope, *analysis, map};
    probing.analysis.progress = work_quietly(span.work);
    Timing timing = {0};
    bool ok = make_room(sensitivities, tree->sinks->count, blocks, error) &&
              time_on(&probing, map, &timing, error);
    for (size_t wire = 0, sink = 0; ok && wire < tree->wire_count; wire++) {
        if (tree_sink(tree, wire)) {
            sensitivities->arrivals[sink++] = sink_arrival(tree, &timing, wire);
        }
    }
    timing_free(&timing);
    if (ok) {
        memcpy(sensitivities->watts, watts, blocks * sizeof *watts);
    }
    for (; ok && probing.first < blocks; probing.first += PROBES_A_REPORT) {
        const size_t left = blocks - probing.first;
        ok = work_step(span, probing.first, blocks, 1, error) &&
             work_in_parallel(span.work ? span.work : &unwatched,
                              left < PROBES_A_REPORT ? left : PROBES_A_REPORT, probe_block,
                              &probing, error);
    }
    return ok;
}

void sensitivities_free(Sensitivities *sensitivities)
{
    free(sensitivities->watts);
    free(sensitivities->arrivals);
    free(sensitivities->slopes);
}
