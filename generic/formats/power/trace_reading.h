/* What the readers of the two layouts of power trace share. */
#pragma once

#include "formats/power/power_trace.h"
#include "formats/text/table.h"

/* A reader starts with the table at its header. A step is one power for each block. */
typedef struct {
    Table table;
    const DieStack *stack;
    int layer;     /* whose blocks the file has, or NONE for those of all */
    size_t blocks; /* how many that is */
    PowerTrace *power;
    size_t steps; /* in the file */
    bool *listed; /* for each block of the stack */
    Error *error;
} TraceReading;

/* PACT's layout: a row for each block, and a column for each step. */
bool is_pact_trace_header(const TraceReading *trace);
bool read_pact_trace(TraceReading *trace);

/* The block of this name, or NONE. Where several layers have one, it is the first not yet listed.
 */
int32_t trace_find_block(const TraceReading *trace, const char *name);

/* Notes that the file has a block, or NONE for a stranger, whose name is in this field. */
bool trace_list_block(TraceReading *trace, int32_t block, size_t field);

/* Fails unless the file has every block that it should. */
bool trace_check_blocks(const TraceReading *trace);

/* Takes a field of this row as a block's power in one step. `scale` is the W in its unit. */
bool trace_add_power(TraceReading *trace, size_t block, size_t step, size_t field, double scale);
