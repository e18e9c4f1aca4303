/* Where buffers may stand among keepouts. A buffer whose reach is clear stays free to go toward any
 * partner. One near a keepout is given its site at once: that which is nearest to a likely partner
 * or, by a way around the keepouts, to a hub where all would meet. So chains of buffers go around
 * what they cannot span. */
#pragma once

#include "clock/maze.h"
#include "synthesis/topology.h"

struct BufferSites {
    const Keepouts *keepouts;
    Box room;
    Maze to_hub; /* zeroed until buffer_sites_prepare */
};

static inline bool buffer_sites_are_limited(const BufferSites *sites)
{
    return sites->keepouts->barred.count > 0;
}

/* The hub is at the source, if its x is not NAN. Free the maze even on failure. */
bool buffer_sites_prepare(BufferSites *sites, Point source, Error *error);

/* The shortest output wire (um) by which a buffer can drive a stage. */
double buffer_sites_escape(const BufferSites *sites, const Topology *topology,
                           const DeferredTree *stage);

/* Where a buffer may stand, with an output wire that is no shorter than that. It heads for
 * `partner`, or if that is NULL for the hub. */
Region buffer_sites_within(const BufferSites *sites, const Topology *topology,
                           const DeferredTree *stage, double output_wire, const Region *partner);

/* About how much (um) the die's outline adds to the stage below a node, and to the wire that leads
 * there from `source`, whose x may be NAN. */
bool buffer_sites_detours(const BufferSites *sites, const Topology *topology, int32_t node,
                          Point source, double *extra, Error *error);

/* Takes the root from each stage that keepouts would make fill more than `most` of the drive. */
bool buffer_sites_split(const BufferSites *sites, Topology *topology, const RatedDriver *drive,
                        double most, const Work *work, Error *error);
