/* A tree whose topology and wire lengths are settled before any tap has its place. */
#pragma once

#include "balance/balance.h"
#include "synthesis/buffering.h"
#include "synthesis/clusters.h"

/* A sink has no children, a buffer one, and a tap two. */
typedef struct {
    DeferredTree subtree;
    ArmLengths arms; /* to its children; the first is a buffer's output wire */
    int32_t children[2];
    int16_t gate; /* the kind of buffer, or NONE */
} TopologyNode;

typedef struct {
    MetalRC metal;
    Point origin;        /* of every region, so that far coordinates cost no precision */
    TopologyNode *nodes; /* the sinks come first, in their order */
    size_t node_count, node_capacity;
    int32_t *roots; /* of the subtrees that are still to be joined */
    size_t root_count;
    double skew_bound; /* ps, of every subtree; 0 at first */
} Topology;

/* Each sink is a root. Free the topology even on failure. */
bool topology_init(Topology *topology, const SinkSet *sinks, const Layer *layer, Error *error);
void topology_free(Topology *topology);

static inline const DeferredTree *topology_root(const Topology *topology, size_t root)
{
    return &topology->nodes[topology->roots[root]].subtree;
}

/* A point of the die in the topology's frame. */
static inline Point topology_point(const Topology *topology, Point p)
{
    return (Point){p.x - topology->origin.x, p.y - topology->origin.y};
}

typedef struct {
    RatedDriver drive;
    Point source; /* on the die; x is NAN for none */
    Effort effort;
    const char *stage; /* for reports of progress */
} Merging;

/* Joins the roots with little wire: into one, or under a limited drive into a few that fill it
 * evenly. Only a root that is left as it was can overfill the drive. */
bool topology_merge(Topology *topology, const Merging *merging, const Work *work, Error *error);

typedef struct BufferSites BufferSites; /* of synthesis/buffer_sites.h */

typedef struct {
    const Gate *gate;
    int16_t kind; /* its number in the tree */
    RatedDriver drive;
    double span;   /* um across which the next level can easily join two such buffers */
    double errand; /* um that a lone buffer should go toward the source */
    const BufferSites *sites;
    bool hurried; /* keepouts hold the buffers apart, so each makes for the hub */
} BufferLevel;

/* Puts a buffer over each root. They take equal delays, as far as their drive allows. */
bool topology_add_buffers(Topology *topology, const BufferLevel *plan, const Work *work,
                          Error *error);

typedef struct {
    Sizer sizer;
    double driver; /* ohm */
    Point source;  /* as in Merging */
    Effort effort;
    const Keepouts *keepouts;
    Box room; /* that buffers stand in */
} BufferPlan;

/* Joins the sinks into one root that the driver can drive, with buffers as needed and an even
 * number of inversions to each sink. */
bool topology_buffer(Topology *topology, const BufferPlan *plan, const Work *work, Error *error);

/* Where wires run. It holds every pin. */
typedef struct {
    Box box;
    bool firm; /* else a snake may leave it, sooner than be packed tighter than any wire could be */
} RoutingRegion;

/* Places the taps and buffers below the one root, and adds every wire to an unfinished tree.
 * Wires that the tree's outline sends the long way round are left unbalanced. */
bool topology_embed(const Topology *topology, Point source, RoutingRegion room, Tree *tree,
                    const Work *work, Error *error);
