/* What the readers of the two layouts of power trace share. */
#pragma once

#include "base/work_span.h"
#include "formats/text/table.h"
#include "thermal/floorplan.h"

enum { NUMBERS_A_REPORT = 1 << 15 }; /* of progress */

/* A reader starts with the table at its header. A step is one power for each block. */
typedef struct {
    Table table;
    const Floorplan *floorplan;
    int wanted;    /* a step, or NONE for all */
    size_t steps;  /* in the file */
    bool *listed;  /* for each block */
    double *watts; /* of each block, summed over the steps wanted */
    WorkSpan span;
    Error *error;
} TraceReading;

/* PACT's layout: a row for each block, and a column for each step. */
bool is_pact_trace_header(const TraceReading *trace);
bool read_pact_trace(TraceReading *trace);

/* Notes that the file has a block, or NONE for a stranger, whose name is in this field. */
bool trace_list_block(TraceReading *trace, int32_t block, size_t field);

/* Fails unless the file has every block of the floorplan. */
bool trace_check_blocks(const TraceReading *trace);

/* Takes a field of this row as a block's power in one step. `scale` is the W in its unit. */
bool trace_add_power(TraceReading *trace, size_t block, size_t step, size_t field, double scale);
