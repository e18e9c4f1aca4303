/* Cutting the trunk from a tree, and grafting a changed one back. */
#include "balance/trunk_swings.h"
#include "base/memory.h"
#include "timing/timing.h"

static int add_node(Trunk *trunk, int parent, size_t wire)
{
    trunk->nodes[trunk->count] = (TrunkNode){TRUNK_LEAF, parent, {NONE, NONE}, wire};
    return (int)trunk->count++;
}

/* A route that turns at the present tap, as bends. */
static void bend_at_tap(const Tree *tree, TrunkNode *node)
{
    const size_t first = node->wire + 1, second = tree_second_child(tree, node->wire);
    const Point a = tree_end(tree, first), b = tree_end(tree, second),
                p = tree_end(tree, node->wire);
    for (size_t i = 0; i < BENDS; i++) {
        const double span = i % 2 ? b.y - a.y : b.x - a.x, part = i % 2 ? p.y - a.y : p.x - a.x;
        node->bends[i].fraction = span != 0 ? clamp(part / span, 0, 1) : 0.5;
    }
    const double arm = path_length(tree_path(tree, first));
    const double length = arm + path_length(tree_path(tree, second));
    node->present = length > 0 ? arm / length : 0.5;
}

/* How much a subtree has to gain by being opened: its wires, of which those count for more that lie
 * where swings are greatest. There a buffer deep in the tree may be the one to move. */
static double weight_below(const TrunkContext *context, size_t wire)
{
    const Tree *tree = context->base;
    const size_t size = (size_t)tree->wires[wire].after - wire;
    if (size == 1 || !context->swings || tree->gate_count == 0) {
        return (double)size - 1;
    }
    enum { SAMPLES = 32 };
    double most = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        most =
            larger(most, swings_reach(context->swings, tree_end(tree, wire + i * size / SAMPLES)));
    }
    return (double)size * square(1 + most);
}

/* Opens the leaf that weighs most, again and again. */
static void choose_nodes(const TrunkContext *context, Trunk *trunk)
{
    const Tree *tree = context->base;
    double weights[MAX_TRUNK_NODES];
    size_t weighed = 0;
    add_node(trunk, NONE, 0);
    while (trunk->count + 2 <= MAX_TRUNK_NODES) {
        for (; weighed < trunk->count; weighed++) {
            weights[weighed] = weight_below(context, trunk->nodes[weighed].wire);
        }
        int largest = NONE;
        double most = 0;
        for (size_t i = 0; i < trunk->count; i++) {
            if (trunk->nodes[i].kind == TRUNK_LEAF && weights[i] > most) {
                largest = (int)i;
                most = weights[i];
            }
        }
        if (largest == NONE) {
            return;
        }
        TrunkNode *node = &trunk->nodes[largest];
        node->kind = tree_gate(tree, node->wire) ? TRUNK_BUFFER : TRUNK_TAP;
        node->children[0] = add_node(trunk, largest, node->wire + 1);
        if (node->kind == TRUNK_TAP) {
            node->children[1] = add_node(trunk, largest, tree_second_child(tree, node->wire));
            bend_at_tap(tree, node);
        }
    }
}

/* The arrays that sum up the leaves. */
typedef struct {
    TrunkContext *context;
    const double *offsets;
    const Work *work;
    double *load;  /* by wire, as in Timing */
    double *times; /* a stack of rows, one value a scenario: ps from the leaf to a wire's end */
    size_t *ends;  /* for each row, the first wire that it does not cover */
    size_t time_capacity, end_capacity;
} LeafSums;

static void note_sink(const LeafSums *sums, size_t wire, const double *times, TrunkNode *leaf,
                      double *spread)
{
    const Tree *tree = sums->context->base;
    const size_t count = sums->context->tapper.scenarios.count;
    double sum = 0;
    for (size_t s = 0; s < count; s++) {
        sum += times[s];
        for (size_t t = 0; t < count; t++) {
            spread[s * count + t] = larger(spread[s * count + t], times[s] - times[t]);
        }
    }
    const double offset = sums->offsets ? sums->offsets[tree->wires[wire].sink] : 0;
    leaf->subtree.delays = range_with(leaf->subtree.delays,
                                      sum / (double)count + tree_sink(tree, wire)->delay + offset);
}

