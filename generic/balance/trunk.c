#include "balance/trunk.h"

#include "balance/spread.h"
#include "balance/trunk_swings.h"
#include "base/memory.h"

#define CLEARANCE 2.0 /* um between two runs of one route */

size_t trunk_bytes(const Trunk *trunk)
{
    return sizeof *trunk + trunk->count * trunk->stride * sizeof *trunk->spreads;
}

void trunk_order(const Trunk *trunk, int *order)
{
    int stack[MAX_TRUNK_NODES] = {0};
    for (size_t depth = 1; depth > 0;) {
        *order = stack[--depth];
        const TrunkNode *node = &trunk->nodes[*order++];
        for (int side = 1; side >= 0; side--) {
            if (node->children[side] != NONE) {
                stack[depth++] = node->children[side];
            }
        }
    }
}

/* A point just clear of the wires that leave a node, on the side toward `aim`. A route that sets
 * out from there may turn either way without lying on them. */
static Point step_clear(const TrunkNode *node, Point aim)
{
    const Point at = node->subtree.at;
    const Box arms = box_between(node->arms[0], node->arms[1]);
    const double step = 1.5 * CLEARANCE;
    return (Point){arms.y0 < arms.y1 ? at.x + clamp(aim.x - at.x, -step, step) : at.x,
                   arms.x0 < arms.x1 ? at.y + clamp(aim.y - at.y, -step, step) : at.y};
}

static void turn_to(Polyline *route, Point p, bool along_y)
{
    const Point last = route->points[route->count - 1];
    const Point corner = along_y ? (Point){last.x, p.y} : (Point){p.x, last.y};
    route->count = append_corner(route->points, route->count, corner);
}

static bool draw_route(Tapper *tapper, const Bend *bends, const TrunkNode *first,
                       const TrunkNode *second, Error *error)
{
    Polyline *route = &tapper->route;
    if (!RESERVE(route->points, route->capacity, MAX_PLAIN_CORNERS, error)) {
        return false;
    }
    const Point start = first->subtree.at, end = second->subtree.at;
    const Point from = step_clear(first, end), to = step_clear(second, from);
    route->count = append_corner(route->points, 0, start);
    turn_to(route, from, false);
    turn_to(route, from, true);
    for (size_t i = 0; i < BENDS; i++) {
        const Point on = bends[i].fraction < 1 ? point_between(from, to, bends[i].fraction) : to;
        const Point aim = {on.x + bends[i].offset, on.y + bends[i].offset};
        turn_to(route, box_clamp(tapper->region, aim), i % 2);
    }
    turn_to(route, to, true);
    turn_to(route, to, false);
    turn_to(route, end, true);
    turn_to(route, end, false);
    return tapper_confine(tapper, route, error);
}

static bool opposed(Point a0, Point a1, Point b0, Point b1)
{
    return (a1.x - a0.x) * (b1.x - b0.x) < 0 || (a1.y - a0.y) * (b1.y - b0.y) < 0;
}

/* How often a route doubles back too close to itself, or crosses itself. */
static int route_faults(Path route)
{
    const Point *p = route.points;
    int faults = 0;
    for (size_t i = 1; i < route.count; i++) {
        for (size_t j = i + 1; j < route.count; j++) {
            const Box gap = box_overlap(box_between(p[i - 1], p[i]), box_between(p[j - 1], p[j]));
            const double apart = larger(gap.x0 - gap.x1, gap.y0 - gap.y1);
            faults += opposed(p[i - 1], p[i], p[j - 1], p[j]) ? apart < CLEARANCE
                                                              : j > i + 1 && apart <= 0;
        }
    }
    return faults;
}

/* How many runs of a route lie along the wires that leave a node at one of its ends. */
static int route_overlaps(Path route, const TrunkNode *end)
{
    int overlaps = 0;
    for (size_t side = 0; side < 2; side++) {
        const Box arm = box_between(end->subtree.at, end->arms[side]);
        for (size_t i = 1; i < route.count; i++) {
            const Box both = box_overlap(arm, box_between(route.points[i - 1], route.points[i]));
            const double width = both.x1 - both.x0, height = both.y1 - both.y0;
            overlaps +=
                larger(width, height) > 2 * CLEARANCE && smaller(width, height) > -CLEARANCE;
        }
    }
    return overlaps;
}

static double soft_larger(double a, double b, double softness)
{
    return (a + b + sqrt(square(a - b) + square(softness))) / 2;
}

/* A node's spread, from those of its children and the delays to them. */
static void merge_spreads(const TrunkContext *context, Trunk *trunk, int node,
                          const double *const delays[2])
{
    const size_t count = context->tapper.scenarios.count;
    const int *children = trunk->nodes[node].children;
    const double *first = trunk_spread(trunk, children[0]);
    const double *second = delays[1] ? trunk_spread(trunk, children[1]) : NULL;
    double *spread = trunk_spread(trunk, node);
    for (size_t s = 0, pair = 0; s < count; s++) {
        for (size_t t = 0; t < count; t++, pair++) {
            spread[pair] = first[pair] + delays[0][s] - delays[0][t];
            if (second && s != t) {
                spread[pair] = soft_larger(spread[pair], second[pair] + delays[1][s] - delays[1][t],
                                           context->softness);
            }
        }
    }
}

