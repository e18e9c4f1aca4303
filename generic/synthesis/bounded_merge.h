/* Deferred merging under a skew bound. The bound lets a tap slide along the way between its two
 * subtrees. Where it stops is deferred too, until the tap is joined to a sibling: it then slides
 * toward that sibling, and has a tilted segment and exact delays, as a zero-skew tap has. */
#pragma once

#include "synthesis/deferred_merge.h"

/* How far a tap may slide. A zeroed one belongs to a root that cannot. */
typedef struct {
    DeferredTree ends[2]; /* the two subtrees, whose own taps have stopped */
    double end_stops[2];  /* where those stopped */
    double length;        /* um of both arms */
    Range stops;          /* um from the first end, at which the bound holds */
    double rest;          /* the stop with the least skew */
} Leeway;

/* A subtree as it is with its tap at rest, and that tap's leeway. */
typedef struct {
    const DeferredTree *subtree;
    const Leeway *leeway;
} SlidingTree;

/* The subtree with its tap at `stop`. */
DeferredTree sliding_tree_at(MetalRC metal, SlidingTree tree, double stop);

/* The stop that is nearest to `target`, and of those the one with the least skew. */
double sliding_tree_stop_near(SlidingTree tree, const Region *target);

/* Joins two subtrees with the least wire that keeps the skew within `bound` ps, as their own is.
 * The results may take the place of either. */
void bounded_merge(MetalRC metal, double bound, SlidingTree a, SlidingTree b, DeferredTree *joined,
                   Leeway *leeway);
