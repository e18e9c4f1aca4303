/* A timed tree, with what drawing needs to know of each subtree without entering it. */
#pragma once

#include "timing/timing.h"

typedef struct {
    Box bounds;     /* of all beyond the wire's end */
    Range arrivals; /* ps at the sinks there; empty below a stub */
} SubtreeSpan;

typedef struct {
    Tree *tree;              /* retained */
    Temperature temperature; /* a map is retained */
    Analysis analysis;
    Timing timing;
    SubtreeSpan *subtrees; /* one a wire */
} Snapshot;

Snapshot *snapshot_create(Tree *tree, const Temperature *temperature, const Analysis *analysis,
                          Warnings *warnings, Error *error);
void snapshot_free(Snapshot *snapshot);

/* The tree, its die and its map. Has an area. */
Box snapshot_extent(const Snapshot *snapshot);

/* What a picture shows unless told otherwise: the extent, or less if the tree is lost in that. */
Box snapshot_overview(const Snapshot *snapshot);

/* In C; empty at the reference temperatures. */
Range snapshot_temperatures(const Snapshot *snapshot);

static inline Range snapshot_arrivals(const Snapshot *snapshot)
{
    return snapshot->subtrees[0].arrivals;
}

/* Counts the sinks in equal bins across `span` ps, centred on the middle of the arrivals. */
void snapshot_histogram(const Snapshot *snapshot, double span, size_t *counts, size_t bins);