/* The ps that a gate takes over the part of its load that it should not have. */
static double overload_of(const Gate *gate, double load, double most)
{
    return PS_PER_OHM_FF * gate->resistance * larger(load - most, 0);
}

static bool update_tap(TrunkContext *context, Trunk *trunk, int index, Error *error)
{
    Tapper *tapper = &context->tapper;
    TrunkNode *node = &trunk->nodes[index];
    const TrunkNode *a = &trunk->nodes[node->children[0]], *b = &trunk->nodes[node->children[1]];
    const Subtree sides[] = {a->subtree, b->subtree};
    PlacedTap tap;
    if (!draw_route(tapper, node->bends, a, b, error)) {
        return false;
    }
    const Path route = polyline_path(&tapper->route);
    const bool direct = path_length(route) <= (1 + 1e-12) * manhattan(sides[0].at, sides[1].at);
    node->faults = a->faults + b->faults + (direct ? 0 : route_faults(route));
    if (!tap_subtrees(tapper, tree_layer(context->base, node->wire + 1), sides, node->present, &tap,
                      error)) {
        return false;
    }
    node->subtree = tap.joined;
    node->faults += index == 0 && tap.joined.load > trunk->most_load;
    node->tapped = tap.position;
    const Path drawn = polyline_path(&tapper->route);
    const size_t next = route_corner_after(drawn, tap.position);
    node->arms[0] = drawn.points[next - 1];
    node->arms[1] = drawn.points[next];
    node->overlaps =
        a->overlaps + b->overlaps + route_overlaps(drawn, a) + route_overlaps(drawn, b);
    node->length = a->length + b->length + tap.length + tap.snaking[0] * sides[0].snake_cost +
                   tap.snaking[1] * sides[1].snake_cost;
    node->snaking[0] = tap.snaking[0];
    node->snaking[1] = tap.snaking[1];
    const double rooms[] = {a->room - tap.snaking[0], b->room - tap.snaking[1]};
    node->room = larger(smaller(rooms[0], rooms[1]), 0);
    node->overload = a->overload + b->overload + larger(-rooms[0], 0) + larger(-rooms[1], 0);
    if (index == 0 && context->base->gate_count > 0) {
        node->overload += overload_of(context->base->gates, tap.joined.load, trunk->most_load);
    }
    merge_spreads(context, trunk, index, (const double *const[]){tap.arms[0], tap.arms[1]});
    if (context->swings) {
        trunk_swing_tap(context, trunk, index);
    }
    return true;
}

static bool update_buffer(TrunkContext *context, Trunk *trunk, int index, Error *error)
{
    Tapper *tapper = &context->tapper;
    TrunkNode *node = &trunk->nodes[index];
    const TrunkNode *below = &trunk->nodes[node->children[0]];
    const Layer *layer = tree_layer(context->base, node->wire + 1);
    const Point old = tree_end(context->base, node->wire);
    const Point at = box_clamp(
        tapper->region, (Point){old.x + node->bends[0].offset, old.y + node->bends[1].offset});
    const Point output_wire[] = {at, {below->subtree.at.x, at.y}, below->subtree.at};
    if (!route_copy((Path){output_wire, COUNT_OF(output_wire)}, &tapper->route, error) ||
        !tapper_confine(tapper, &tapper->route, error)) {
        return false;
    }
    double delays[MAX_SCENARIOS];
    const double length = path_length(polyline_path(&tapper->route));
    const double load = below->subtree.load + layer->capacitance * length;
    node->subtree =
        buffer_subtree(tapper, layer, tree_gate(context->base, node->wire), below->subtree, delays);
    node->length = below->length + length;
    node->arms[0] = node->arms[1] = output_wire[1];
    node->room = larger(snaking_room(layer, node->most_load - load, node->subtree.snake_cost), 0);
    node->overload =
        below->overload + overload_of(tree_gate(context->base, node->wire), load, node->most_load);
    node->overlaps = below->overlaps;
    node->faults =
        below->faults + (load > node->most_load) + keepouts_bar_buffer(tapper->keepouts, at);
    merge_spreads(context, trunk, index, (const double *const[]){delays, NULL});
    if (context->swings) {
        trunk_swing_buffer(context, trunk, index);
    }
    return true;
}

bool trunk_update(TrunkContext *context, Trunk *trunk, int node, Error *error)
{
    switch (trunk->nodes[node].kind) {
    case TRUNK_TAP:
        return update_tap(context, trunk, node, error);
    case TRUNK_BUFFER:
        return update_buffer(context, trunk, node, error);
    default:
        return true;
    }
}

bool trunk_update_all(TrunkContext *context, Trunk *trunk, Error *error)
{
    int order[MAX_TRUNK_NODES];
    trunk_order(trunk, order);
    bool ok = true;
    for (size_t i = trunk->count; ok && i-- > 0;) {
        ok = trunk_update(context, trunk, order[i], error);
    }
    return ok;
}

double trunk_skew(const TrunkContext *context, Trunk *trunk)
{
    return context->swings ? trunk_swing_skew(context, trunk)
                           : spread_least_skew(trunk->spreads, context->tapper.scenarios.count);
}

double trunk_length(const TrunkContext *context, const Trunk *trunk)
{
    const TrunkNode *root = &trunk->nodes[0];
    const Point source = tree_path(context->base, 0).points[0];
    return root->length + (context->base->fixed_source ? manhattan(source, root->subtree.at) : 0);
}
