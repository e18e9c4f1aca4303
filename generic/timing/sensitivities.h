/* How the arrival at each sink moves with the power of each block of an envelope. */
#pragma once

#include "thermal/envelope.h"
#include "timing/timing.h"

/* Sinks are in the tree's depth-first order. A zeroed one is empty, and may be found again. */
typedef struct {
    size_t sinks, blocks;
    double *watts;    /* of each block: the point about which the rest is taken */
    double *arrivals; /* ps there */
    double *slopes;   /* ps/W of each block, sink after sink */
} Sensitivities;

/* Times the tree at `watts`, whose map is `map`, and once more for each block, with that block at
 * the farther end of its range. So the slopes are exact for any model that is linear in
 * temperature, and chords for the others. Free them whether or not this succeeds. */
bool sensitivities_find(Sensitivities *sensitivities, const Tree *tree, const Envelope *envelope,
                        const Analysis *analysis, const double *watts, ThermalMap *map,
                        Error *error);

void sensitivities_free(Sensitivities *sensitivities);

static inline const double *sink_slopes(const Sensitivities *sensitivities, size_t sink)
{
    return sensitivities->slopes + sink * sensitivities->blocks;
}
