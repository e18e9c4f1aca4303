/* The output wires of one level of buffers. An output wire slows its buffer, and lets it stand that
 * far from the stage that it drives, toward its partner. So a level is given one delay, which evens
 * out its stages and brings most buffers within reach of another. Under a skew bound a stage
 * may stay earlier than the rest, by what its own skew leaves of the bound. */
#include "base/memory.h"
#include "synthesis/buffer_sites.h"

static double delay_with_wire(const Topology *topology, const BufferLevel *plan,
                              const DeferredTree *stage, double output_wire)
{
    return gate_delay(plan->gate, plan->gate->tref, stage->load + topology->metal.c * output_wire) +
           metal_delay(topology->metal, output_wire, stage->load) + stage->delay;
}

static double longest_wire(const Topology *topology, const BufferLevel *plan,
                           const DeferredTree *stage)
{
    return drive_reach(&plan->drive, topology->metal, subtree_downstream(stage));
}

/* The delays that output wires can give a stage. */
static Range delays_of(const Topology *topology, const BufferLevel *plan, const DeferredTree *stage)
{
    const double shortest = buffer_sites_escape(plan->sites, topology, stage);
    const double longest = larger(longest_wire(topology, plan, stage), shortest);
    return (Range){delay_with_wire(topology, plan, stage, shortest),
                   delay_with_wire(topology, plan, stage, longest)};
}

/* Of the first coordinates. */
static double median(Site *values, size_t count)
{
    sites_halve(values, count);
    return values[count / 2].at[0];
}

/* The delay of the slowest stage that a typical one can match. Those beyond it are cheaper to meet
 * higher up, where there are fewer output wires. */
static double even_delay(const Topology *topology, const BufferLevel *plan, Site *values)
{
    for (size_t i = 0; i < topology->root_count; i++) {
        values[i] = (Site){{delays_of(topology, plan, topology_root(topology, i)).high}};
    }
    const double typical = median(values, topology->root_count);
    double slowest = -INFINITY;
    for (size_t i = 0; i < topology->root_count; i++) {
        const double delay = delays_of(topology, plan, topology_root(topology, i)).low;
        slowest = delay <= typical ? larger(slowest, delay) : slowest;
    }
    return slowest;
}

/* The delay at which half the buffers could be joined to their nearest, as far as all can go. */
static double meeting_delay(const Topology *topology, const BufferLevel *plan, Site *sites,
                            Site *values)
{
    const size_t count = topology->root_count;
    double most = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const Point centre = region_centre(topology_root(topology, i)->region);
        sites[i] = (Site){{centre.x + centre.y, centre.x - centre.y}, topology->roots[i]};
        most = smaller(most, delays_of(topology, plan, topology_root(topology, i)).high);
    }
    sites_arrange(sites, count);
    for (size_t i = 0; i < count; i++) {
        Neighbours near;
        sites_nearest(sites, count, i, 1, &near);
        const DeferredTree *stage = &topology->nodes[sites[i].id].subtree;
        const DeferredTree *partner = &topology->nodes[near.ids[0]].subtree;
        const double gap = region_distance(&stage->region, &partner->region);
        const double output_wire = larger(gap - plan->span, 0) / 2;
        values[i] = (Site){{larger(delay_with_wire(topology, plan, stage, output_wire),
                                   delay_with_wire(topology, plan, partner, output_wire))}};
    }
    return smaller(median(values, count), most);
}

/* The delays (ps) that a level's stages should have. */
typedef struct {
    double even;  /* so that none is early */
    double reach; /* so that the buffers get where they must */
} LevelDelays;

static bool choose_delays(const Topology *topology, const BufferLevel *plan, LevelDelays *delays,
                          Error *error)
{
    if (plan->hurried) {
        *delays = (LevelDelays){INFINITY, INFINITY};
        return true;
    }
    if (topology->root_count == 1) {
        delays->even = delays->reach =
            delay_with_wire(topology, plan, topology_root(topology, 0), larger(plan->errand, 0));
        return true;
    }
    Site *sites;
    if (!ALLOCATE(sites, 2 * topology->root_count, error)) {
        return false;
    }
    Site *values = sites + topology->root_count;
    delays->even = even_delay(topology, plan, values);
    delays->reach = meeting_delay(topology, plan, sites, values);
    free(sites);
    return true;
}

bool topology_add_buffers(Topology *topology, const BufferLevel *plan, const Work *work,
                          Error *error)
{
    LevelDelays level;
    if (!choose_delays(topology, plan, &level, error) ||
        !RESERVE(topology->nodes, topology->node_capacity,
                 topology->node_count + topology->root_count, error)) {
        return false;
    }
    for (size_t i = 0; i < topology->root_count; i++) {
        if (!work_check(work, error)) {
            return false;
        }
        const DeferredTree *stage = topology_root(topology, i);
        const Range delays = delays_of(topology, plan, stage);
        const double wanted =
            larger(level.even - larger(topology->skew_bound - stage->skew, 0), level.reach);
        const double delay = clamp(wanted, delays.low, delays.high);
        const double output_wire =
            metal_length(topology->metal, plan->drive.resistance, stage->load,
                         delay - delay_with_wire(topology, plan, stage, 0));
        topology->nodes[topology->node_count] =
            (TopologyNode){{buffer_sites_within(plan->sites, topology, stage, output_wire),
                            plan->gate->capacitance, delay, delay, stage->skew},
                           {output_wire},
                           {topology->roots[i], NONE},
                           plan->kind};
        topology->roots[i] = (int32_t)topology->node_count++;
    }
    return true;
}
