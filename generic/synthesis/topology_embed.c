/* From the root down, each tap takes the point of its region that is nearest to its parent. */
#include "base/memory.h"
#include "clock/tap_route.h"
#include "synthesis/topology.h"

#define ROUNDING 1e-13  /* of the largest coordinate: a length below this is noise */
#define LEAST_PITCH 0.1 /* um between a snake's runs */

enum { WIRES_A_REPORT = 1 << 16 };

/* A wire that is yet to be drawn, with all below it. */
typedef struct {
    int32_t node, parent; /* in the topology, and in the tree */
    Point ideal;          /* its end in the topology's frame, which may be outside the region */
    Point from, corner, to;
    double length; /* um; more than the way between its ends if it is snaked */
} EmbeddedWire;

typedef struct {
    const Topology *topology;
    Tree *tree;
    RoutingRegion region;
    double noise; /* um */
    EmbeddedWire *stack;
    size_t depth, capacity;
    Polyline snake;
} Embedding;

static double snapped(double value, double to, double noise)
{
    return fabs(value - to) <= noise ? to : value;
}

/* Moving points into the region brings no two farther apart, so every wire still reaches. */
static Point place(const Embedding *embedding, int32_t node, Point ideal, Point parent)
{
    const SinkSet *sinks = embedding->tree->sinks;
    if ((size_t)node < sinks->count) {
        return sinks->items[node].at;
    }
    const Point origin = embedding->topology->origin;
    const Point p = {snapped(ideal.x + origin.x, parent.x, embedding->noise),
                     snapped(ideal.y + origin.y, parent.y, embedding->noise)};
    return nearest_outside(&embedding->tree->keepouts.notches, embedding->region.box, p);
}

/* To `node`, from the end of the wire that was added last. */
static EmbeddedWire branch_below(const Embedding *embedding, const EmbeddedWire *above,
                                 int32_t node, double length)
{
    const Point ideal =
        region_nearest(embedding->topology->nodes[node].subtree.region, above->ideal);
    const Point to = place(embedding, node, ideal, above->to);
    return (EmbeddedWire){
        node,  (int32_t)embedding->tree->wire_count - 1, ideal, above->to, {to.x, above->to.y}, to,
        length};
}

static Point corner_of(const EmbeddedWire *branch, bool upright_first)
{
    return upright_first ? (Point){branch->from.x, branch->to.y}
                         : (Point){branch->to.x, branch->from.y};
}

/* The length that two straight runs from `start` have in common. */
static double shared_run(Point start, Point a, Point b)
{
    const Box both = box_overlap(box_between(start, a), box_between(start, b));
    return both.x1 - both.x0 + both.y1 - both.y0;
}

static Point first_run_end(const EmbeddedWire *branch)
{
    return same_point(branch->corner, branch->from) ? branch->to : branch->corner;
}

/* Bends two siblings so that they lie least over each other, and over the run that comes from
 * `behind`. */
static void choose_corners(EmbeddedWire *a, EmbeddedWire *b, Point behind)
{
    double least = INFINITY;
    Point best[2] = {a->corner, b->corner};
    for (int way = 0; way < 4; way++) {
        a->corner = corner_of(a, way & 1);
        b->corner = corner_of(b, way & 2);
        const Point to_a = first_run_end(a), to_b = first_run_end(b);
        const double overlap = shared_run(a->from, to_a, to_b) + shared_run(a->from, to_a, behind) +
                               shared_run(a->from, to_b, behind);
        if (overlap < least) {
            least = overlap;
            best[0] = a->corner;
            best[1] = b->corner;
        }
    }
    a->corner = best[0];
    b->corner = best[1];
}

/* A point, which a detour must leave, where the region need not and cannot hold it. */
static Box snake_region(RoutingRegion region, const EmbeddedWire *branch, double extra)
{
    const double area = box_area(region.box);
    return region.firm || extra * LEAST_PITCH <= area ? region.box
                                                      : box_between(branch->to, branch->to);
}

