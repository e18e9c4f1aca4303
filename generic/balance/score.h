/* How good a tree is over several scenarios, and what would make it better. */
#pragma once

#include "base/limits.h"
#include "timing/timing.h"

/* Skews and latencies in ps, one a scenario. */
typedef struct {
    size_t count;
    double skews[MAX_SCENARIOS], latencies[MAX_SCENARIOS];
    double worst; /* of the skews */
} Score;

/* If `lateness` is not NULL, it receives by how much (ps) each sink is later than would give the
 * least worst skew. Those figures average 0. */
bool tree_score(const Tree *tree, Scenarios scenarios, const Analysis *analysis, Score *score,
                double *lateness, Warnings *warnings, Error *error);
