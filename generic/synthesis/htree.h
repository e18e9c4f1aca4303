/* The classic H-tree, tapped at its centres. */
#pragma once

#include "base/work_span.h"
#include "synthesis/buffering.h"

typedef enum { TRUNK_VERTICAL, TRUNK_HORIZONTAL } TrunkDirection;

typedef struct {
    Layer *items;
    size_t count;
} LayerList;

typedef struct {
    Box die;
    int levels;       /* binary splits */
    LayerList layers; /* from the trunk down, the last repeating */
    double load;      /* fF at each sink */
    double driver;    /* ohm */
    TrunkDirection trunk;
    Buffering buffering; /* zeroed for none */
    WorkSpan progress;
} HTreePlan;

/* The sink in column C and row R of the tiles, counted from the lower left, is named sC_R. */
Tree *htree_build(const HTreePlan *plan, Error *error);
