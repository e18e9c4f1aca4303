#include "balance/settle.h"

#include "base/accelerator.h"

enum { MAX_CORRECTIONS = 60, MAX_STALLS = 12, BUDGET_BISECTIONS = 10 };

void keep_better(Candidate *best, Candidate *other)
{
    const bool better = !best->tree || other->score.worst < best->score.worst;
    tree_release(better ? best->tree : other->tree);
    if (better) {
        *best = *other;
    }
    other->tree = NULL;
}

static bool retap(const Balancer *balancer, const Tree *base, Candidate *result, Error *error)
{
    result->tree = tree_retap(base, &balancer->plan, balancer->work, error);
    if (result->tree && tree_score(result->tree, balancer->scenarios, &balancer->goal->analysis,
                                   &result->score, balancer->lateness, NULL, error)) {
        return true;
    }
    tree_release(result->tree);
    result->tree = NULL;
    return false;
}

static double width_of(const double *values, size_t count)
{
    Range range = EMPTY_RANGE;
    for (size_t i = 0; i < count; i++) {
        range = range_with(range, values[i]);
    }
    return range_width(range);
}

static bool iterate(Balancer *balancer, const Tree *base, Accelerator *accelerator, Candidate *best,
                    Error *error)
{
    double least_lateness = INFINITY;
    for (int round = 0, stalls = 0; round < MAX_CORRECTIONS && stalls < MAX_STALLS; round++) {
        Candidate next;
        if (!retap(balancer, base, &next, error)) {
            return false;
        }
        keep_better(best, &next);
        const double lateness =
            balancer->offsets ? width_of(balancer->lateness, balancer->sinks) : 0;
        if (lateness <= larger(SETTLED * balancer->latency, 1e-3 * best->score.worst)) {
            return true;
        }
        stalls = lateness < 0.9 * least_lateness ? 0 : stalls + 1;
        least_lateness = smaller(least_lateness, lateness);
        if (!accelerator_step(accelerator, balancer->offsets, balancer->lateness, error) ||
            !work_report(balancer->work, "corrections", (double)round / MAX_CORRECTIONS, error)) {
            return false;
        }
    }
    accelerator_best(accelerator, balancer->offsets);
    return true;
}

bool settle(Balancer *balancer, const Tree *base, Candidate *best, Error *error)
{
    Accelerator accelerator = {.unknowns = balancer->sinks};
    const bool ok = iterate(balancer, base, &accelerator, best, error);
    accelerator_free(&accelerator);
    return ok;
}

bool retap_within_budget(Balancer *balancer, const Tree *base, double skew, Candidate *best,
                         Error *error)
{
    Range slack = {0, skew};
    bool ok = true;
    for (int i = 0; ok && i <= BUDGET_BISECTIONS; i++) {
        Candidate next;
        balancer->plan.tapper.slack = i == 0 ? skew : range_centre(slack);
        ok = retap(balancer, base, &next, error);
        if (ok && next.tree->length <= balancer->most_length) {
            slack.high = balancer->plan.tapper.slack;
            keep_better(best, &next);
        } else {
            slack.low = i == 0 ? 0 : balancer->plan.tapper.slack;
            tree_release(next.tree);
        }
    }
    balancer->plan.tapper.slack = 0;
    return ok;
}
