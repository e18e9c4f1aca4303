#include "view/snapshot.h"

#include "base/memory.h"
#include "timing/tree_timing.h"

static Box box_union(Box a, Box b)
{
    return (Box){smaller(a.x0, b.x0), smaller(a.y0, b.y0), larger(a.x1, b.x1), larger(a.y1, b.y1)};
}

static double longer_side(Box box)
{
    return larger(box.x1 - box.x0, box.y1 - box.y0);
}

static SubtreeSpan span_of_end(const Snapshot *snapshot, size_t wire)
{
    const Tree *tree = snapshot->tree;
    SubtreeSpan span = {box_with(EMPTY_BOX, tree_end(tree, wire)),
                        {EMPTY_RANGE, EMPTY_RANGE, EMPTY_RANGE},
                        .feeds_gates = tree_gate(tree, wire) != NULL};
    if (tree_sink(tree, wire)) {
        const double hot = sink_arrival(tree, &snapshot->timing, wire);
        const double cold = sink_arrival(tree, &snapshot->cold, wire);
        span.ranges[MEASURE_ARRIVAL] = (Range){hot, hot};
        span.ranges[MEASURE_HEAT] = (Range){hot - cold, hot - cold};
        span.ranges[MEASURE_COLD] = (Range){cold, cold};
        span.sinks = 1;
    }
    return span;
}

static void add_span(SubtreeSpan *whole, const SubtreeSpan *part)
{
    whole->bounds = box_union(whole->bounds, part->bounds);
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        whole->ranges[i] = (Range){smaller(whole->ranges[i].low, part->ranges[i].low),
                                   larger(whole->ranges[i].high, part->ranges[i].high)};
    }
    whole->sinks += part->sinks;
    whole->feeds_gates |= part->feeds_gates;
}

static void gather_subtrees(Snapshot *snapshot)
{
    const Tree *tree = snapshot->tree;
    uint32_t sinks_before = (uint32_t)tree->sinks->count;
    for (size_t i = tree->wire_count; i-- > 0;) {
        SubtreeSpan whole = span_of_end(snapshot, i);
        sinks_before -= whole.sinks;
        whole.first_sink = sinks_before;
        FOR_CHILDREN (child, tree, i) {
            add_span(&whole, &snapshot->subtrees[child]);
            whole.bounds = box_union(whole.bounds, path_bounds(tree_path(tree, child)));
        }
        snapshot->subtrees[i] = whole;
    }
}

static bool find_worst_branches(Snapshot *snapshot, Error *error)
{
    BranchRanking ranking = {0};
    const bool ok =
        rank_branches(snapshot->tree, &snapshot->cold, &snapshot->timing, &ranking, error);
    for (size_t i = 0; ok && i < ranking.count && i < WORST_BRANCHES; i++) {
        if (ranking.points[i].skew >= LEAST_SKEW) {
            snapshot->branches[snapshot->branch_count++] = ranking.points[i];
        }
    }
    ranking_free(&ranking);
    return ok;
}

static bool time_hot_and_cold(Snapshot *snapshot, const Temperature *temperature,
                              const Analysis *analysis, Warnings *warnings, Error *error)
{
    const Temperature reference = {TEMPERATURE_REFERENCE};
    const Analysis hot = analysis_part(*analysis, 0, 0.5);
    const Analysis cold = analysis_idle(analysis_part(*analysis, 0.5, 1));
    Warnings unheeded = {0}; /* the hot timing gives them too */
    return tree_time(snapshot->tree, everything_at(temperature), &hot, &snapshot->timing, warnings,
                     error) &&
           tree_time(snapshot->tree, everything_at(&reference), &cold, &snapshot->cold, &unheeded,
                     error);
}

Snapshot *snapshot_create(Tree *tree, const Temperature *temperature, const Analysis *analysis,
                          Warnings *warnings, Error *error)
{
    Snapshot *snapshot;
    if (!ALLOCATE(snapshot, 1, error)) {
        return NULL;
    }
    snapshot->tree = tree_retain(tree);
    snapshot->analysis = *analysis;
    snapshot->analysis.progress = (WorkSpan){0}; /* the snapshot outlives the work */
    if (!time_hot_and_cold(snapshot, temperature, analysis, warnings, error) ||
        !find_worst_branches(snapshot, error) ||
        !ALLOCATE(snapshot->subtrees, tree->wire_count, error)) {
        snapshot_free(snapshot);
        return NULL;
    }
    snapshot->temperature = *temperature; /* not a profile, or timing would have failed */
    if (temperature->kind == TEMPERATURE_MAP) {
        map_retain(temperature->map);
    }
    snapshot->skew = timing_skew(tree, &snapshot->timing);
    gather_subtrees(snapshot);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot)
{
    if (snapshot) {
        tree_release(snapshot->tree);
        temperature_free(&snapshot->temperature);
        timing_free(&snapshot->timing);
        timing_free(&snapshot->cold);
        free(snapshot->subtrees);
        free(snapshot);
    }
}

Box snapshot_extent(const Snapshot *snapshot)
{
    Box box = box_union(snapshot->tree->bounds, snapshot->tree->die);
    if (snapshot->temperature.kind == TEMPERATURE_MAP) {
        box = box_union(box, snapshot->temperature.map->die);
    }
    const double width = box.x1 - box.x0, height = box.y1 - box.y0;
    const double least = larger(0.1 * longer_side(box), 1);
    const double dx = larger(least - width, 0) / 2, dy = larger(least - height, 0) / 2;
    return (Box){box.x0 - dx, box.y0 - dy, box.x1 + dx, box.y1 + dy};
}

Box snapshot_overview(const Snapshot *snapshot)
{
    const Box extent = snapshot_extent(snapshot), tree = snapshot->tree->bounds;
    const double margin = larger(0.04 * longer_side(tree), 0.5);
    return box_area(tree) >= box_area(extent) / 2 ? extent : box_grown(tree, margin);
}

Range snapshot_temperatures(const Snapshot *snapshot)
{
    return snapshot->temperature.kind == TEMPERATURE_REFERENCE
               ? EMPTY_RANGE
               : temperature_range(&snapshot->temperature, NAN);
}

void snapshot_histogram(const Snapshot *snapshot, Measure measure, double span, size_t *counts,
                        size_t bins)
{
    const double middle = range_centre(snapshot_range(snapshot, measure));
    for (size_t i = 0; i < snapshot->tree->wire_count; i++) {
        if (tree_sink(snapshot->tree, i)) {
            const double fraction = 0.5 + (snapshot_value(snapshot, measure, i) - middle) / span;
            counts[(size_t)clamp(fraction * (double)bins, 0, (double)bins - 1)]++;
        }
    }
}
