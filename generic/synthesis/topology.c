#include "synthesis/topology.h"

#include "base/memory.h"

bool topology_init(Topology *topology, const SinkSet *sinks, const Layer *layer, Error *error)
{
    const Box bounds = sinks_bounds(sinks);
    *topology = (Topology){metal_of(layer), box_clamp(bounds, (Point){0, 0})};
    if (!RESERVE(topology->nodes, topology->node_capacity, 2 * sinks->count, error) ||
        !ALLOCATE(topology->roots, sinks->count, error)) {
        return false;
    }
    for (size_t i = 0; i < sinks->count; i++) {
        const Sink sink = sinks->items[i];
        topology->nodes[i] =
            (TopologyNode){.subtree = {region_at(topology_point(topology, sink.at)), sink.load,
                                       sink.delay, sink.delay},
                           .children = {NONE, NONE},
                           .gate = NONE};
        topology->roots[i] = (int32_t)i;
    }
    topology->node_count = topology->root_count = sinks->count;
    return true;
}

void topology_free(Topology *topology)
{
    free(topology->nodes);
    free(topology->roots);
    *topology = (Topology){0};
}
