/* Repeaters along a line, by the stage delay of Banerjee et al. */
#pragma once

#include "base/work_span.h"
#include "wire/electromigration.h"
#include "wire/segment.h"

enum { MAX_REPEATERS = 1000 };

/* The unit inverter, of which a repeater is `size` side by side. */
typedef struct {
    double r0;     /* ohm at the output, at tref */
    double c0, cp; /* fF at the input and at the output */
    double tc;     /* 1/C, by which r0 grows from tref; either sign */
    double tref;   /* C */
} Inverter;

static inline double inverter_resistance(const Inverter *unit, double celsius)
{
    return unit->r0 * (1 + unit->tc * (celsius - unit->tref));
}

typedef struct {
    double length; /* um */
    double size;
    double delay; /* ps */
} RepeaterStage;

/* The closed form, at the mean temperatures of a line's metal and die. A `size` that is given is
 * kept. */
RepeaterStage mean_stage(const SettledSegment *line, const Inverter *unit, double size);

/* Repeaters of one size. The first stands at the start, and the load is one more like them. */
typedef struct {
    size_t count;
    double positions[MAX_REPEATERS + 1]; /* um; after the last repeater's, the segment's length */
    double size;
    double delay;      /* ps */
    double even_delay; /* ps, of as many of that size evenly spaced */
} Repeaters;

/* Places them for the least delay. A `count` of 0, or a `size` of NAN, is chosen too. */
bool place_repeaters(const SettledSegment *line, const Inverter *unit, size_t count, double size,
                     Repeaters *best, WorkSpan span, Error *error);

/* What a line carries. */
typedef struct {
    double frequency;          /* MHz */
    double vdd;                /* V */
    double duty;               /* (j_avg / j_rms)^2 */
    const MigrationRule *rule; /* or NULL */
} Signal;

/* In MA/cm^2, where a stage leaves its repeater. */
typedef struct {
    double j_avg;
    double limit; /* NAN with no rule */
} StageStress;

/* Of the stage that is nearest its limit, or with no rule of the one that draws most. */
bool worst_stress(const SettledSegment *line, const Inverter *unit, const Repeaters *repeaters,
                  const Signal *signal, StageStress *worst, Error *error);
