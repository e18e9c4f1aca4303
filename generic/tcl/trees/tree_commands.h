/* What the commands and methods of trees share. */
#pragma once

#include "tcl/commands.h"
#include "tcl/physical_values.h"

extern const Command clock_skew_command, clock_arrivals_command, clock_report_command;
extern const Command clock_balance_command;
extern const Command tree_wires_method, tree_taps_method, tree_save_method, tree_write_method;

typedef struct {
    Temperature temperature;
    Analysis analysis;
} TimingQuery;

/* -temperature, the analysis and -progress, into a TimingQuery. */
extern const Option timing_options[];

/* tree_time for a call. Unless the analysis has a span of its own, it is the stage "timing". */
bool call_time(Call *call, const Tree *tree, const TimingQuery *query, Timing *timing);

/* What `$tree taps` returns, for the levels from `first` to `last`; NULL on failure. */
Tcl_Obj *new_taps(Call *call, const Tree *tree, int first, int last);

/* What clock_balance returns, less the warnings. */
Tcl_Obj *new_balance_report(Call *call, const Tree *tree, const BalanceReport *report);
