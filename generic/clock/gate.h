/* A kind of gate on the clock's way: a buffer, or one way through a library cell.
 *
 * Every gate has both a linear model and NLDM arcs. A library cell's linear model is fitted to its
 * arcs, and a linear buffer's arcs are small tables of its line. */
#pragma once

#include "clock/lookup_table.h"
#include "wire/layer.h"

enum { MAX_GATE_CORNERS = 8, MAX_GATE_RIVALS = 128 };

#define GATES_HELD_WARNING                                                                         \
    "gates are held at one temperature: give them a temperature coefficient (-gate_tc), or a "     \
    "library at two temperatures"
#define GATES_EXTRAPOLATED_WARNING "gates are extrapolated beyond their libraries' %g to %g C"

typedef enum { EDGE_RISE, EDGE_FALL, EDGE_COUNT } Edge;

extern const char *const edge_names[EDGE_COUNT + 1]; /* ends with NULL */

static inline Edge opposite_edge(Edge edge)
{
    return edge == EDGE_RISE ? EDGE_FALL : EDGE_RISE;
}

/* How a library measures an edge at a pin. The first three are fractions of the supply. */
typedef struct {
    double crossing;            /* at which the edge is timed */
    double slew_low, slew_high; /* between which its slew is measured */
    double slew_scale;          /* the time between those two, over a table's slew */
    double library;             /* its number: a timer converts only between two libraries */
} Thresholds;

#define USUAL_THRESHOLDS ((Thresholds){0.5, 0.2, 0.8, 1, 0}) /* Liberty's defaults */

extern const Field threshold_fields[];

bool thresholds_are_ordered(const Thresholds *thresholds);

/* An arc as the library of one temperature characterizes it. */
typedef struct {
    double temperature; /* C */
    GateTable delay, slew;
} GateCorner;

/* The way of one edge through a gate.
 *
 * A cell may have rival arcs to the same edge of its output, of which a timer takes the worst. The
 * first `parallel_count` are the same way under other conditions, and count for the delay and the
 * slew. The rest come from other inputs or edges, and count for the slew alone. */
typedef struct {
    double capacitance;       /* fF at the input, at the gate's tref */
    double capacitance_slope; /* fF/C */
    Thresholds input, output;
    GateCorner *corners; /* by rising temperature */
    size_t corner_count;
    GateCorner *rivals; /* the corners of each in turn, at the same temperatures; or NULL */
    size_t rival_count, parallel_count;
} GateArc;

typedef struct {
    char name[NAME_SIZE];       /* the cell */
    char input_pin[NAME_SIZE];  /* for DEF and SPEF */
    char output_pin[NAME_SIZE]; /* likewise */
    double capacitance;         /* fF at the input */
    double resistance;          /* ohm at the output, at tref */
    double delay;               /* ps with no load, at tref */
    double tc;                  /* 1/C, by which the whole delay grows from tref; either sign */
    double tref;                /* C */
    double sink_tc; /* 1/C, by which the clock pins of its library's registers grow from tref */
    bool inverting;
    bool characterized;       /* its arcs are a library's */
    Edge edge;                /* at the input, for which the linear model holds */
    GateArc arcs[EDGE_COUNT]; /* by the input's edge; each owns its corners and rivals */
} Gate;

/* The numbers of a Gate's linear model, all of which are always given. */
extern const Field gate_fields[];

/* Copies a gate. An arc that `from` lacks is copied from its other, or made from its linear model.
 * Free `to` whether or not this succeeds. */
bool gate_copy(const Gate *from, Gate *to, Error *error);
void gate_free(Gate *gate);

/* Fails on a value out of range or a table out of order. */
bool gate_check(const Gate *gate, Error *error);

static inline Edge gate_output_edge(const Gate *gate, Edge input)
{
    return gate->inverting ? opposite_edge(input) : input;
}

/* Delay at `celsius` over that at tref. */
static inline double gate_heating(const Gate *gate, double celsius)
{
    return 1 + gate->tc * (celsius - gate->tref);
}

/* Of the linear model, in ps. */
double gate_delay(const Gate *gate, double celsius, double load);

typedef struct {
    double delay, slew; /* ps */
} GateTimes;

static inline GateTimes blend_times(GateTimes a, GateTimes b, double fraction)
{
    return (GateTimes){blend(a.delay, b.delay, fraction), blend(a.slew, b.slew, fraction)};
}

/* An arc at one temperature: a blend of the two corners on either side. */
typedef struct {
    const GateCorner *below, *above;
    double fraction;
    double derate; /* on the delay: the gate's tc stands in where the arc has one corner */
} HeatedArc;

HeatedArc gate_arc_at(const Gate *gate, Edge input, double celsius);

/* One of an arc's rivals, at the same temperature. */
static inline HeatedArc heated_rival(const GateArc *arc, HeatedArc heated, size_t rival)
{
    const GateCorner *corners = arc->rivals + rival * arc->corner_count;
    return (HeatedArc){corners + (heated.below - arc->corners),
                       corners + (heated.above - arc->corners), heated.fraction, heated.derate};
}

/* These two are in ps, before the derate. */
double arc_delay(const HeatedArc *arc, double slew, double load);
double arc_slew(const HeatedArc *arc, double slew, double load);
