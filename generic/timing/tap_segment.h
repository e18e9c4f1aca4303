/* A branch point of a built tree, seen as one segment with a load and a delay beyond each end. */
#pragma once

#include "timing/timing.h"
#include "wire/arms.h"

typedef struct {
    double loads[SIDE_COUNT];  /* fF */
    double delays[SIDE_COUNT]; /* ps to the middle of the arrivals on that side */
    double slew;               /* ps, 0 to 100 %, of the edge at the tap */
} SegmentEnds;

/* Of the tap at the end of `wire`, at its present place in um along the segment. */
static inline double tap_position(const Tree *tree, size_t wire)
{
    return path_length(tree_path(tree, wire + 1));
}

/* The delays are those that make the segment, fed at the present tap with no driver, agree with the
 * tree. They so take in what a lumped load leaves out: shielding, and the clock's own heat. Only
 * the subtree is timed, unless the analysis depends on the edge that reaches it. */
bool tap_segment_ends(const Tree *tree, size_t wire, const Temperature *die,
                      const Analysis *analysis, SegmentEnds *downstream, Warnings *warnings,
                      Error *error);
