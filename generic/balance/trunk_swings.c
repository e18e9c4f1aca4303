#include "balance/trunk_swings.h"

#include <string.h>

#include "base/memory.h"
#include "base/vector.h"

/* How much of a leaf's radius counts: its sinks seldom lie just the way that another leaf does. */
#define LEAF_SHARE 0.7

enum { MAX_LEAVES = (MAX_TRUNK_NODES + 1) / 2, BATCH = 16 }; /* pairs are judged in batches */

static float *arm_swings(const TrunkContext *context, Trunk *trunk, int node, size_t side)
{
    return (float *)(trunk_spread(trunk, node) + 1) + side * context->swings->lanes;
}

static float *cleared(const TrunkContext *context, float *sums)
{
    return memset(sums, 0, context->swings->lanes * sizeof *sums);
}

/* Adds the delay of a stretch of a path into `load` fF. The clock runs from `from` um along it to
 * `to`, which may be the lesser. */
static void add_wire(const TrunkContext *context, const Layer *layer, Path path, double from,
                     double to, double load, float *sums)
{
    const DelayModel model = context->tapper.model;
    const double length = fabs(to - from), ohms = layer->resistance * layer->tcr; /* of a K um */
    const double none = guide_delay(model, layer, (Resistance){0, 0}, length, load);
    const Sample start = {from,
                          guide_delay(model, layer, (Resistance){ohms, 0}, length, load) - none};
    const Sample end = {
        to, guide_delay(model, layer, (Resistance){ohms, ohms * length}, length, load) - none};
    swings_add_along(context->swings, path, from < to ? start : end, from < to ? end : start, sums);
}

/* Adds the delay of a whole path, and of the gate at its start unless that is NULL. */
static void add_stage(const TrunkContext *context, const Layer *layer, const Gate *gate, Path path,
                      double load, float *sums)
{
    const double length = path_length(path);
    add_wire(context, layer, path, 0, length, load, sums);
    if (gate) {
        const double weight = context->tapper.model == MODEL_RLC ? RLC_DRIVER_WEIGHT : 1;
        const double delay =
            gate_delay(gate, gate->tref, weight * (load + layer->capacitance * length));
        swings_add_at(context->swings, path.points[0], gate->tc * delay, sums);
    }
}

void trunk_swing_tap(const TrunkContext *context, Trunk *trunk, int node)
{
    const TrunkNode *own = &trunk->nodes[node];
    const Path route = polyline_path(&context->tapper.route);
    for (size_t side = 0; side < 2; side++) {
        add_wire(context, tree_layer(context->base, own->wire + 1), route, own->tapped,
                 side ? path_length(route) : 0, trunk->nodes[own->children[side]].subtree.load,
                 cleared(context, arm_swings(context, trunk, node, side)));
    }
}

/* A buffer or a leaf has no second arm. In its place stands what a ps of snaking there adds. */
static void swing_snaking(const TrunkContext *context, Trunk *trunk, int node, const Gate *gate)
{
    swings_add_at(context->swings, trunk->nodes[node].subtree.at, gate ? gate->tc : 0,
                  cleared(context, arm_swings(context, trunk, node, 1)));
}

void trunk_swing_buffer(const TrunkContext *context, Trunk *trunk, int node)
{
    const TrunkNode *own = &trunk->nodes[node];
    add_stage(context, tree_layer(context->base, own->wire + 1),
              tree_gate(context->base, own->wire), polyline_path(&context->tapper.route),
              trunk->nodes[own->children[0]].subtree.load,
              cleared(context, arm_swings(context, trunk, node, 0)));
    swing_snaking(context, trunk, node, tree_gate(context->base, own->wire));
}

/* Half a batch. As a vector, a sum stays in a register through the loop over the lanes. */
typedef float Octet __attribute__((vector_size(BATCH / 2 * sizeof(float))));
typedef int32_t OctetBits __attribute__((vector_size(sizeof(Octet))));

static inline __attribute__((always_inline)) void add_distances(Octet *sums, const float *others,
                                                                float own)
{
    Octet values;
    memcpy(&values, others, sizeof values);
    *sums += (Octet)((OctetBits)(values - own) & INT32_MAX);
}

/* Half the range over which the scenarios move a point against each of a batch of others, whose
 * lanes are `stride` apart. */
static inline __attribute__((always_inline)) void find_widths(const Swings *swings,
                                                              const float *own, const float *others,
                                                              size_t stride, float *widths)
{
    float latest[BATCH] = {0}, earliest[BATCH] = {0};
    for (size_t scenario = 0, lane = 0; scenario < swings->scenarios; scenario++) {
        const size_t middle = lane++;
        float reach[BATCH];
        Octet near = {0}, far = {0};
        for (; lane < swings->ends[scenario]; lane++) {
            add_distances(&near, others + lane * stride, own[lane]);
            add_distances(&far, others + lane * stride + BATCH / 2, own[lane]);
        }
        memcpy(reach, &near, sizeof near);
        memcpy(reach + BATCH / 2, &far, sizeof far);
#pragma omp simd
        for (size_t k = 0; k < BATCH; k++) {
            const float lag = others[middle * stride + k] - own[middle];
            const float high = lag + reach[k], low = lag - reach[k];
            latest[k] = scenario == 0 || high > latest[k] ? high : latest[k];
            earliest[k] = scenario == 0 || low < earliest[k] ? low : earliest[k];
        }
    }
#pragma omp simd
    for (size_t k = 0; k < BATCH; k++) {
        widths[k] = (latest[k] - earliest[k]) / 2;
    }
}

