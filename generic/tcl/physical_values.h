/* The option values that several subjects share; see tcl/binding/values.h for the notation. */
#pragma once

#include "balance/balance.h"
#include "base/work.h"
#include "synthesis/htree.h"
#include "tcl/binding/object.h"
#include "tcl/binding/values.h"

extern const OptionType temperature_type; /* Temperature; the reference */
extern const OptionType scenarios_type;   /* Scenarios, one or more; empty */
extern const OptionType edge_type;        /* Edge */
extern const OptionType timer_type;       /* TimerRelease */
extern const OptionType effort_type;      /* Effort */
extern const OptionType layer_type;       /* Layer; capacitance is NAN */
extern const OptionType layers_type;      /* LayerList, one or more; empty */
extern const OptionType tree_type;        /* Object * */

/* A layer as the dict that wire_layer returns. */
Tcl_Obj *new_layer(Call *call, const Layer *layer);

/* -model, -slew, -frequency and -vdd, into an Analysis: for one wire, and with -timer for a tree.
 */
extern const Option wire_analysis_options[], analysis_options[];

/* -scenarios, -wire_budget, -effort and the analysis, into a BalanceGoal. */
extern const Option goal_options[];

typedef struct {
    int threads;
} WorkOptions;

/* -progress and -threads, into WorkOptions. */
extern const Option work_options[];

/* The Work that those options ask for; without them, use the call's own. */
Work work_from(Call *call, WorkOptions *options);
