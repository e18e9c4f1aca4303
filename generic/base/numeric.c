#include "base/numeric.h"

#include <stdlib.h>

enum { MAX_STEPS = 200 };

static int compare_numbers(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

void sort_numbers(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_numbers);
}

/* False position with the Anderson-Bjorck weight, and a bisection whenever that stalls. */
double find_root(Function *f, void *context, Sample a, Sample b, double tolerance)
{
    if (a.y == 0) {
        return a.x;
    }
    for (int step = 1; step < MAX_STEPS && b.y != 0 && fabs(b.x - a.x) > tolerance; step++) {
        const bool stalled = step > 8 && step % 2 == 0;
        const double x = blend(b.x, a.x, stalled ? 0.5 : b.y / (b.y - a.y));
        const Sample next = {x, f(x, context)};
        const double slope = (next.y - b.y) / (next.x - b.x);
        if (next.x == b.x || (step > 1 && fabs(next.y) < fabs(slope) * tolerance &&
                              fabs(next.y) < 0.5 * fabs(b.y))) {
            return x;
        }
        if ((next.y < 0) != (b.y < 0)) {
            a = b;
        } else {
            const double weight = 1 - next.y / b.y;
            a.y *= weight > 0 ? weight : 0.5;
        }
        b = next;
    }
    return b.x;
}

/* Golden section. */
double find_minimum(Function *f, void *context, Range range, double tolerance)
{
    const double golden = 0.3819660112501051;
    double near = range.low, far = range.high;
    Sample best = {blend(near, far, golden), 0};
    best.y = f(best.x, context);
    for (int step = 0; step < MAX_STEPS && fabs(far - near) > tolerance; step++) {
        const double x = blend(best.x, far, golden);
        const Sample probe = {x, f(x, context)};
        if (probe.y < best.y) {
            near = best.x;
            best = probe;
        } else {
            far = near;
            near = probe.x;
        }
    }
    return best.x;
}
