/* Which branch points of a tree turn a change of temperature into skew. */
#pragma once

#include "timing/timing.h"

/* The sinks at and below a wire. */
typedef struct {
    size_t sinks;
    double shift; /* ps: the mean of how much later they have become */
} SubtreeShift;

/* Where two or more subtrees with sinks meet. */
typedef struct {
    size_t wire;        /* that ends there */
    size_t early, late; /* its children with the least and the most shift */
    double skew;        /* ps between those two shifts */
} BranchPoint;

typedef struct {
    SubtreeShift *subtrees; /* one a wire */
    BranchPoint *points;    /* by falling skew */
    size_t count;
} BranchRanking;

/* Free `ranking` whether or not this succeeds. */
bool rank_branches(const Tree *tree, const Timing *before, const Timing *after,
                   BranchRanking *ranking, Error *error);
void ranking_free(BranchRanking *ranking);
