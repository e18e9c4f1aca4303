#include "balance/swings.h"

#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/vector.h"
#include "thermal/power_budget.h"

enum { KNOTS = 65 };         /* a side */
enum { BLOCK_LANES = 31 };   /* of all the envelopes together, unless they are more */
enum { SAMPLE_CELLS = 256 }; /* by which blocks are weighed and compared */

/* One envelope on its way into lanes. */
typedef struct {
    const Envelope *envelope;
    double *middles, *halves; /* W of each block: about which its power swings, and how far */
    double *samples;          /* K from each block's half, less their mean */
    double *likeness;         /* of each block to the first of its lane: the cosine between them */
    size_t *lanes;            /* of each block */
    size_t lane_count;
} BlockSwings;

/* Under a total, a block seldom goes through its whole range. So its middle and its swing are the
 * means over the workloads that make one random cell hottest against another, and the reverse. */
static bool weigh_blocks(const BlockSwings *blocks, const size_t *cells, Error *error)
{
    const Envelope *envelope = blocks->envelope;
    const size_t count = envelope_size(envelope);
    PowerBudget budget;
    double *hot = NULL;
    const bool ok = power_budget_start(&budget, envelope, error) && ALLOCATE(hot, 2 * count, error);
    for (size_t k = 0; ok && envelope->bounded && k < SAMPLE_CELLS; k++) {
        double *cold = hot + count;
        for (size_t i = 0; i < count; i++) {
            const double *response = envelope_response(envelope, i);
            budget.gains[i] = response[cells[k]] - response[cells[(k + 1) % SAMPLE_CELLS]];
        }
        power_budget_spend(&budget, hot);
        vector_mix(budget.gains, -1, 0, hot, count);
        power_budget_spend(&budget, cold);
        for (size_t i = 0; i < count; i++) {
            blocks->middles[i] += (hot[i] + cold[i]) / (2 * SAMPLE_CELLS);
            blocks->halves[i] += fabs(hot[i] - cold[i]) / (2 * SAMPLE_CELLS);
        }
    }
    for (size_t i = 0; ok && !envelope->bounded && i < count; i++) {
        blocks->middles[i] = envelope->blocks[i].centre;
        blocks->halves[i] = envelope->blocks[i].reach / 2;
    }
    power_budget_free(&budget);
    free(hot);
    return ok;
}

static double *samples_of(const BlockSwings *blocks, size_t block)
{
    return blocks->samples + block * SAMPLE_CELLS;
}

static double overlap(const BlockSwings *blocks, size_t a, size_t b)
{
    return vector_dot(samples_of(blocks, a), samples_of(blocks, b), SAMPLE_CELLS);
}

static void sample_block(const BlockSwings *blocks, size_t block, const size_t *cells)
{
    const double *response = envelope_response(blocks->envelope, block);
    double mean = 0;
    for (size_t k = 0; k < SAMPLE_CELLS; k++) {
        mean += response[cells[k]] / SAMPLE_CELLS;
    }
    for (size_t k = 0; k < SAMPLE_CELLS; k++) {
        samples_of(blocks, block)[k] = blocks->halves[block] * (response[cells[k]] - mean);
    }
    blocks->likeness[block] = -1;
}

/* Each new lane goes to the block that the lanes so far stand for least well, and takes the blocks
 * that are most like it. Those would rise and fall together in most worst cases anyway. */
static void share_lanes(BlockSwings *blocks, size_t most)
{
    const size_t count = envelope_size(blocks->envelope);
    for (; blocks->lane_count < most; blocks->lane_count++) {
        size_t first = 0;
        double most_missed = 0;
        for (size_t i = 0; i < count; i++) {
            const double missed = sqrt(overlap(blocks, i, i)) * (1 - blocks->likeness[i]);
            first = missed > most_missed ? i : first;
            most_missed = larger(missed, most_missed);
        }
        if (most_missed == 0) {
            return;
        }
        for (size_t i = 0; i < count; i++) {
            const double scale = sqrt(overlap(blocks, i, i) * overlap(blocks, first, first));
            const double likeness =
                i == first || scale == 0 ? 1 : overlap(blocks, i, first) / scale;
            blocks->lanes[i] =
                likeness > blocks->likeness[i] ? blocks->lane_count : blocks->lanes[i];
            blocks->likeness[i] = larger(likeness, blocks->likeness[i]);
        }
    }
}

