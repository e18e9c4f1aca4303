/* Balancing over envelopes. A tree is judged by its true worst case. Taps balance at an envelope's
 * middle, which is best when each block swings freely about it. Under a total, or beside other
 * scenarios, the sinks' offsets are then settled over the worst cases found so far. */
#pragma once

#include "balance/settle.h"

/* The score of a tree over a goal's scenarios and envelopes, in the user's order. */
bool goal_score(const Tree *tree, const BalanceGoal *goal, Score *score, Warnings *warnings,
                Error *error);

/* Whether balancing at the middle may not be the best that taps can do. */
bool goal_is_lopsided(const BalanceGoal *goal);

/* As settle and retap_within_budget, for a balancer that has swings. */
bool settle_over_envelopes(Balancer *balancer, const Tree *base, Candidate *best, Error *error);
bool retap_over_envelopes(Balancer *balancer, const Tree *base, double skew, Candidate *best,
                          Error *error);
