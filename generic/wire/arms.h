/* The delays from a point of a segment toward its ends, in each model. */
#pragma once

#include "base/work_span.h"
#include "wire/delay.h"
#include "wire/segment.h"

typedef enum { SIDE_START, SIDE_END, SIDE_COUNT } Side;

typedef struct {
    DelayModel model;
    double driver;     /* ohm */
    double slew;       /* ps, 0 to 100 %, of the transient model's ramp */
    WorkSpan progress; /* of that model's simulation */
} Drive;

/* The wire from a tap to one end of a segment, then any detour, then a load. */
typedef struct {
    const SettledSegment *wire;
    double tap; /* um from the segment's start */
    Side side;
    double load;                  /* fF */
    const SettledSegment *detour; /* or NULL */
} Arm;

/* Fills in the delay (ps) to the load of each of the one or two arms that `drive` feeds. */
bool arms_delay(const Arm *arms, size_t count, Drive drive, double *delays, Warnings *warnings,
                Error *error);
