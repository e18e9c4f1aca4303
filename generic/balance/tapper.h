/* Joining two subtrees so that the clock reaches both at once, on average over the scenarios. */
#pragma once

#include "base/limits.h"
#include "clock/tap_route.h"
#include "wire/delay.h"

/* What a subtree looks like from above. */
typedef struct {
    Point at;
    double load;       /* fF */
    Range delays;      /* ps from `at` to its sinks, on average over the scenarios */
    double snake_cost; /* um of output wire that would delay it by 1 ps; 0 if it has no buffers */
} Subtree;

/* The settings of a series of joins, and their workspace. */
typedef struct {
    Scenarios scenarios; /* at least one */
    DelayModel model;
    Box region; /* that detours stay in */
    const Keepouts *keepouts;
    double precision;      /* of a tap, as a fraction of its route */
    double negligible;     /* ps of imbalance for which no tap moves */
    double slack;          /* ps of any greater imbalance that is left in place, to save wire */
    double buffered_slide; /* fraction of its route that a tap slides before snaking takes over */
    Polyline route;        /* from the first subtree to the second; a join may replace it */
    Polyline direct, comb; /* the parts of a detour */
} Tapper;

void tapper_free(Tapper *tapper);

/* Brings a route back on the die, if it leaves the outline. */
static inline bool tapper_confine(const Tapper *tapper, Polyline *route, Error *error)
{
    return keepouts_confine(tapper->keepouts, tapper->region, route, error);
}

typedef struct {
    double position, length;       /* um: of the tap along the route, and of the route */
    double snaking[2];             /* ps by which each subtree's output wires must yet delay it */
    double arms[2][MAX_SCENARIOS]; /* ps from the tap to each subtree, by scenario */
    Subtree joined;
} PlacedTap;

/* Taps tapper->route, which is `present` of the way along now. Where no point of it will do, the
 * faster side is slowed: by snaking if it has buffers, and otherwise by a detour. */
bool tap_subtrees(Tapper *tapper, const Layer *layer, const Subtree sides[2], double present,
                  PlacedTap *tap, Error *error);

/* The closed form that places taps. For NLDM and the transient model it is a guide, which errs on
 * the side of too much delay so that the corrections of balance/settle.c converge. */
double guide_delay(DelayModel model, const Layer *layer, Resistance r, double length, double load);

/* Fills `delays` (ps) by scenario for a path into `load` fF, with the gate at its start unless that
 * is NULL, and returns their mean. */
double path_delays(const Tapper *tapper, const Layer *layer, const Gate *gate, Path path,
                   double load, double *delays);

/* The um by which an output wire must grow to add 1 ps. */
double snake_cost(const Layer *layer, const Gate *gate, Path output_wire, double load);

/* What `below` looks like from the input of `gate`, which drives it through tapper->route. Fills
 * `delays` (ps) by scenario. */
Subtree buffer_subtree(const Tapper *tapper, const Layer *layer, const Gate *gate, Subtree below,
                       double *delays);

/* Lengthens tapper->route, an output wire as above, for `snaking` ps more delay. */
bool snake_output(Tapper *tapper, const Layer *layer, const Gate *gate, double load, double snaking,
                  Error *error);
