#include "balance/spread.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

/* Extends the heaviest walks that start at each scenario by one step. */
static void extend_walks(const double *spread, size_t count, const double *walks, double *longer)
{
    for (size_t s = 0; s < count; s++) {
        double best = -INFINITY;
        for (size_t t = 0; t < count; t++) {
            best = larger(best, spread[s * count + t] + walks[t]);
        }
        longer[s] = best;
    }
}

double spread_least_skew(const double *spread, size_t count)
{
    double walks[(MAX_SCENARIOS + 1) * MAX_SCENARIOS]; /* a row for each number of steps */
    memset(walks, 0, (count + 1) * count * sizeof *walks);
    for (size_t steps = 0; steps < count; steps++) {
        extend_walks(spread, count, walks + steps * count, walks + (steps + 1) * count);
    }
    const double *longest = walks + count * count;
    double greatest = 0;
    for (size_t s = 0; s < count; s++) {
        double least = INFINITY;
        for (size_t steps = 0; steps < count; steps++) {
            least =
                smaller(least, (longest[s] - walks[steps * count + s]) / (double)(count - steps));
        }
        greatest = larger(greatest, least);
    }
    return greatest;
}

/* The heaviest walks from scenario 0, and to it, each give centres that will do. Their mean leaves
 * region on both sides. */
void spread_centres(const double *spread, size_t count, double *centres)
{
    const double width = spread_least_skew(spread, count);
    double to[MAX_SCENARIOS] = {0}, from[MAX_SCENARIOS] = {0};
    for (size_t s = 1; s < count; s++) {
        to[s] = from[s] = -INFINITY;
    }
    for (size_t round = 1; round < count; round++) {
        for (size_t s = 1; s < count; s++) {
            for (size_t t = 0; t < count; t++) {
                to[s] = larger(to[s], spread[s * count + t] - width + to[t]);
                from[s] = larger(from[s], from[t] + spread[t * count + s] - width);
            }
        }
    }
    for (size_t s = 0; s < count; s++) {
        centres[s] = (to[s] - from[s]) / 2;
    }
}
