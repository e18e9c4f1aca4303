/* When the clock reaches each point of a tree. */
#pragma once

#include "clock/tree.h"
#include "wire/delay.h"

/* The clock that heats the wires; both NAN for none. */
typedef struct {
    double frequency; /* MHz */
    double vdd;       /* V */
} Activity;

typedef struct {
    DelayModel model;
    double slew; /* ps, 0 to 100 %, of the transient model's ramp */
    Activity activity;
} Analysis;

#define ELMORE_ANALYSIS ((Analysis){MODEL_ELMORE, DEFAULT_SLEW, {NAN, NAN}})

/* The temperatures that wires and gates feel. They differ only to tell their shares apart. */
typedef struct {
    const Temperature *wires, *gates;
} Conditions;

static inline Conditions everything_at(const Temperature *temperature)
{
    return (Conditions){temperature, temperature};
}

/* Each array has one value a wire. */
typedef struct {
    double *load;        /* fF at and beyond the wire's end, as far as the next gates' inputs */
    double *arrival;     /* ps at the wire's end, before any gate there */
    double *slew;        /* ps there; NULL unless the model or the gates' tables give slews */
    Resistance *heating; /* what self-heating adds to the wire's resistance; NULL without it */
    double peak;         /* C, of the hottest metal; NAN without self-heating */
} Timing;

/* Fails if the tree is off the map, or its layers or gates cannot be at that temperature. */
bool tree_check_temperature(const Tree *tree, const Temperature *temperature, Error *error);

/* Free `timing` whether or not this succeeds. */
bool tree_time(const Tree *tree, Conditions conditions, const Analysis *analysis, Timing *timing,
               Warnings *warnings, Error *error);
void timing_free(Timing *timing);

/* Fills `load`, as in Timing. */
void tree_loads(const Tree *tree, double *load);

/* A wire's own capacitance, spread along it: none in an extracted tree, where all is lumped. */
static inline double wire_capacitance(const Tree *tree, size_t wire)
{
    return tree->parasitics
               ? 0
               : tree_layer(tree, wire)->capacitance * path_length(tree_path(tree, wire));
}

/* The capacitance (fF) lumped at a wire's end: its sink, its gate's input and its parasitic. */
double wire_end_capacitance(const Tree *tree, size_t wire);

/* All that the children of a wire present to its end, or to the gate there (fF). */
double driven_load(const Tree *tree, const double *load, size_t wire);

/* Of a wire at the die's temperature; an extracted resistor takes the mean along its path. */
Resistance wire_resistance(const Tree *tree, size_t wire, const Temperature *temperature);

/* The same with any self-heating. */
Resistance timed_resistance(const Tree *tree, const Timing *timing, size_t wire,
                            const Temperature *temperature);

/* At the sink that `wire` ends on, with the sink's own delay. */
static inline double sink_arrival(const Tree *tree, const Timing *timing, size_t wire)
{
    return timing->arrival[wire] + tree_sink(tree, wire)->delay;
}

/* Fills in sink_arrival in the order of the sinks. */
void timing_by_sink(const Tree *tree, const Timing *timing, double *arrivals);

typedef struct {
    Range arrivals;          /* ps: skew is its width and latency its top */
    size_t earliest, latest; /* the wires that end on those sinks */
} Skew;

Skew timing_skew(const Tree *tree, const Timing *timing);

/* The heaviest load on any driver, and the slowest 10 to 90 % edge by the Elmore estimate: ln 9
 * times the delay from the driver's inside. */
bool tree_worst_stage(const Tree *tree, const Temperature *temperature, StageLimits *worst,
                      Error *error);