/* The fF that a driver may have, whose load is now so many. Loads are close to their limits by
 * design, so they may barely grow; but over envelopes, where moving buffers gains most, they may go
 * nearer. */
static double most_load(const LeafSums *sums, double load)
{
    const Tree *tree = sums->context->base;
    if (!given(tree->limits.load) && !given(tree->limits.slew)) {
        return INFINITY;
    }
    if (!sums->context->swings) {
        return 1.02 * load;
    }
    const double by_slew = given(tree->limits.slew) ? sums->context->headroom * load : INFINITY;
    return larger(smaller(0.97 * given_or(tree->limits.load, INFINITY), by_slew), load);
}

/* Fills a row with the delays of `wire`, and of any gate before it. `unbuffered` is whether no
 * buffer stands between the leaf and that wire's parent. */
static void time_wire(const LeafSums *sums, size_t wire, bool unbuffered, TrunkNode *leaf,
                      double *row)
{
    const Tree *tree = sums->context->base;
    const Gate *gate = tree_gate(tree, (size_t)tree->wires[wire].parent);
    const Layer *layer = tree_layer(tree, wire);
    const Path path = tree_path(tree, wire);
    path_delays(&sums->context->tapper, layer, gate, path, sums->load[wire], row);
    leaf->length += path_length(path);
    if (gate && unbuffered) {
        const double load = driven_load(tree, sums->load, (size_t)tree->wires[wire].parent);
        const double cost = snake_cost(layer, gate, path, sums->load[wire]);
        const double spare = most_load(sums, load) - load;
        leaf->subtree.snake_cost += cost;
        leaf->room = smaller(leaf->room, snaking_room(layer, spare, cost));
    }
}

static bool sum_up_leaf(LeafSums *sums, TrunkNode *leaf, double *spread, Error *error)
{
    const Tree *tree = sums->context->base;
    const size_t count = sums->context->tapper.scenarios.count;
    leaf->subtree = (Subtree){tree_end(tree, leaf->wire), sums->load[leaf->wire], EMPTY_RANGE, 0};
    leaf->room = INFINITY;
    leaf->arms[0] = leaf->arms[1] = leaf->subtree.at;
    FOR_CHILDREN (child, tree, leaf->wire) {
        leaf->arms[child > leaf->wire + 1] = tree_path(tree, child).points[1];
    }
    for (size_t pair = 0; pair < count * count; pair++) {
        spread[pair] = -INFINITY;
    }
    size_t depth = 0, buffered_until = 0;
    for (size_t wire = leaf->wire; wire < (size_t)tree->wires[leaf->wire].after; wire++) {
        while (depth > 0 && sums->ends[depth - 1] <= wire) {
            depth--;
        }
        if (!work_check_at(sums->work, wire, error) ||
            !RESERVE(sums->times, sums->time_capacity, (depth + 1) * count, error) ||
            !RESERVE(sums->ends, sums->end_capacity, depth + 1, error)) {
            return false;
        }
        double *row = sums->times + depth * count;
        if (depth > 0) {
            time_wire(sums, wire, wire >= buffered_until, leaf, row);
            if (wire >= buffered_until && tree_gate(tree, (size_t)tree->wires[wire].parent)) {
                buffered_until = (size_t)tree->wires[wire].after;
            }
        }
        for (size_t s = 0; s < count; s++) {
            row[s] = depth > 0 ? row[s] + (row - count)[s] : 0;
        }
        sums->ends[depth++] = (size_t)tree->wires[wire].after;
        if (tree_sink(tree, wire)) {
            note_sink(sums, wire, row, leaf, spread);
        }
    }
    return true;
}

static bool sum_up(LeafSums *sums, Trunk *trunk, Error *error)
{
    const Tree *tree = sums->context->base;
    tree_loads(tree, sums->load);
    const double feed = wire_capacitance(tree, 0);
    trunk->most_load =
        sums->context->swings ? most_load(sums, feed + sums->load[0]) - feed + 1e-6 : INFINITY;
    for (size_t i = 0; i < trunk->count; i++) {
        TrunkNode *node = &trunk->nodes[i];
        if (node->kind == TRUNK_BUFFER) {
            node->most_load = most_load(sums, driven_load(tree, sums->load, node->wire));
        } else if (node->kind == TRUNK_LEAF &&
                   !(sum_up_leaf(sums, node, trunk_spread(trunk, (int)i), error) &&
                     (!sums->context->swings || trunk_swing_leaf(sums->context, trunk, (int)i,
                                                                 sums->load, sums->work, error)))) {
            return false;
        }
    }
    return true;
}

