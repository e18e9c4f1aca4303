#include "synthesis/deferred_merge.h"

/* This is not inline: in the topology search, that was slower. */
void subtree_merge(MetalRC metal, const DeferredTree *a, const DeferredTree *b,
                   DeferredTree *joined)
{
    const ArmLengths arms = subtree_arms(metal, a, b);
    const Region from_a = region_grown(a->region, arms.a), from_b = region_grown(b->region, arms.b);
    *joined = (DeferredTree){{range_shared(from_a.u, from_b.u), range_shared(from_a.v, from_b.v)},
                             a->load + b->load + metal.c * (arms.a + arms.b),
                             a->delay + metal_delay(metal, arms.a, a->load),
                             smaller(a->pin_delay, b->pin_delay)};
}
