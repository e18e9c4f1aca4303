/* Subtrees whose roots are not yet placed: the algebra of deferred-merge embedding. */
#pragma once

#include "clock/rated_driver.h"

/* A rectangle in u = x + y and v = x - y, where Manhattan distance is the larger of two gaps. */
typedef struct {
    Range u, v;
} Region;

static inline Region region_at(Point p)
{
    return (Region){{p.x + p.y, p.x + p.y}, {p.x - p.y, p.x - p.y}};
}

static inline Point region_centre(Region region)
{
    const double u = range_centre(region.u), v = range_centre(region.v);
    return (Point){(u + v) / 2, (u - v) / 2};
}

static inline Point region_nearest(Region region, Point p)
{
    const double u = clamp(p.x + p.y, region.u.low, region.u.high);
    const double v = clamp(p.x - p.y, region.v.low, region.v.high);
    return (Point){(u + v) / 2, (u - v) / 2};
}

static inline double region_distance(const Region *a, const Region *b)
{
    return larger(larger(larger(a->u.low - b->u.high, b->u.low - a->u.high),
                         larger(a->v.low - b->v.high, b->v.low - a->v.high)),
                  0);
}

static inline Region region_grown(Region region, double by)
{
    return (Region){{region.u.low - by, region.u.high + by},
                    {region.v.low - by, region.v.high + by}};
}

/* Of ranges that meet, though rounding may have parted them. */
static inline Range range_shared(Range a, Range b)
{
    const double low = larger(a.low, b.low), high = smaller(a.high, b.high);
    return (Range){smaller(low, high), high};
}

typedef struct {
    Region region;    /* where its root may stand */
    double load;      /* fF, as far as the pins of its stage */
    double delay;     /* ps from its root to beyond its latest sink */
    double pin_delay; /* ps, the least of that delay that lies beyond one of those pins */
    double skew;      /* ps by which its earliest sink is earlier; 0 but under a skew bound */
} DeferredTree;

static inline double subtree_earliest(const DeferredTree *subtree)
{
    return subtree->delay - subtree->skew;
}

static inline Downstream subtree_downstream(const DeferredTree *subtree)
{
    return (Downstream){subtree->load, subtree->delay - subtree->pin_delay};
}

/* The lengths (um) of the wires from a tap to two subtrees. */
typedef struct {
    double a, b;
} ArmLengths;

/* The shortest arms of equal delay. Together they span the gap, unless one must be snaked. */
static inline ArmLengths subtree_arms(MetalRC metal, const DeferredTree *a, const DeferredTree *b)
{
    const double gap = region_distance(&a->region, &b->region);
    const double lead = b->delay - a->delay;
    if (lead >= metal_delay(metal, gap, a->load)) {
        return (ArmLengths){larger(metal_length(metal, 0, a->load, lead), gap), 0};
    }
    const double across = metal_delay(metal, gap, b->load);
    if (-lead >= across) {
        return (ArmLengths){0, larger(metal_length(metal, 0, b->load, -lead), gap)};
    }
    const double to_a = (lead + across) / (metal.r * (a->load + b->load + metal.c * gap));
    return (ArmLengths){to_a, gap - to_a};
}

/* Joins two subtrees with no skew, into what may be either's own place. */
void subtree_merge(MetalRC metal, const DeferredTree *a, const DeferredTree *b,
                   DeferredTree *joined);
