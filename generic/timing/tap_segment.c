#include "timing/tap_segment.h"

#include "base/memory.h"
#include "clock/tap_route.h"
#include "timing/tree_timing.h"

/* The wires from `top` down, as a tree that borrows all else. Free its `wires`. */
static bool view_subtree(const Tree *tree, size_t top, Tree *view, Error *error)
{
    *view = *tree;
    view->wire_count = (size_t)tree->wires[top].after - top;
    view->wires = duplicate(tree->wires + top, view->wire_count, sizeof(Wire), error);
    for (size_t i = 0; view->wires && i < view->wire_count; i++) {
        view->wires[i].parent = i ? view->wires[i].parent - (int32_t)top : NONE;
        view->wires[i].after -= (int32_t)top;
    }
    return view->wires != NULL;
}

static double middle_arrival(const Tree *tree, const Timing *timing, size_t wire)
{
    Range arrivals = EMPTY_RANGE;
    for (size_t i = wire; i < (size_t)tree->wires[wire].after; i++) {
        if (tree_sink(tree, i)) {
            arrivals = range_with(arrivals, sink_arrival(tree, timing, i));
        }
    }
    return range_centre(arrivals);
}

/* The delays of the segment alone, from the present tap. */
static bool time_segment(const Tree *tree, size_t wire, const Temperature *die, Drive drive,
                         const double loads[SIDE_COUNT], double delays[SIDE_COUNT], Error *error)
{
    Polyline route = {0};
    bool ok = route_through(tree, wire, &route, error);
    if (ok) {
        const Segment segment = segment_along(tree_layer(tree, wire + 1), polyline_path(&route));
        const double tap = smaller(tap_position(tree, wire), segment.length);
        SettledSegment settled;
        const Arm arms[] = {{&settled, tap, SIDE_START, loads[SIDE_START]},
                            {&settled, tap, SIDE_END, loads[SIDE_END]}};
        ok = segment_settle(&segment, die, &settled, NULL, error) &&
             arms_delay(arms, SIDE_COUNT, drive, delays, NULL, error);
        settled_free(&settled);
    }
    free(route.points);
    return ok;
}

static bool read_ends(const Tree *tree, size_t wire, const Temperature *die,
                      const Analysis *analysis, const Timing *timing, SegmentEnds *downstream,
                      Error *error)
{
    const size_t children[] = {wire + 1, tree_second_child(tree, wire)};
    *downstream = (SegmentEnds){
        .loads = {timing->load[children[SIDE_START]], timing->load[children[SIDE_END]]},
        .slew = timing->slew ? timing->slew[wire] / 0.8 : analysis_ramp(analysis),
    };
    double own[SIDE_COUNT];
    const Drive drive = {analysis->model, 0, downstream->slew,
                         work_quietly(analysis->progress.work)};
    if (!time_segment(tree, wire, die, drive, downstream->loads, own, error)) {
        return false;
    }
    for (int side = 0; side < SIDE_COUNT; side++) {
        downstream->delays[side] =
            middle_arrival(tree, timing, children[side]) - timing->arrival[wire] - own[side];
    }
    return true;
}

bool tap_segment_ends(const Tree *tree, size_t wire, const Temperature *die,
                      const Analysis *analysis, SegmentEnds *downstream, Warnings *warnings,
                      Error *error)
{
    const Temperature reference = {TEMPERATURE_REFERENCE};
    if (die->kind == TEMPERATURE_PROFILE) {
        warn(warnings, "a profile covers the segment only: the tree below it is at its tref");
        die = &reference;
    }
    const bool needs_edge =
        analysis->model == MODEL_TRANSIENT || given(analysis->activity.frequency);
    const size_t top = needs_edge ? 0 : wire;
    Tree view;
    Timing timing = {0};
    const bool ok = view_subtree(tree, top, &view, error) &&
                    tree_time(&view, everything_at(die), analysis, &timing, warnings, error) &&
                    read_ends(&view, wire - top, die, analysis, &timing, downstream, error);
    timing_free(&timing);
    free(view.wires);
    return ok;
}
