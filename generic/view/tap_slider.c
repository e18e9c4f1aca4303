#include "view/tap_slider.h"

TapSlider slider_at(const Tree *tree, size_t tap)
{
    const Path first = tree_path(tree, tap + 1);
    const Path second = tree_path(tree, tree_second_child(tree, tap));
    const double position = path_length(first);
    return (TapSlider){(int32_t)tap, first, second, position, position + path_length(second)};
}

TapSlider slider_holding(const Tree *tree, size_t wire)
{
    const int32_t parent = tree->wires[wire].parent;
    if (parent != NONE && ends_on_tap(tree, (size_t)parent)) {
        return slider_at(tree, (size_t)parent);
    }
    const Path path = tree_path(tree, wire);
    return (TapSlider){NONE, .second = path, .length = path_length(path)};
}

Point slider_point(TapSlider slider, double position)
{
    return path_point(position < slider.position ? slider.first : slider.second,
                      fabs(position - slider.position));
}

/* How far along a rectilinear path (x) it comes nearest to `p`, and how near (y). */
static Sample nearest_on(Path path, Point p)
{
    Sample best = {0, INFINITY};
    double along = 0;
    for (size_t i = 1; i < path.count; i++) {
        const Point from = path.points[i - 1], to = path.points[i];
        const Point foot = box_clamp(box_between(from, to), p);
        if (run_length(foot, p) < best.y) {
            best = (Sample){along + manhattan(from, foot), run_length(foot, p)};
        }
        along += manhattan(from, to);
    }
    return best;
}

double slider_nearest(TapSlider slider, Point p)
{
    const Sample first = nearest_on(slider.first, p), second = nearest_on(slider.second, p);
    return clamp(slider.position + (first.y < second.y ? -first.x : second.x), 0, slider.length);
}

/* The closed-form delay to the end of `arm` from a tap that has slid `toward` um toward it, or
 * away from it onto the `other` arm. */
static double arm_delay(const Snapshot *snapshot, size_t arm, Path other, double toward)
{
    const Layer *layer = tree_layer(snapshot->tree, arm);
    const Path own = tree_path(snapshot->tree, arm);
    const double length = path_length(own), gained = clamp(-toward, 0, path_length(other));
    const Resistance near = resistance_reversed(
        resistance_between(layer, other, &snapshot->temperature, 0, gained), gained);
    const Resistance far =
        resistance_between(layer, own, &snapshot->temperature, clamp(toward, 0, length), length);
    const Resistance r = resistance_joined(near, gained, far);
    const double load = snapshot->timing.load[arm];
    return snapshot->analysis.model == MODEL_RLC ? rlc_delay(layer, r, length - toward, load)
                                                 : elmore_delay(layer, r, length - toward, load);
}

static double side_delay(const Snapshot *snapshot, size_t arm, Path other, double toward)
{
    const double timed = range_centre(snapshot->subtrees[arm].ranges[MEASURE_ARRIVAL]) -
                         snapshot->timing.arrival[snapshot->tree->wires[arm].parent];
    return timed + arm_delay(snapshot, arm, other, toward) - arm_delay(snapshot, arm, other, 0);
}

Arms slider_delays(const Snapshot *snapshot, TapSlider slider, double position)
{
    const size_t tap = (size_t)slider.tap, second = tree_second_child(snapshot->tree, tap);
    return (Arms){side_delay(snapshot, tap + 1, slider.second, slider.position - position),
                  side_delay(snapshot, second, slider.first, position - slider.position)};
}

typedef struct {
    const Snapshot *snapshot;
    TapSlider slider;
} SliderProbe;

static double imbalance(double position, void *context)
{
    const SliderProbe *crossing = context;
    const Arms arms = slider_delays(crossing->snapshot, crossing->slider, position);
    return arms.start - arms.end;
}

double slider_crossing(const Snapshot *snapshot, TapSlider slider)
{
    SliderProbe crossing = {snapshot, slider};
    const Sample start = {0, imbalance(0, &crossing)};
    const Sample end = {slider.length, imbalance(slider.length, &crossing)};
    return start.y < 0 && end.y > 0
               ? find_root(imbalance, &crossing, start, end, 1e-9 * slider.length)
               : NAN;
}
