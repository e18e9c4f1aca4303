#include "balance/score.h"

#include "balance/spread.h"
#include "base/memory.h"
#include "timing/tree_timing.h"

/* `arrivals` holds a row of sinks for each scenario. */
static bool find_lateness(const double *arrivals, size_t scenarios, size_t sinks, double *lateness,
                          const Work *work, Error *error)
{
    double *spread, centres[MAX_SCENARIOS], sum = 0;
    if (!ALLOCATE(spread, scenarios * scenarios, error)) {
        return false;
    }
    for (size_t pair = 0; pair < scenarios * scenarios; pair++) {
        if (!work_check(work, error)) {
            free(spread);
            return false;
        }
        const double *s = arrivals + pair / scenarios * sinks,
                     *t = arrivals + pair % scenarios * sinks;
        double most = -INFINITY;
        for (size_t i = 0; i < sinks; i++) {
            most = larger(most, s[i] - t[i]);
        }
        spread[pair] = most;
    }
    spread_centres(spread, scenarios, centres);
    free(spread);

    for (size_t i = 0; i < sinks; i++) {
        Range off_centre = EMPTY_RANGE;
        for (size_t s = 0; s < scenarios; s++) {
            off_centre = range_with(off_centre, arrivals[s * sinks + i] - centres[s]);
        }
        lateness[i] = range_centre(off_centre);
        sum += lateness[i];
    }
    for (size_t i = 0; i < sinks; i++) {
        lateness[i] -= sum / (double)sinks;
    }
    return true;
}

bool tree_score(const Tree *tree, Scenarios scenarios, const Analysis *analysis, Score *score,
                double *lateness, Warnings *warnings, Error *error)
{
    const size_t sinks = tree->sinks->count;
    double *arrivals = NULL;
    bool ok = !lateness || ALLOCATE(arrivals, scenarios.count * sinks, error);
    *score = (Score){.count = scenarios.count};
    for (size_t s = 0; ok && s < scenarios.count; s++) {
        Timing timing;
        ok =
            tree_time(tree, everything_at(&scenarios.items[s]), analysis, &timing, warnings, error);
        if (ok) {
            const Range range = timing_skew(tree, &timing).arrivals;
            score->skews[s] = range_width(range);
            score->latencies[s] = range.high;
            score->worst = larger(score->worst, score->skews[s]);
            if (arrivals) {
                timing_by_sink(tree, &timing, arrivals + s * sinks);
            }
        }
        timing_free(&timing);
    }
    ok = ok && (!arrivals || find_lateness(arrivals, scenarios.count, sinks, lateness,
                                           analysis->progress.work, error));
    free(arrivals);
    return ok;
}
