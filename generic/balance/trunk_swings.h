/* Judging a trunk over envelopes. Each node keeps, in the lanes of balance/swings.h, the delay to
 * each of its children; a leaf keeps that to the middle of its sinks. Taps can cancel all but half
 * of the range over which the scenarios move two sinks apart, and the most of that is the skew. */
#pragma once

#include "balance/trunk.h"

/* Each follows the node's update, with its route in the context's tapper. */
void trunk_swing_tap(const TrunkContext *context, Trunk *trunk, int node);
void trunk_swing_buffer(const TrunkContext *context, Trunk *trunk, int node);

/* `load` is by wire of the base tree, as in Timing. */
bool trunk_swing_leaf(const TrunkContext *context, Trunk *trunk, int node, const double *load,
                      const Work *work, Error *error);

/* In ps. With the context's softness, the pairs that are near the worst count too. */
double trunk_swing_skew(const TrunkContext *context, Trunk *trunk);

/* The two leaves that have that skew. */
void trunk_worst_leaves(const TrunkContext *context, Trunk *trunk, int pair[2]);