Trunk *trunk_create(TrunkContext *context, const double *offsets, const Work *work, Error *error)
{
    const size_t scenarios = context->tapper.scenarios.count;
    const size_t swings = context->swings ? 2 * context->swings->lanes * sizeof(float) : 0;
    const Trunk largest = {.count = MAX_TRUNK_NODES,
                           .stride = scenarios * scenarios + swings / sizeof(double)};
    Trunk *trunk = allocate(1, trunk_bytes(&largest), error);
    if (!trunk) {
        return NULL;
    }
    trunk->stride = largest.stride;
    choose_nodes(context, trunk);
    LeafSums sums = {context, offsets, work};
    const bool ok = ALLOCATE(sums.load, context->base->wire_count, error) &&
                    sum_up(&sums, trunk, error) && trunk_update_all(context, trunk, error);
    free(sums.load);
    free(sums.times);
    free(sums.ends);
    if (!ok) {
        free(trunk);
        return NULL;
    }
    return trunk;
}

/* The path that leads to a node, from its parent or from the source. */
static bool draw_feed(TrunkContext *context, Trunk *trunk, int index, Polyline *feed, Error *error)
{
    const TrunkNode *node = &trunk->nodes[index];
    const Point at = node->subtree.at;
    if (node->parent == NONE) {
        const Point source =
            context->base->fixed_source ? tree_path(context->base, 0).points[0] : at;
        return route_copy((Path){(const Point[]){source, {at.x, source.y}, at}, 3}, feed, error) &&
               tapper_confine(&context->tapper, feed, error);
    }
    const TrunkNode *parent = &trunk->nodes[node->parent];
    const bool to_start = parent->kind == TRUNK_TAP && parent->children[0] == index;
    return trunk_update(context, trunk, node->parent, error) &&
           route_part(polyline_path(&context->tapper.route), parent->tapped, to_start, feed, error);
}

/* Copies all that is below a leaf, whose own wire was added last. */
static bool copy_below(const Tree *base, size_t leaf, Tree *tree, Error *error)
{
    const int32_t shift = (int32_t)tree->wire_count - 1 - (int32_t)leaf;
    for (size_t i = leaf + 1; i < (size_t)base->wires[leaf].after; i++) {
        Wire wire = base->wires[i];
        wire.parent += shift;
        if (!tree_add_wire(tree, wire, tree_path(base, i), NULL, error)) {
            return false;
        }
    }
    return true;
}

/* Leaves in `wires` the new number of each node's wire. */
static Tree *draw_grafted(TrunkContext *context, Trunk *trunk, int32_t *wires, Error *error)
{
    const Tree *base = context->base;
    Tree *tree = tree_create_like(base, error);
    Polyline feed = {0};
    int order[MAX_TRUNK_NODES];
    trunk_order(trunk, order);
    bool ok = tree && trunk_update_all(context, trunk, error);
    for (size_t i = 0; ok && i < trunk->count; i++) {
        const TrunkNode *node = &trunk->nodes[order[i]];
        Wire wire = base->wires[node->wire];
        wire.parent = node->parent == NONE ? NONE : wires[node->parent];
        wires[order[i]] = (int32_t)tree->wire_count;
        ok = draw_feed(context, trunk, order[i], &feed, error) &&
             tree_add_wire(tree, wire, polyline_path(&feed), NULL, error) &&
             (node->kind != TRUNK_LEAF || copy_below(base, node->wire, tree, error));
    }
    free(feed.points);
    return tree_finished(tree, ok, error);
}

bool trunk_graft(TrunkContext *context, Trunk *trunk, Error *error)
{
    int32_t wires[MAX_TRUNK_NODES] = {0};
    Tree *grafted = draw_grafted(context, trunk, wires, error);
    if (!grafted) {
        return false;
    }
    tree_release(context->base);
    context->base = grafted;
    for (size_t i = 0; i < trunk->count; i++) {
        TrunkNode *node = &trunk->nodes[i];
        node->wire = (size_t)wires[i];
        if (node->kind == TRUNK_BUFFER) {
            node->bends[0].offset = node->bends[1].offset = 0;
        }
    }
    return true;
}
