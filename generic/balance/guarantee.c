#include "balance/guarantee.h"

#include "timing/tree_timing.h"
#include "timing/worst_case.h"

#define CLOSE_ENOUGH 1.003 /* the true worst skew, over that of the cases at hand */

enum { CASE_ROUNDS = 4, CASES_A_ROUND = 8 };

/* Appends up to `most` worst cases of each envelope to `cases`, which has room for them. */
static bool score_with_cases(const Tree *tree, const BalanceGoal *goal, size_t most,
                             Scenarios *cases, Score *score, Warnings *warnings, Error *error)
{
    const Envelopes *envelopes = &goal->envelopes;
    Temperature listed[MAX_SCENARIOS];
    const size_t count = goal->scenarios.count + envelopes->count;
    for (size_t place = 0, taken = 0; place < count; place++) {
        if (taken == envelopes->count || envelopes->places[taken] != place) {
            listed[place] = goal->scenarios.items[place - taken];
            continue;
        }
        const size_t worst = cases->count;
        const Warnings *own = &envelopes->items[taken]->warnings;
        for (int i = 0; i < own->count; i++) {
            warn(warnings, "%s", own->messages[i]);
        }
        if (!envelope_worst_maps(tree, envelopes->items[taken++], &goal->analysis, most, cases,
                                 error)) {
            return false;
        }
        listed[place] = cases->items[worst];
    }
    return tree_score(tree, (Scenarios){listed, count}, &goal->analysis, score, NULL, warnings,
                      error);
}

bool goal_score(const Tree *tree, const BalanceGoal *goal, Score *score, Warnings *warnings,
                Error *error)
{
    Temperature maps[MAX_SCENARIOS];
    Scenarios cases = {maps};
    const bool ok = score_with_cases(tree, goal, 1, &cases, score, warnings, error);
    for (size_t i = 0; i < cases.count; i++) {
        temperature_free(&maps[i]);
    }
    return ok;
}

bool goal_is_lopsided(const BalanceGoal *goal)
{
    const Envelopes *envelopes = &goal->envelopes;
    return envelopes->count > 1 ||
           (envelopes->count == 1 && (goal->scenarios.count > 0 || envelopes->items[0]->bounded));
}

/* A scenario that does no worse than a free envelope leaves its middle the best. */
static bool middle_is_best(const BalanceGoal *goal, const Score *score)
{
    const Envelopes *envelopes = &goal->envelopes;
    return envelopes->count == 1 && !envelopes->items[0]->bounded &&
           score->skews[envelopes->places[0]] == score->worst;
}

bool settle_over_envelopes(Balancer *balancer, const Tree *base, Candidate *best, Error *error)
{
    const BalanceGoal *goal = balancer->goal;
    const Scenarios middle = balancer->scenarios;
    const size_t count = goal->envelopes.count;
    const size_t each = goal_is_lopsided(goal) ? (CASES_A_ROUND + count - 1) / count : 1;
    Scenarios cases;
    bool ok = scenarios_copy(&cases, goal->scenarios, (CASE_ROUNDS + 1) * each * count, error);
    for (size_t round = 0, done = false; ok && !done; round++) {
        Candidate next = {0};
        ok = settle(balancer, base, &next, error);
        const double expected = next.score.worst;
        ok = ok && score_with_cases(next.tree, goal, each, &cases, &next.score, NULL, error);
        done = round == CASE_ROUNDS || cases.count > MAX_SCENARIOS ||
               next.score.worst <= CLOSE_ENOUGH * expected ||
               (ok && middle_is_best(goal, &next.score));
        /* Offsets are not worth a tree that the budget rules out. */
        if (ok && (!best->tree || next.tree->length <= balancer->most_length)) {
            keep_better(best, &next);
        }
        tree_release(next.tree);
        balancer->scenarios = cases;
    }
    balancer->scenarios = middle;
    scenarios_free(&cases);
    return ok;
}

bool retap_over_envelopes(Balancer *balancer, const Tree *base, double skew, Candidate *best,
                          Error *error)
{
    Candidate found = {0};
    const bool ok =
        retap_within_budget(balancer, base, skew, &found, error) &&
        (!found.tree || goal_score(found.tree, balancer->goal, &found.score, NULL, error));
    if (ok && found.tree) {
        keep_better(best, &found);
    }
    tree_release(found.tree);
    return ok;
}
