/* Every steady map of a chip in which each block's power lies in a range, and their sum is at most
 * a total. Temperature is linear in power, leakage apart, so one map for each block spans them all.
 */
#pragma once

#include "base/limits.h"
#include "thermal/chip_model.h"
#include "thermal/temperature.h"

enum { MAX_ENVELOPE_BLOCKS = 4096, MAX_ENVELOPE_CELLS = 1 << 27 }; /* the second in all its maps */

/* A part of a block: where `share` of its power goes. */
typedef struct {
    size_t block, layer;
    Box box; /* um, on the stack's die */
    double share;
} HeatPatch;

typedef struct {
    Range watts;
    double reach;  /* W above the low that it can take: its range, or less for the total's sake */
    double centre; /* W in the middle of the envelope */
} PowerRange;

/* Once finished, an envelope is shared and never changes. */
typedef struct {
    int references;
    ChipModel chip;
    Names names; /* of the blocks, which it also counts */
    PowerRange *blocks;
    HeatPatch *patches;
    size_t block_capacity, patch_count, patch_capacity;
    double total; /* W, or INFINITY */
    Warnings warnings;

    double spare; /* W of the total that the lows leave; this and the rest by envelope_finish */
    bool bounded; /* the total rules some powers out */
    ThermalMap *centre; /* at each block's centre */
    double *responses;  /* K/W at each cell, block after block */
} Envelope;

/* Building: create, fill in the chip and the total, add blocks and their patches, then finish. */
Envelope *envelope_create(Error *error);

/* The block of this name, which is added with a range of 0 W if it is new; NONE on failure. */
int32_t envelope_add_block(Envelope *envelope, const char *name, Error *error);
bool envelope_add_patch(Envelope *envelope, HeatPatch patch, Error *error);
bool envelope_finish(Envelope *envelope, WorkSpan span, Error *error);

Envelope *envelope_retain(Envelope *envelope);
void envelope_release(Envelope *envelope);

static inline size_t envelope_size(const Envelope *envelope)
{
    return envelope->names.count;
}

/* Whether temperature is exactly linear in power, as it is without leakage. */
static inline bool envelope_is_linear(const Envelope *envelope)
{
    return !(envelope->chip.leakage.watts > 0);
}

static inline const double *envelope_response(const Envelope *envelope, size_t block)
{
    return envelope->responses + block * stack_cells(&envelope->chip.stack);
}

/* The map for these W of each block, with any leakage. */
ThermalMap *envelope_map(const Envelope *envelope, const double *watts, WorkSpan span,
                         Error *error);

/* One of the envelope's maps with `watts` more in one block, by the linear model. */
ThermalMap *envelope_shifted_map(const Envelope *envelope, const ThermalMap *map, size_t block,
                                 double watts, Error *error);

/* The lowest temperature that each cell can have, or the highest, by the linear model. No one
 * workload need reach the highest everywhere. */
ThermalMap *envelope_bound(const Envelope *envelope, bool highest, WorkSpan span, Error *error);

/* The envelopes in a list of scenarios. */
typedef struct {
    size_t count;
    Envelope *items[MAX_SCENARIOS]; /* retained */
    size_t places[MAX_SCENARIOS];   /* in that list, which counts the plain scenarios too */
} Envelopes;

void envelopes_release(Envelopes *envelopes);

/* Gives `bounds` the plain scenarios, and then each envelope's two bounds, for the checks of what a
 * tree can bear. Free it with scenarios_free whether or not this succeeds. */
bool envelopes_bounds(const Envelopes *envelopes, Scenarios plain, Scenarios *bounds, WorkSpan span,
                      Error *error);
