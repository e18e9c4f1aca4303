/* A net as lumped resistors and capacitors, and its moments. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The first three moments of an RC tree's admittance: Y(s) = y1 s + y2 s^2 + y3 s^3. */
typedef struct {
    double y1, y2, y3; /* fF, fF ps, fF ps^2 */
} Admittance;

/* A resistor from the parent's end, and what is at and beyond its own. */
typedef struct {
    int32_t parent; /* comes before it; not read for branch 0, which starts at the driver */
    double ohms;
    Admittance beyond;
    double elmore; /* ps from the driver */
} RcBranch;

static inline RcBranch rc_branch(int32_t parent, double ohms, double capacitance)
{
    return (RcBranch){parent, ohms, {capacitance, 0, 0}, 0};
}

/* Completes each branch as rc_branch made it, and returns what the driver sees. */
Admittance rc_tree_reduce(RcBranch *branches, size_t count);