static bool group_blocks(BlockSwings *blocks, size_t most, Error *error)
{
    const size_t count = envelope_size(blocks->envelope);
    size_t cells[SAMPLE_CELLS];
    Random random = {0};
    for (size_t k = 0; k < SAMPLE_CELLS; k++) {
        cells[k] = random_below(&random, stack_cells(&blocks->envelope->chip.stack));
    }
    if (!ALLOCATE(blocks->middles, (3 + SAMPLE_CELLS) * count, error) ||
        !ALLOCATE(blocks->lanes, count, error)) {
        return false;
    }
    blocks->halves = blocks->middles + count;
    blocks->likeness = blocks->halves + count;
    blocks->samples = blocks->likeness + count;
    if (!weigh_blocks(blocks, cells, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sample_block(blocks, i, cells);
    }
    share_lanes(blocks, most);
    return true;
}

/* Fills a lane with a temperature less another, which may be the reference for none. */
static void fill_lane(const Swings *swings, size_t lane, const Temperature *own,
                      const Temperature *common)
{
    const Box box = swings->region;
    for (size_t row = 0; row < KNOTS; row++) {
        for (size_t column = 0; column < KNOTS; column++) {
            const Point p = {blend(box.x0, box.x1, (double)column / (KNOTS - 1)),
                             blend(box.y0, box.y1, (double)row / (KNOTS - 1))};
            swings->knots[(row * KNOTS + column) * swings->lanes + lane] =
                (float)(temperature_at(own, p, 0) - temperature_at(common, p, 0));
        }
    }
}

static bool fill_block_lane(const Swings *swings, size_t lane, const BlockSwings *blocks,
                            size_t own_lane, Error *error)
{
    const Envelope *envelope = blocks->envelope;
    const ThermalMap *like = envelope->centre;
    Temperature rise = {TEMPERATURE_MAP,
                        .map = map_create(like->die, like->y.count, like->x.count, error)};
    for (size_t i = 0; rise.map && i < envelope_size(envelope); i++) {
        if (blocks->lanes[i] == own_lane) {
            vector_mix(rise.map->celsius, 1, blocks->halves[i], envelope_response(envelope, i),
                       like->y.count * like->x.count);
        }
    }
    const bool ok = rise.map && map_finish(rise.map, error);
    if (ok) {
        fill_lane(swings, lane, &rise, &(Temperature){0});
    }
    temperature_free(&rise);
    return ok;
}

/* The first lane of the scenario that comes next, which is given so many. */
static size_t add_scenario(Swings *swings, size_t lanes)
{
    const size_t first = swings->scenarios ? swings->ends[swings->scenarios - 1] : 0;
    swings->ends[swings->scenarios++] = first + lanes;
    return first;
}

static bool add_envelope(Swings *swings, const BlockSwings *blocks, const Work *work, Error *error)
{
    Temperature middle = {TEMPERATURE_MAP, .map = envelope_map(blocks->envelope, blocks->middles,
                                                               work_quietly(work), error)};
    if (!middle.map) {
        return false;
    }
    if (swings->scenarios == 0) {
        swings->middle = (Temperature){TEMPERATURE_MAP, .map = map_retain(middle.map)};
    }
    const size_t first = add_scenario(swings, 1 + blocks->lane_count);
    fill_lane(swings, first, &middle, &swings->middle);
    temperature_free(&middle);
    bool ok = true;
    for (size_t i = 0; ok && i < blocks->lane_count; i++) {
        ok = work_check(work, error) && fill_block_lane(swings, first + 1 + i, blocks, i, error);
    }
    return ok;
}

bool swings_find(Swings *swings, const Envelopes *envelopes, Scenarios plain, Box region,
                 const Work *work, Error *error)
{
    const size_t most = envelopes->count < BLOCK_LANES ? BLOCK_LANES / envelopes->count : 1;
    BlockSwings blocks[MAX_SCENARIOS] = {{0}};
    size_t lanes = plain.count;
    bool ok = true;
    for (size_t i = 0; ok && i < envelopes->count; i++) {
        blocks[i].envelope = envelopes->items[i];
        ok = work_check(work, error) && group_blocks(&blocks[i], most, error);
        lanes += 1 + blocks[i].lane_count;
    }
    *swings =
        (Swings){.lanes = (lanes + SWING_WIDTH - 1) / SWING_WIDTH * SWING_WIDTH, .region = region};
    ok = ok && ALLOCATE(swings->knots, (size_t)KNOTS * KNOTS * swings->lanes, error);
    for (size_t i = 0; i < envelopes->count; i++) {
        ok = ok && add_envelope(swings, &blocks[i], work, error);
        free(blocks[i].middles);
        free(blocks[i].lanes);
    }
    for (size_t i = 0; ok && i < plain.count; i++) {
        fill_lane(swings, add_scenario(swings, 1), &plain.items[i], &swings->middle);
    }
    return ok;
}

void swings_free(Swings *swings)
{
    temperature_free(&swings->middle);
    free(swings->knots);
}

/* In knots from the region's corner. */
static Point on_grid(const Swings *swings, Point p)
{
    const Box box = swings->region;
    const double last = KNOTS - 1 - 1e-9;
    return (Point){clamp((p.x - box.x0) / (box.x1 - box.x0) * last, 0, last),
                   clamp((p.y - box.y0) / (box.y1 - box.y0) * last, 0, last)};
}

/* The midpoint rule between two points of the grid, with about a step to a knot. */
WIDEST_VECTORS static void add_run(const Swings *swings, Point a, Point b, Range weights,
                                   float *restrict sums)
{
    const size_t lanes = swings->lanes;
    const int steps = 1 + (int)manhattan(a, b);
    const double share = 1.0 / steps;
    for (int step = 0; step < steps; step++) {
        const double along = (step + 0.5) * share;
        const Point p = point_between(a, b, along);
        const int column = (int)p.x, row = (int)p.y;
        const float weight = (float)(share * blend(weights.low, weights.high, along));
        const float right = (float)(p.x - column), above = weight * (float)(p.y - row);
        const float below = weight - above;
        const float w0 = below - below * right, w1 = below * right;
        const float w2 = above - above * right, w3 = above * right;
        const float *low = swings->knots + (size_t)(row * KNOTS + column) * lanes;
        const float *high = low + KNOTS * lanes;
        for (size_t first = 0; first < lanes; first += SWING_WIDTH) {
#pragma omp simd
            for (size_t i = first; i < first + SWING_WIDTH; i++) {
                sums[i] +=
                    w0 * low[i] + w1 * low[lanes + i] + (w2 * high[i] + w3 * high[lanes + i]);
            }
        }
    }
}

void swings_add_at(const Swings *swings, Point p, double weight, float *sums)
{
    add_run(swings, on_grid(swings, p), on_grid(swings, p), (Range){weight, weight}, sums);
}

double swings_reach(const Swings *swings, Point p)
{
    float lanes[MAX_SWING_LANES] = {0};
    double sum = 0;
    swings_add_at(swings, p, 1, lanes);
    for (size_t i = 0; i < swings->lanes; i++) {
        sum += fabsf(lanes[i]);
    }
    return sum;
}

void swings_add_along(const Swings *swings, Path path, Sample from, Sample to, float *sums)
{
    double start = 0;
    for (size_t i = 1; i < path.count && start < to.x; i++) {
        const Point a = path.points[i - 1], b = path.points[i];
        const double run = run_length(a, b);
        const double low = larger(start, from.x), high = smaller(start + run, to.x);
        if (high > low) {
            const double slope = (to.y - from.y) / (to.x - from.x);
            add_run(swings, on_grid(swings, point_between(a, b, (low - start) / run)),
                    on_grid(swings, point_between(a, b, (high - start) / run)),
                    (Range){(high - low) * (from.y + slope * (low - from.x)),
                            (high - low) * (from.y + slope * (high - from.x))},
                    sums);
        }
        start += run;
    }
}
