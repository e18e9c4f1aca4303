/* The option values that several subjects share; see tcl/binding/values.h for the notation. */
#pragma once

#include "balance/balance.h"
#include "base/work.h"
#include "synthesis/htree.h"
#include "tcl/binding/object.h"
#include "tcl/binding/values.h"
#include "thermal/envelope.h"

extern const OptionType temperature_type; /* Temperature; the reference */
extern const OptionType scenarios_type;   /* Scenarios, one or more; empty */
extern const OptionType edge_type;        /* Edge */
extern const OptionType timer_type;       /* TimerRelease */
extern const OptionType effort_type;      /* Effort */
extern const OptionType layer_type;       /* Layer; capacitance is NAN */
extern const OptionType layers_type;      /* LayerList, one or more; empty */
extern const OptionType tree_type;        /* Object * */

/* A TEMP that may be an envelope. The two plain types above refuse one. */
typedef struct {
    Temperature plain;
    Envelope *envelope; /* retained; or NULL */
} AnyTemperature;

typedef struct {
    Scenarios plain;
    Envelopes envelopes;
} AnyScenarios;

extern const OptionType any_temperature_type; /* AnyTemperature; the reference */
extern const OptionType any_scenarios_type;   /* AnyScenarios, one or more; empty */

/* The second type's parser, for a structure that keeps the two lists apart. */
bool parse_any_scenarios(Call *call, Tcl_Obj *value, Scenarios *plain, Envelopes *envelopes);

static inline size_t any_scenario_count(const AnyScenarios *scenarios)
{
    return scenarios->plain.count + scenarios->envelopes.count;
}

/* By its place in the user's list; borrowed. */
AnyTemperature any_scenario(const AnyScenarios *scenarios, size_t place);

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
