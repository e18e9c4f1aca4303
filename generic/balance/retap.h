/* One pass up a tree that moves each tap to where it balances. */
#pragma once

#include "balance/tapper.h"
#include "base/work.h"

typedef struct {
    Tapper tapper;         /* its settings; the route is left empty */
    const double *offsets; /* ps by sink, counted as delay beyond it; NULL for none */
    bool straighten;       /* old detours go, and are drawn again only where needed */
    bool share_snaking;    /* among all the buffers on the way down: more wire, but less on each */
} RetapPlan;

Tree *tree_retap(const Tree *tree, const RetapPlan *plan, const Work *work, Error *error);
