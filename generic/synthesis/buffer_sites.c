#include "synthesis/buffer_sites.h"

#include "base/memory.h"
#include "clock/tap_route.h"

enum {
    MAX_WALLS = 256, /* the largest keepouts, which ways go around; buffers step over the rest */
    LATTICE = 5,     /* sites tried along each side of a buffer's reach */
};

static int larger_first(const void *left, const void *right)
{
    const double a = box_area(*(const Box *)left), b = box_area(*(const Box *)right);
    return (a < b) - (a > b);
}

bool buffer_sites_prepare(BufferSites *sites, Point source, Error *error)
{
    if (!buffer_sites_are_limited(sites)) {
        return true;
    }
    const BoxList *barred = &sites->keepouts->barred;
    const Box room = sites->room;
    const Point centre = {(room.x0 + room.x1) / 2, (room.y0 + room.y1) / 2};
    const Point hub = nearest_outside(barred, room, given(source.x) ? source : centre);
    if (!given(hub.x)) {
        return fail(error, ERROR_UNSOLVED,
                    "the limits call for buffers, and -blockages leave no place for one");
    }
    const BoxList walls = {duplicate(barred->items, barred->count, sizeof *barred->items, error),
                           barred->count < MAX_WALLS ? barred->count : MAX_WALLS};
    if (!walls.items) {
        return false;
    }
    qsort(walls.items, barred->count, sizeof *walls.items, larger_first);
    const bool ok = maze_solve(&sites->to_hub, &walls, room, hub, hub, error);
    free(walls.items);
    return ok;
}

/* A point of the topology's frame, on the die. */
static Point die_point(const Topology *topology, Point p)
{
    return (Point){p.x + topology->origin.x, p.y + topology->origin.y};
}

/* The point of the die that lies at two fractions of a region's sides. */
static Point point_of(const Topology *topology, Region region, double along_u, double along_v)
{
    const double u = blend(region.u.low, region.u.high, along_u);
    const double v = blend(region.v.low, region.v.high, along_v);
    return die_point(topology, (Point){(u + v) / 2, (u - v) / 2});
}

static Point point_nearest(const Topology *topology, Region region, Point p)
{
    return die_point(topology, region_nearest(region, topology_point(topology, p)));
}

static Point site_near(const BufferSites *sites, Point p)
{
    return nearest_outside(&sites->keepouts->barred, sites->room, p);
}

/* Whether no keepout meets the box around a region. */
static bool is_clear(const BufferSites *sites, const Topology *topology, Region region)
{
    const Box around = {point_of(topology, region, 0, 0).x, point_of(topology, region, 0, 1).y,
                        point_of(topology, region, 1, 1).x, point_of(topology, region, 1, 0).y};
    const Box reached = box_between(box_clamp(sites->room, (Point){around.x0, around.y0}),
                                    box_clamp(sites->room, (Point){around.x1, around.y1}));
    return !boxes_meet(&sites->keepouts->barred, reached);
}

static double wire_to(const Topology *topology, Region region, Point site)
{
    return manhattan(site, point_nearest(topology, region, site));
}

static Point nearest_site(const BufferSites *sites, const Topology *topology, Region region)
{
    Point best = site_near(sites, point_of(topology, region, 0.5, 0.5));
    for (int end = 0; end < 2; end++) {
        const Point site = site_near(sites, point_of(topology, region, end, end));
        best = wire_to(topology, region, site) < wire_to(topology, region, best) ? site : best;
    }
    return best;
}

double buffer_sites_escape(const BufferSites *sites, const Topology *topology,
                           const DeferredTree *stage)
{
    return !buffer_sites_are_limited(sites) || is_clear(sites, topology, stage->region)
               ? 0
               : wire_to(topology, stage->region, nearest_site(sites, topology, stage->region));
}

/* Whether a wire with one bend can join two points on the die. */
static bool in_plain_reach(const Keepouts *keepouts, Point a, Point b)
{
    return !keepouts_bar_wire(keepouts, (Path){(const Point[]){a, {a.x, b.y}, b}, 3}) ||
           !keepouts_bar_wire(keepouts, (Path){(const Point[]){a, {b.x, a.y}, b}, 3});
}

