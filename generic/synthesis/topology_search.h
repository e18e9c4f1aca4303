/* Local search on the clusters' topology, under the true cost of its embedding. */
#pragma once

#include "synthesis/clusters.h"

/* What the search lowers, in fF: all the load, the wire to the source, and a penalty that evens out
 * the trees of a limited drive. */
double clusters_cost(const Clusters *clusters);

typedef struct {
    int32_t least_size; /* smaller subtrees take no part */
    size_t neighbours;
    double temperature; /* a move may add this times the wire to the farthest neighbour */
} Sweep;

/* Offers each subtree a place beside each of its nearest neighbours. With no temperature the cost
 * only falls. */
void clusters_search_topology(Clusters *clusters, Sweep sweep);
