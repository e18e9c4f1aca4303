/* A stage of a built tree, as a lumped network: one driver, and its wires as far as the next gates.
 *
 * A buffer is a ramp behind its output resistance. The ramp passes 50 % the buffer's delay after
 * its input does. It lasts as long as the clock's own ramp, unless it would then have to start
 * before that input crossing: then it lasts twice the delay. */
#pragma once

#include "timing/timing.h"
#include "wire/network.h"

/* Set the first five members and zero the rest. One StageNetwork serves each of a tree's in turn.
 */
typedef struct {
    const Tree *tree;
    Conditions conditions;
    const Resistance *heating; /* as in Timing */
    double slew;               /* ps, 0 to 100 %, of the clock's ramp */
    double fineness;           /* as in network_cut */

    Network network;
    double delay;   /* ps from the gate's input to its ramp; 0 at the root */
    int32_t *wires; /* that the network's ends stand for */
    Line *lines;
    size_t count, wire_capacity, line_capacity;
} StageNetwork;

/* Makes `stage` the one behind the gate at the end of `wire`, or with NONE the root's. */
bool stage_network_cut(StageNetwork *stage, int32_t wire, Error *error);
void stage_network_free(StageNetwork *stage);