static bool add_branch(Embedding *embedding, const EmbeddedWire *branch, Error *error)
{
    const Point bent[] = {branch->from, branch->corner, branch->to};
    const Point straight[] = {branch->from, branch->to};
    const bool bends = branch->from.x != branch->to.x && branch->from.y != branch->to.y;
    Path path = bends ? (Path){bent, 3} : (Path){straight, 2};
    const double extra = branch->length - manhattan(branch->from, branch->to);
    if (extra > 8 * embedding->noise) {
        Detour detour;
        if (!detour_plan(&detour, branch->from, branch->to,
                         snake_region(embedding->region, branch, extra), extra, error) ||
            !detour_draw(&detour, extra, &embedding->snake, error)) {
            return false;
        }
        path = polyline_path(&embedding->snake);
    }
    Tree *tree = embedding->tree;
    if (keepouts_bar_wire(&tree->keepouts, path)) {
        if (!route_copy((Path){bent, 3}, &embedding->snake, error) ||
            !keepouts_confine(&tree->keepouts, embedding->region.box, &embedding->snake, error)) {
            return false;
        }
        path = polyline_path(&embedding->snake);
    }
    const Wire wire = {.parent = branch->parent,
                       .sink = (size_t)branch->node < tree->sinks->count ? branch->node : NONE,
                       .gate = embedding->topology->nodes[branch->node].gate};
    return tree_add_wire(tree, wire, path, NULL, error);
}

static bool push_children(Embedding *embedding, const EmbeddedWire *branch, Error *error)
{
    const TopologyNode *node = &embedding->topology->nodes[branch->node];
    const int32_t first = node->children[0], second = node->children[1];
    if (!RESERVE(embedding->stack, embedding->capacity, embedding->depth + 2, error)) {
        return false;
    }
    if (second != NONE) {
        EmbeddedWire a = branch_below(embedding, branch, first, node->arms.a);
        EmbeddedWire b = branch_below(embedding, branch, second, node->arms.b);
        const Path arriving = tree_path(embedding->tree, (size_t)a.parent);
        choose_corners(&a, &b, arriving.points[arriving.count - 2]);
        embedding->stack[embedding->depth++] = b;
        embedding->stack[embedding->depth++] = a;
    } else if (first != NONE) {
        embedding->stack[embedding->depth++] = branch_below(embedding, branch, first, node->arms.a);
    }
    return true;
}

static EmbeddedWire trunk(const Embedding *embedding, Point source)
{
    const Topology *topology = embedding->topology;
    const Region region = topology_root(topology, 0)->region;
    const Point ideal = given(source.x) ? region_nearest(region, topology_point(topology, source))
                                        : region_centre(region);
    const Point to = place(embedding, topology->roots[0], ideal, source);
    const Point from = given(source.x) ? source : to;
    return (EmbeddedWire){topology->roots[0], NONE, ideal, from, {to.x, from.y}, to, 0};
}

bool topology_embed(const Topology *topology, Point source, RoutingRegion region, Tree *tree,
                    const Work *work, Error *error)
{
    const Box bounds = sinks_bounds(tree->sinks);
    const double largest = larger(larger(-bounds.x0, bounds.x1), larger(-bounds.y0, bounds.y1));
    Embedding embedding = {topology, tree, region, ROUNDING * largest};
    bool ok = RESERVE(embedding.stack, embedding.capacity, 1, error);
    if (ok) {
        embedding.stack[embedding.depth++] = trunk(&embedding, source);
    }
    while (ok && embedding.depth > 0) {
        const EmbeddedWire branch = embedding.stack[--embedding.depth];
        const double done = (double)tree->wire_count / (double)topology->node_count;
        ok = (tree->wire_count % WIRES_A_REPORT || work_report(work, "embedding", done, error)) &&
             add_branch(&embedding, &branch, error) && push_children(&embedding, &branch, error);
    }
    free(embedding.stack);
    free(embedding.snake.points);
    return ok && work_report(work, "embedding", 1, error);
}
