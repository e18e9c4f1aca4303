/* A buffer's NLDM tables as a plain value; see tcl/binding/values.h for the notation. */
#pragma once

#include "clock/gate.h"
#include "tcl/binding/options.h"

/* The linear model that was fitted to a buffer's tables. */
enum { FIT_CAPACITANCE, FIT_RESISTANCE, FIT_DELAY, FIT_COUNT };

typedef struct {
    Edge edge;             /* of the fit */
    double fit[FIT_COUNT]; /* NAN if there is none */
    double sink_tc;        /* as in Gate */
    GateArc arcs[EDGE_COUNT];
} BufferTables;

extern const OptionType tables_type; /* BufferTables; no arc has corners */

Tcl_Obj *new_tables(Call *call, const Gate *gate);
