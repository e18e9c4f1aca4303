/* The search for a trunk whose sibling branches feel the same heat in every scenario: by where its
 * routes run, where its buffers stand, where it spends wire on detours, and what it joins. */
#pragma once

#include "balance/trunk.h"
#include "base/work.h"

typedef struct {
    double most_length; /* um, of the whole tree */
    double budget;      /* um: the scale on which wire is traded against skew */
    double labour;      /* 1 for a search of normal length */
    bool may_regroup;
    bool polish_only; /* the trunk is already good, and must only adapt to a new most_length */
} AnnealPlan;

/* Improves `trunk` in place. The result does not depend on the number of threads. */
bool trunk_anneal(const TrunkContext *context, Trunk *trunk, const AnnealPlan *plan,
                  const Work *work, Error *error);
