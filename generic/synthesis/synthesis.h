/* A clock tree for a set of sinks. */
#pragma once

#include "balance/balance.h"
#include "synthesis/buffering.h"

typedef struct {
    SinkSet *sinks;
    Layer layer;
    Point source;  /* x is NAN to drive the tree at its first tap */
    double driver; /* ohm */
    Box die;       /* x0 is NAN for none */
    Keepouts keepouts;
    Buffering buffering;
    BalanceGoal goal;
    double max_skew; /* ps, the worst over the goal's scenarios; NAN for the least */
    Scenarios borne; /* the goal's, and the bounds of its envelopes; tree_synthesize finds them */
} SynthesisPlan;

/* Builds a short tree with no Elmore skew at the reference temperatures, and balances it for the
 * goal. Under `max_skew` it spends that skew on less wire, and fails if it cannot keep to it.
 * `report` may be NULL. */
Tree *tree_synthesize(const SynthesisPlan *plan, const Work *work, BalanceReport *report,
                      Warnings *warnings, Error *error);