/* A walk over the sinks below a leaf: first for the box around them, then for their radius. */
typedef struct {
    const TrunkContext *context;
    const double *load;
    const Work *work;
    float *rows;  /* a stack of delays from the leaf to a wire's end */
    size_t *ends; /* for each row, the first wire that it does not cover */
    size_t row_capacity, end_capacity;
    float lows[MAX_SWING_LANES], highs[MAX_SWING_LANES];
    float middles[MAX_SWING_LANES][BATCH];
    double radius;
} LeafWalk;

static void note_sink(LeafWalk *walk, const float *row, bool boxed)
{
    const Swings *swings = walk->context->swings;
    if (boxed) {
        float widths[BATCH];
        find_widths(swings, row, walk->middles[0], BATCH, widths);
        walk->radius = larger(walk->radius, widths[0]);
    }
    for (size_t i = 0; !boxed && i < swings->lanes; i++) {
        walk->lows[i] = row[i] < walk->lows[i] ? row[i] : walk->lows[i];
        walk->highs[i] = row[i] > walk->highs[i] ? row[i] : walk->highs[i];
    }
}

static bool walk_leaf(LeafWalk *walk, size_t top, bool boxed, Error *error)
{
    const Tree *tree = walk->context->base;
    const size_t lanes = walk->context->swings->lanes;
    size_t depth = 0;
    for (size_t wire = top; wire < (size_t)tree->wires[top].after; wire++) {
        while (depth > 0 && walk->ends[depth - 1] <= wire) {
            depth--;
        }
        if (!work_check_at(walk->work, wire, error) ||
            !RESERVE(walk->rows, walk->row_capacity, (depth + 1) * lanes, error) ||
            !RESERVE(walk->ends, walk->end_capacity, depth + 1, error)) {
            return false;
        }
        float *row = cleared(walk->context, walk->rows + depth * lanes);
        if (depth > 0) {
            memcpy(row, row - lanes, lanes * sizeof *row);
            add_stage(walk->context, tree_layer(tree, wire),
                      tree_gate(tree, (size_t)tree->wires[wire].parent), tree_path(tree, wire),
                      walk->load[wire], row);
        }
        walk->ends[depth++] = (size_t)tree->wires[wire].after;
        if (tree_sink(tree, wire)) {
            note_sink(walk, row, boxed);
        }
    }
    return true;
}

bool trunk_swing_leaf(const TrunkContext *context, Trunk *trunk, int node, const double *load,
                      const Work *work, Error *error)
{
    TrunkNode *leaf = &trunk->nodes[node];
    float *middle = arm_swings(context, trunk, node, 0);
    LeafWalk walk = {context, load, work};
    for (size_t i = 0; i < context->swings->lanes; i++) {
        walk.highs[i] = -(walk.lows[i] = INFINITY);
    }
    bool ok = walk_leaf(&walk, leaf->wire, false, error);
    for (size_t i = 0; ok && i < context->swings->lanes; i++) {
        walk.middles[i][0] = middle[i] = (walk.lows[i] + walk.highs[i]) / 2;
    }
    ok = ok && walk_leaf(&walk, leaf->wire, true, error);
    swing_snaking(context, trunk, node, context->base->gate_count ? context->base->gates : NULL);
    leaf->radius = LEAF_SHARE * walk.radius;
    free(walk.rows);
    free(walk.ends);
    return ok;
}

/* The delays from the root to each leaf, both by leaf and by lane. */
typedef struct {
    size_t count;
    float by_leaf[MAX_LEAVES][MAX_SWING_LANES];
    float by_lane[MAX_SWING_LANES][MAX_LEAVES];
    float radii[MAX_LEAVES];
    int nodes[MAX_LEAVES];
} LeafDelays;

static inline void add_lanes(float *sum, const float *a, float factor, const float *b, size_t lanes)
{
#pragma omp simd
    for (size_t i = 0; i < lanes; i++) {
        sum[i] = a[i] + factor * b[i];
    }
}

/* A second child waits with its delay in a row that no leaf has yet, counted from the last. There
 * is always such a row, since each child that waits has a leaf of its own to come. */
