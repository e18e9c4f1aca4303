/* Balancing a tree only as far as a skew bound asks. Each sink is scheduled to be as early or late
 * as it is already, unless that would pass the bound, and the tree is balanced to that schedule. */
#pragma once

#include "balance/balance.h"

typedef struct {
    double most;      /* ps of worst skew at which a tree is left as it is */
    double scheduled; /* ps of that which the schedule may take; the rest is for what heat adds */
} SkewAllowance;

/* As tree_balance, which it is if no skew may be scheduled. Otherwise it leaves the report's
 * `taps_only` as it was. The result may still pass the bound. */
Tree *tree_balance_within(Tree *tree, const BalanceGoal *goal, SkewAllowance allowance,
                          const Work *work, BalanceReport *report, Warnings *warnings,
                          Error *error);
