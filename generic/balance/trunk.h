/* The top of a tree, where most of its delay lies, in a form that is quick to change and judge.
 * Below the trunk each subtree is summed up once and left alone. */
#pragma once

#include "balance/swings.h"
#include "balance/tapper.h"
#include "base/work.h"

enum { MAX_TRUNK_NODES = 127, BENDS = 7 };
enum { MAX_PLAIN_CORNERS = BENDS + 7 }; /* of a route with no snake, its ends included */

/* One coordinate of a route: `fraction` of the way between its ends, then `offset` um further. */
typedef struct {
    double fraction, offset;
} Bend;

typedef enum { TRUNK_LEAF, TRUNK_TAP, TRUNK_BUFFER } TrunkKind;

typedef struct {
    TrunkKind kind;
    int parent, children[2]; /* NONE where absent */
    size_t wire;             /* of the base tree, which ends here */
    /* A tap's route runs to x = bends[0], then y = bends[1], and so on, then to its end. A buffer
     * stands at the offsets of bends[0] and bends[1] from where it stood. */
    Bend bends[BENDS];
    double present;   /* a tap's place, as a fraction of its route, from which it slides */
    double most_load; /* fF that a buffer may drive */
    double radius;    /* ps by which swings can move a leaf's sinks from their middle */

    Subtree subtree;   /* this and what follows are derived, by trunk_update */
    double tapped;     /* um along a tap's route */
    double length;     /* um of wire below */
    Point arms[2];     /* where the wires that leave it first turn */
    double snaking[2]; /* ps that the first buffers on each side of a tap must add */
    double room;       /* ps of snaking that the first buffers at or below it can still bear */
    double overload;   /* ps of delay at or below it, from snaking or load past what buffers bear */
    int faults;   /* at or below it: routes that touch themselves, buffers overloaded or barred */
    int overlaps; /* at or below it: runs that lie on a child's own */
} TrunkNode;

/* Node 0 is the root. A trunk is one block of trunk_bytes. */
typedef struct {
    size_t count;
    double most_load; /* fF that the tree's own driver may drive */
    size_t stride;    /* of `spreads` */
    TrunkNode nodes[MAX_TRUNK_NODES];
    double spreads[]; /* for each node, its sinks' matrix of balance/spread.h, and any swings */
} Trunk;

/* What a trunk needs in order to be judged. Each thread has its own, for the tapper's sake. */
typedef struct {
    Tree *base; /* one reference, which the threads share */
    Tapper tapper;
    double softness;      /* ps over which a maximum is rounded, so that near misses count too */
    double headroom;      /* with swings, the factor by which a stage's slew lets its load grow */
    const Swings *swings; /* or NULL; with them the tapper has one scenario */
    int squarings; /* with swings, a norm of order 2 to this power stands for a maximum, unless it
                      is 0 */
} TrunkContext;

/* The trunk of a balanced tree, whose sinks have `offsets` as in a RetapPlan. */
Trunk *trunk_create(TrunkContext *context, const double *offsets, const Work *work, Error *error);

size_t trunk_bytes(const Trunk *trunk);

static inline double *trunk_spread(Trunk *trunk, int node)
{
    return trunk->spreads + (size_t)node * trunk->stride;
}

/* The ps of snaking that would add `spare` fF to an output wire, each ps taking `cost` um. */
static inline double snaking_room(const Layer *layer, double spare, double cost)
{
    return layer->capacitance * cost > 0 ? spare / (layer->capacitance * cost) : INFINITY;
}

/* Derives a node from its children, and leaves its route in the context's tapper. */
bool trunk_update(TrunkContext *context, Trunk *trunk, int node, Error *error);
bool trunk_update_all(TrunkContext *context, Trunk *trunk, Error *error);

/* The least worst skew that taps could give the tree, in ps. */
double trunk_skew(const TrunkContext *context, Trunk *trunk);

/* The wire of the whole tree, in um, with that from a fixed source. */
double trunk_length(const TrunkContext *context, const Trunk *trunk);

/* Replaces the context's base by one that has this trunk. Its output wires are not yet snaked. */
bool trunk_graft(TrunkContext *context, Trunk *trunk, Error *error);

/* Fills `order` with the nodes, depth first. */
void trunk_order(const Trunk *trunk, int *order);
