/* A tree that we built, in the formats of a place-and-route flow. All agree in their names. */
#pragma once

#include "design/netlist.h"
#include "formats/text/output.h"
#include "timing/timing.h"

/* On a grid of `units` to the um. Gives the um of wire drawn there. */
bool netlist_write_def(const Netlist *netlist, double units, Output *output, double *length,
                       Warnings *warnings, Error *error);

/* Names are those of our flat Verilog. If `hierarchical`, a design's are as it has them, and in any
 * other a "/" is a level. */
void netlist_write_spef(const Netlist *netlist, const Timing *timing,
                        const Temperature *temperature, bool hierarchical, Output *output);

/* The sinks' latencies in units of `unit` ps, after a clock of `period` ps unless that is NAN. */
void netlist_write_sdc(const Netlist *netlist, const Timing *timing, double unit, double period,
                       Output *output, Warnings *warnings);

bool netlist_write_verilog(const Netlist *netlist, Output *output, Warnings *warnings,
                           Error *error);
