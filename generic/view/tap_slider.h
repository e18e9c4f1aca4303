/* The segment that a tap slides along, and what sliding it would do. */
#pragma once

#include "view/snapshot.h"

/* The two wires that leave a tap, as one segment from the first's end to the second's. */
typedef struct {
    int32_t tap; /* the wire that ends on it; NONE for a lone wire, which is then `second` */
    Path first, second;
    double position, length; /* um */
} TapSlider;

/* Whether a wire ends on a tap that could slide. */
static inline bool ends_on_tap(const Tree *tree, size_t wire)
{
    return !tree->extracted && tree_branches(tree, wire);
}

TapSlider slider_at(const Tree *tree, size_t tap);

/* The slider that `wire` is an arm of, or else that wire alone. */
TapSlider slider_holding(const Tree *tree, size_t wire);

/* From the centre to the tap, in um. */
static inline double slider_shift(TapSlider slider)
{
    return slider.position - slider.length / 2;
}

/* The point `position` um along the segment. */
Point slider_point(TapSlider slider, double position);

/* The position of the segment's point that is nearest to `p`. */
double slider_nearest(TapSlider slider, Point p);

/* From a tap to the middle of the arrivals beyond each end of its segment, in ps. */
typedef struct {
    double start, end;
} Arms;

/* As timed where the tap stands, and from there by the closed form (Elmore's, if the timing was
 * transient). */
Arms slider_delays(const Snapshot *snapshot, TapSlider slider, double position);

/* Where the two delays are equal; NAN if nowhere on the segment. */
double slider_crossing(const Snapshot *snapshot, TapSlider slider);
