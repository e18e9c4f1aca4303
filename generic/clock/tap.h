/* Where to feed a segment so that the clock reaches both its ends together. */
#pragma once

#include "base/limits.h"
#include "clock/detour.h"
#include "wire/arms.h"

typedef struct {
    const Temperature *die;
    double slew;               /* ps, as in Drive */
    double delays[SIDE_COUNT]; /* ps beyond each end */
} TapScenario;

typedef struct {
    const Segment *segment;
    DelayModel model;
    double driver;            /* ohm */
    double loads[SIDE_COUNT]; /* fF */
    TapScenario scenarios[MAX_SCENARIOS];
    size_t scenario_count;
    Box region; /* that a detour must stay in, beside any maps; EMPTY_BOX for none */
    WorkSpan progress;
} TapProblem;

/* A detour stands between the faster end and its load. Over a map it is a comb; otherwise it is at
 * the temperature of that end. It carries the segment's current, and sheds its own heat. */
typedef struct {
    double position; /* um from the start */
    double detour;   /* um */
    Side detour_side;
    Polyline detour_path;        /* from that end and back to it, if the segment has a path */
    double delay;                /* ps, the latest in any scenario */
    double skew;                 /* ps, the worst */
    double centre_skew;          /* ps, the worst with the tap at the middle and no detour */
    double skews[MAX_SCENARIOS]; /* ps by which the start is later than the end */
} Tap;

/* The tap with the least worst skew. Free its detour_path whether or not this succeeds. */
bool tap_find(const TapProblem *problem, Tap *tap, Warnings *warnings, Error *error);
