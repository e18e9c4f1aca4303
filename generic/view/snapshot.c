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

static void gather_subtrees(Snapshot *snapshot)
{
    const Tree *tree = snapshot->tree;
    for (size_t i = tree->wire_count; i-- > 0;) {
        SubtreeSpan whole = {box_with(EMPTY_BOX, tree_end(tree, i)), EMPTY_RANGE};
        if (tree_sink(tree, i)) {
            whole.arrivals = range_with(whole.arrivals, sink_arrival(tree, &snapshot->timing, i));
        }
        FOR_CHILDREN (child, tree, i) {
            const SubtreeSpan part = snapshot->subtrees[child];
            whole.bounds = box_union(whole.bounds, part.bounds);
            whole.bounds = box_union(whole.bounds, path_bounds(tree_path(tree, child)));
            whole.arrivals = (Range){smaller(whole.arrivals.low, part.arrivals.low),
                                     larger(whole.arrivals.high, part.arrivals.high)};
        }
        snapshot->subtrees[i] = whole;
    }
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
    if (!tree_time(tree, everything_at(temperature), analysis, &snapshot->timing, warnings,
                   error) ||
        !ALLOCATE(snapshot->subtrees, tree->wire_count, error)) {
        snapshot_free(snapshot);
        return NULL;
    }
    snapshot->temperature = *temperature; /* not a profile, or timing would have failed */
    if (temperature->kind == TEMPERATURE_MAP) {
        map_retain(temperature->map);
    }
    gather_subtrees(snapshot);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot)
{
    if (snapshot) {
        tree_release(snapshot->tree);
        temperature_free(&snapshot->temperature);
        timing_free(&snapshot->timing);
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
    const double margin = larger(longer_side(tree), 1) / 4;
    return longer_side(tree) >= longer_side(extent) / 4
               ? extent
               : (Box){tree.x0 - margin, tree.y0 - margin, tree.x1 + margin, tree.y1 + margin};
}

Range snapshot_temperatures(const Snapshot *snapshot)
{
    return snapshot->temperature.kind == TEMPERATURE_REFERENCE
               ? EMPTY_RANGE
               : temperature_range(&snapshot->temperature, NAN);
}

void snapshot_histogram(const Snapshot *snapshot, double span, size_t *counts, size_t bins)
{
    const double middle = range_centre(snapshot_arrivals(snapshot));
    for (size_t i = 0; i < snapshot->tree->wire_count; i++) {
        if (tree_sink(snapshot->tree, i)) {
            const double fraction = 0.5 + (snapshot->subtrees[i].arrivals.low - middle) / span;
            counts[(size_t)clamp(fraction * (double)bins, 0, (double)bins - 1)]++;
        }
    }
}