static double way_left(const BufferSites *sites, const Topology *topology, Point site,
                       const Region *partner)
{
    return partner ? wire_to(topology, *partner, site) : maze_distance(&sites->to_hub, site);
}

Region buffer_sites_within(const BufferSites *sites, const Topology *topology,
                           const DeferredTree *stage, double output_wire, const Region *partner)
{
    const Region reach = region_grown(stage->region, output_wire);
    if (!buffer_sites_are_limited(sites) || is_clear(sites, topology, reach)) {
        return reach;
    }
    Point best = nearest_site(sites, topology, stage->region);
    double least = way_left(sites, topology, best, partner);
    for (int u = 0; u < LATTICE; u++) {
        for (int v = 0; v < LATTICE; v++) {
            const Point site = site_near(
                sites, point_of(topology, reach, u / (LATTICE - 1.0), v / (LATTICE - 1.0)));
            const Point root = point_nearest(topology, stage->region, site);
            const double distance = way_left(sites, topology, site, partner);
            if (distance < least && manhattan(site, root) <= (1 + 1e-12) * output_wire &&
                in_plain_reach(sites->keepouts, site, root)) {
                best = site;
                least = distance;
            }
        }
    }
    return region_at(topology_point(topology, best));
}

/* Adds what the outline costs on the way between two regions. */
static bool add_detour(const BufferSites *sites, const Topology *topology, Region from, Region to,
                       Polyline *way, double *extra, Error *error)
{
    const Point near = point_nearest(topology, from, point_of(topology, to, 0.5, 0.5));
    const Point far = point_nearest(topology, to, near);
    const Point a = nearest_outside(&sites->keepouts->notches, sites->room, near);
    const Point b = nearest_outside(&sites->keepouts->notches, sites->room, far);
    if (in_plain_reach(sites->keepouts, a, b)) {
        *extra += larger(manhattan(a, b) - manhattan(near, far), 0);
        return true;
    }
    if (!route_copy((Path){(const Point[]){a, {b.x, a.y}, b}, 3}, way, error) ||
        !keepouts_confine(sites->keepouts, sites->room, way, error)) {
        return false;
    }
    *extra += larger(path_length(polyline_path(way)) - manhattan(near, far), 0);
    return true;
}

bool buffer_sites_detours(const BufferSites *sites, const Topology *topology, int32_t node,
                          Point source, double *extra, Error *error)
{
    *extra = 0;
    if (sites->keepouts->notches.count == 0) {
        return true;
    }
    const TopologyNode *nodes = topology->nodes;
    Polyline way = {0};
    int32_t *stack = NULL;
    size_t depth = 0, capacity = 0;
    bool ok =
        !given(source.x) || add_detour(sites, topology, region_at(topology_point(topology, source)),
                                       nodes[node].subtree.region, &way, extra, error);
    while (ok && node != NONE) {
        const int32_t first = nodes[node].children[0], second = nodes[node].children[1];
        if (second == NONE) {
            node = depth > 0 ? stack[--depth] : NONE;
        } else if ((ok = RESERVE(stack, capacity, depth + 1, error))) {
            stack[depth++] = second;
            node = first;
            ok = add_detour(sites, topology, nodes[first].subtree.region,
                            nodes[second].subtree.region, &way, extra, error);
        }
    }
    free(stack);
    free(way.points);
    return ok;
}

bool buffer_sites_split(const BufferSites *sites, Topology *topology, const RatedDriver *drive,
                        double most, const Work *work, Error *error)
{
    for (size_t i = 0; buffer_sites_are_limited(sites) && i < topology->root_count;) {
        const TopologyNode *root = &topology->nodes[topology->roots[i]];
        double extra;
        if (!work_check(work, error) || !buffer_sites_detours(sites, topology, topology->roots[i],
                                                              (Point){NAN, NAN}, &extra, error)) {
            return false;
        }
        extra += buffer_sites_escape(sites, topology, &root->subtree);
        const Downstream driven =
            downstream_behind_wire(subtree_downstream(&root->subtree), topology->metal, extra);
        if (root->children[1] != NONE && drive_fill(drive, driven) > most) {
            topology->roots[i] = root->children[0];
            topology->roots[topology->root_count++] = root->children[1];
        } else {
            i++;
        }
    }
    return true;
}
