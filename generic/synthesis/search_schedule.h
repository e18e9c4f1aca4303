/* The schedule by which the clusters' leaves become short trees. It runs in steps, between which
 * the work can be reported and stopped. */
#pragma once

#include "balance/balance.h"
#include "synthesis/clusters.h"

/* The steps that an effort affords, for `leaves` in all the cluster_sets together. */
int search_steps(Effort effort, size_t leaves);

/* Call with each step in turn, from 0. More steps never leave a costlier clusters than one. */
void search_advance(Clusters *clusters, int step, int steps);
