/* Retapping balances a closed form on average over the scenarios. All else that a goal asks for
 * (the worst of three or more scenarios, NLDM, the transient model, self-heating) reaches it as an
 * offset at each sink, found by iteration. */
#pragma once

#include "balance/balance.h"
#include "balance/retap.h"
#include "balance/swings.h"

#define SETTLED 1e-6 /* of the latency: offsets that need no more correction */

typedef struct {
    Tree *tree; /* a reference, or NULL */
    Score score;
} Candidate;

typedef struct {
    const BalanceGoal *goal;
    const Work *work;
    Scenarios scenarios;  /* over which offsets settle */
    Scenarios bounds;     /* that the tree must bear */
    const Swings *swings; /* of a goal with envelopes, or NULL */
    RetapPlan plan;
    double most_length; /* um */
    double latency;     /* ps, about */
    size_t sinks;
    double *offsets, *lateness; /* ps by sink; NULL if retapping alone meets the goal */
} Balancer;

/* Keeps the better of two candidates in `best`, and releases the other. */
void keep_better(Candidate *best, Candidate *other);

/* Retaps `base` until its offsets settle, and leaves the best offsets in place. */
bool settle(Balancer *balancer, const Tree *base, Candidate *best, Error *error);

/* Moves the taps of `base`, whose worst skew is `skew`, as far as the budget pays for: the worst
 * imbalances first. */
bool retap_within_budget(Balancer *balancer, const Tree *base, double skew, Candidate *best,
                         Error *error);