WIDEST_VECTORS static void find_leaves(const TrunkContext *context, Trunk *trunk,
                                       LeafDelays *leaves)
{
    const size_t lanes = context->swings->lanes;
    int waiting[MAX_LEAVES], node = 0;
    double snakings[MAX_LEAVES], snaking = 0; /* ps on their way down to the next buffers */
    size_t depth = 0;
    float *row = cleared(context, leaves->by_leaf[leaves->count = 0]);
    for (;;) {
        const TrunkNode *own = &trunk->nodes[node];
        const float *second = arm_swings(context, trunk, node, 1);
        if (own->kind == TRUNK_TAP) {
            snakings[depth] = snaking + own->snaking[1];
            waiting[depth++] = own->children[1];
            add_lanes(leaves->by_leaf[MAX_LEAVES - depth], row, 1, second, lanes);
            snaking += own->snaking[0];
        } else if (snaking > 0) {
            add_lanes(row, row, (float)snaking, second, lanes);
            snaking = 0;
        }
        add_lanes(row, row, 1, arm_swings(context, trunk, node, 0), lanes);
        if (own->kind != TRUNK_LEAF) {
            node = own->children[0];
            continue;
        }
        leaves->nodes[leaves->count] = node;
        leaves->radii[leaves->count++] = (float)own->radius;
        if (depth == 0) {
            break;
        }
        row = memmove(leaves->by_leaf[leaves->count], leaves->by_leaf[MAX_LEAVES - depth],
                      lanes * sizeof *row);
        node = waiting[--depth];
        snaking = snakings[depth];
    }
    for (size_t leaf = leaves->count; leaf % BATCH > 0; leaf++) {
        cleared(context, leaves->by_leaf[leaf]);
        leaves->radii[leaf] = -INFINITY;
    }
    for (size_t first = 0; first < leaves->count; first += BATCH) {
        for (size_t i = 0; i < lanes; i++) {
#pragma GCC unroll 16
            for (size_t leaf = first; leaf < first + BATCH; leaf++) {
                leaves->by_lane[i][leaf] = leaves->by_leaf[leaf][i];
            }
        }
    }
}

/* The skew of each leaf against those up to it, a whole batch at a time; returns how many. */
WIDEST_VECTORS static size_t find_skews(const Swings *swings, const LeafDelays *leaves,
                                        float *skews)
{
    size_t count = 0;
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t first = 0; first <= leaf; first += BATCH, count += BATCH) {
            find_widths(swings, leaves->by_leaf[leaf], &leaves->by_lane[0][first], MAX_LEAVES,
                        skews + count);
#pragma omp simd
            for (size_t k = 0; k < BATCH; k++) {
                skews[count + k] += leaves->radii[leaf] + leaves->radii[first + k];
            }
        }
    }
    return count;
}

/* The norm of order 2^squarings, which tends to the greatest. Terms too small to count are raised
 * to a floor, since denormal numbers are slow. */
WIDEST_VECTORS static double soft_greatest(float *values, size_t count, int squarings)
{
    float tops[BATCH] = {0}, sums[BATCH] = {0}, top = 0;
    for (size_t first = 0; first < count; first += BATCH) {
#pragma omp simd
        for (size_t k = 0; k < BATCH; k++) {
            tops[k] = values[first + k] > tops[k] ? values[first + k] : tops[k];
        }
    }
    for (size_t k = 0; k < BATCH; k++) {
        top = tops[k] > top ? tops[k] : top;
    }
    if (squarings == 0 || !(top > 1e-30F)) {
        return top;
    }
    const float scale = 1 / top, least = (float)exp2(ldexp(-100, -squarings));
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        values[i] = scale * values[i] > least ? scale * values[i] : least;
    }
    for (int round = 1; round < squarings; round++) {
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            values[i] *= values[i];
        }
    }
    for (size_t first = 0; first < count; first += BATCH) {
#pragma omp simd
        for (size_t k = 0; k < BATCH; k++) {
            sums[k] += values[first + k] * values[first + k];
        }
    }
    double sum = 0;
    for (size_t k = 0; k < BATCH; k++) {
        sum += sums[k];
    }
    for (int round = 0; round < squarings; round++) {
        sum = sqrt(sum);
    }
    return top * sum;
}

double trunk_swing_skew(const TrunkContext *context, Trunk *trunk)
{
    LeafDelays leaves;
    float skews[MAX_LEAVES * MAX_LEAVES];
    find_leaves(context, trunk, &leaves);
    return soft_greatest(skews, find_skews(context->swings, &leaves, skews), context->squarings);
}

void trunk_worst_leaves(const TrunkContext *context, Trunk *trunk, int pair[2])
{
    LeafDelays leaves;
    float skews[MAX_LEAVES * MAX_LEAVES], worst = -INFINITY;
    find_leaves(context, trunk, &leaves);
    find_skews(context->swings, &leaves, skews);
    const float *row = skews;
    pair[0] = pair[1] = leaves.nodes[0];
    for (size_t leaf = 0; leaf < leaves.count; row += (leaf / BATCH + 1) * BATCH, leaf++) {
        for (size_t other = 0; other <= leaf; other++) {
            if (row[other] > worst) {
                worst = row[other];
                pair[0] = leaves.nodes[leaf];
                pair[1] = leaves.nodes[other];
            }
        }
    }
}
