/* The blocks of an envelope: a floorplan's, boxes, and a design's instances and modules. */
#pragma once

#include "tcl/thermal/workload.h"
#include "thermal/envelope.h"

/* Set the first three members, and leave the rest zeroed. */
typedef struct {
    Call *call;
    Envelope *envelope;   /* with its chip set up */
    const Design *design; /* or NULL */

    bool *ranged;    /* of each block: -ranges gives it */
    double *watts;   /* of each block, in the workload being read */
    int32_t *owners; /* the block of each instance, or NONE */
    double *weights; /* of each instance: its greatest W in any report */
    bool any_power;  /* some workload has been read */
} BlockList;

/* In this order: the ranges, which may be NULL; each workload, up to whose greatest power the other
 * blocks range; and the finish. Free the list whether or not they succeed. */
bool blocks_take_ranges(BlockList *list, Tcl_Obj *ranges);
bool blocks_take_workload(void *list, const Workload *workload, WorkSpan span);
bool blocks_finish(BlockList *list);
void blocks_free(BlockList *list);

/* The block that a value names: a floorplan's in any case, or a box however its numbers are
 * written. Fails if there is none. */
bool parse_block(Call *call, const Envelope *envelope, Tcl_Obj *value, size_t *block);
