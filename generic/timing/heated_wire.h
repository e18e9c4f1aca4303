/* One wire of a tree, with the current that charges what lies beyond it, as a HeatLine. */
#pragma once

#include "thermal/trace.h"
#include "timing/timing.h"
#include "wire/heat_line.h"

/* A zeroed one is empty, and one HeatedWire serves wire after wire. */
typedef struct {
    Layer layer;   /* the wire's, with the resistance of its parasitic if it has one */
    double length; /* um of metal */
    double start;  /* fF that the current at its start charges */
    double end;    /* fF likewise */
    Trace die;
    HeatLine line;
} HeatedWire;

/* `rate` is the RMS current for each fF charged, in mA; `load` is the wire's, as in Timing. */
bool heated_wire_lay(HeatedWire *heated, const Tree *tree, size_t wire, const Temperature *die,
                     double load, double rate, Error *error);
void heated_wire_free(HeatedWire *heated);

typedef struct {
    Resistance added;
    double generated, to_die; /* W */
} WireHeat;

/* Once its line is solved. */
WireHeat heated_wire_sum(const HeatedWire *heated);
