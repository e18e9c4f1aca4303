/* Redrawing a tree so that its worst skew over some scenarios is least. */
#pragma once

#include "balance/score.h"
#include "base/work.h"
#include "thermal/envelope.h"

#define DEFAULT_WIRE_BUDGET 0.01

typedef enum { EFFORT_NORMAL, EFFORT_HIGH } Effort;

typedef struct {
    Scenarios scenarios; /* with none, and no envelope, the tree is balanced at the reference
                            temperatures */
    Analysis analysis;
    double wire_budget; /* fraction of the blind length; if NAN, the default for several scenarios
                           and no bound for one */
    Effort effort;
    bool may_regroup; /* heat may change which subtrees are joined */
    Envelopes envelopes;
} BalanceGoal;

typedef struct {
    Score before, after;
    double taps_only; /* ps: the least worst skew without changing where wires run */
} BalanceReport;

/* Returns a new reference, to a tree no worse than `tree`. */
Tree *tree_balance(Tree *tree, const BalanceGoal *goal, const Work *work, BalanceReport *report,
                   Warnings *warnings, Error *error);

/* Where wires may run: on the die and on every map. With none of these it has no bounds. */
Box tree_routing_region(const Tree *tree, Scenarios scenarios);

/* The largest share of its load or slew limit that any stage takes in any scenario. */
bool tree_limit_share(const Tree *tree, Scenarios scenarios, double *share, Error *error);
