/* A timed tree, with what drawing needs to know of each subtree without entering it. */
#pragma once

#include "timing/branch_ranking.h"

/* What is asked of each sink, in ps. */
typedef enum {
    MEASURE_ARRIVAL,
    MEASURE_HEAT, /* the delay that heat adds to its arrival at the reference temperatures */
    MEASURE_COLD, /* that arrival */
    MEASURE_COUNT
} Measure;

typedef struct {
    Box bounds;                  /* of all beyond the wire's end */
    Range ranges[MEASURE_COUNT]; /* over the sinks there; empty below a stub */
    uint32_t first_sink, sinks;  /* counted in the order of the wires */
    bool feeds_gates;            /* it is on the way to one, and so part of the trunk */
} SubtreeSpan;

enum { WORST_BRANCHES = 3 };

#define LEAST_SKEW 0.01 /* ps: rounding errors must not look like skew */

typedef struct {
    Tree *tree;              /* retained */
    Temperature temperature; /* a map is retained */
    Analysis analysis;
    Timing timing, cold; /* the second at the reference temperatures, with no self-heating */
    Skew skew;
    SubtreeSpan *subtrees;                /* one a wire */
    BranchPoint branches[WORST_BRANCHES]; /* where heat causes most skew, the worst first */
    size_t branch_count;
} Snapshot;

Snapshot *snapshot_create(Tree *tree, const Temperature *temperature, const Analysis *analysis,
                          Warnings *warnings, Error *error);
void snapshot_free(Snapshot *snapshot);

/* The tree, its die and its map. Has an area. */
Box snapshot_extent(const Snapshot *snapshot);

/* What a picture shows unless told otherwise: the tree, or the extent if it fills most of it. */
Box snapshot_overview(const Snapshot *snapshot);

/* In C; empty at the reference temperatures. */
Range snapshot_temperatures(const Snapshot *snapshot);

static inline Range snapshot_range(const Snapshot *snapshot, Measure measure)
{
    return snapshot->subtrees[0].ranges[measure];
}

/* At the sink that `wire` ends on. */
static inline double snapshot_value(const Snapshot *snapshot, Measure measure, size_t wire)
{
    return snapshot->subtrees[wire].ranges[measure].low;
}

/* Counts the sinks in equal bins across `span` ps, centred on the middle of their range. */
void snapshot_histogram(const Snapshot *snapshot, Measure measure, double span, size_t *counts,
                        size_t bins);
