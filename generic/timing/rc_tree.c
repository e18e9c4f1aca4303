#include "timing/rc_tree.h"

#include "base/numeric.h"
#include "base/units.h"

static Admittance seen_from_start(const RcBranch *branch)
{
    const Admittance y = branch->beyond;
    const double lag = PS_PER_OHM_FF * branch->ohms * y.y1;
    return (Admittance){y.y1, y.y2 - lag * y.y1, y.y3 - 2 * lag * y.y2 + square(lag) * y.y1};
}

Admittance rc_tree_reduce(RcBranch *branches, size_t count)
{
    for (size_t i = count; i-- > 1;) {
        const Admittance y = seen_from_start(&branches[i]);
        Admittance *sum = &branches[branches[i].parent].beyond;
        *sum = (Admittance){sum->y1 + y.y1, sum->y2 + y.y2, sum->y3 + y.y3};
    }
    for (size_t i = 0; i < count; i++) {
        RcBranch *branch = &branches[i];
        branch->elmore = (i > 0 ? branches[branch->parent].elmore : 0) +
                         PS_PER_OHM_FF * branch->ohms * branch->beyond.y1;
    }
    return seen_from_start(branches);
}
