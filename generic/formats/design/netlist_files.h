/* A tree that we built, in the formats of a place-and-route flow. All agree in their names. */
#pragma once

#include "design/netlist.h"
#include "formats/text/output.h"
#include "timing/timing.h"

/* On a grid of `units` to the um. Gives the um of wire drawn there. */
bool netlist_write_def(const Netlist *netlist, double units, Output *output, double *length,
                       Warnings *warnings, Error *error);

/* A "/" in an instance's name is a level of hierarchy, or as in our Verilog part of the name. */
void netlist_write_spef(const Netlist *netlist, const Timing *timing,
                        const Temperature *temperature, bool hierarchical, Output *output);

typedef enum { TIME_NS, TIME_PS } TimeUnit;

/* The sinks' latencies, after a clock of `period` ps unless that is NAN. */
void netlist_write_sdc(const Netlist *netlist, const Timing *timing, TimeUnit unit, double period,
                       Output *output);

bool netlist_write_verilog(const Netlist *netlist, Output *output, Error *error);
