/* How far envelopes and scenarios can move the temperature at each point, in a form that gives the
 * worst skew between two paths in a few vector operations.
 *
 * Each scenario has a run of lanes. The first is its middle, less a temperature common to all; for
 * an envelope each further lane is the heat of half the range of one block, or of several alike. If
 * two paths' delays differ by d in each lane, that scenario can part them by its first d plus the
 * sum of the other |d|. */
#pragma once

#include "thermal/envelope.h"

enum { SWING_WIDTH = 8 }; /* the lanes come in multiples of this */
enum { MAX_SWING_LANES = 2 * MAX_SCENARIOS };

/* A zeroed one is empty. */
typedef struct {
    size_t scenarios, lanes;
    size_t ends[MAX_SCENARIOS]; /* the lane after each scenario's last */
    Temperature middle;         /* of the first envelope, at which taps are to balance */
    Box region;
    float *knots; /* K in each lane, at each knot of an even grid over the region */
} Swings;

/* Free them whether or not this succeeds. */
bool swings_find(Swings *swings, const Envelopes *envelopes, Scenarios plain, Box region,
                 const Work *work, Error *error);
void swings_free(Swings *swings);

/* The sum of the lanes' sizes at a point, in K. */
double swings_reach(const Swings *swings, Point p);

/* Adds to `sums` each lane's K at a point, times `weight`. */
void swings_add_at(const Swings *swings, Point p, double weight, float *sums);

/* Adds their integrals between two distances along a path, with a weight that runs straight from
 * one end's y to the other's. */
void swings_add_along(const Swings *swings, Path path, Sample from, Sample to, float *sums);
