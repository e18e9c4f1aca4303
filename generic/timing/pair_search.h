/* The two sinks that an envelope's powers can take farthest apart, by their sensitivities. */
#pragma once

#include "thermal/power_budget.h"
#include "timing/sensitivities.h"

enum { MAX_SINK_PAIRS = 64 };

typedef struct {
    size_t late, early; /* as the sensitivities number them */
    double skew;        /* ps */
} SinkPair;

/* Finds the worst pair. With `many`, it parts the tree in up to eight and finds the worst for each
 * part against each, the worst of all first; `pairs` then has room for MAX_SINK_PAIRS. */
bool sink_pairs_find(const Sensitivities *sensitivities, const PowerBudget *budget, bool many,
                     SinkPair *pairs, size_t *count, const Work *work, Error *error);

/* Gives the powers that are worst for a pair, and leaves its ps/W in the budget's gains. */
void sink_pair_powers(const Sensitivities *sensitivities, const PowerBudget *budget, SinkPair pair,
                      double *watts);
