/* The groups of options that several commands take. */
#include "tcl/commands.h"
#include "tcl/physical_values.h"

static const OptionType wire_model_type = CHOICE_TYPE("elmore", "rlc", "transient");
static const OptionType model_type = {NULL, parse_choice, clear_index, NULL, model_names};
const OptionType edge_type = {NULL, parse_choice, clear_index, NULL, edge_names};
const OptionType timer_type = CHOICE_TYPE("opensta3", "opensta2");
const OptionType effort_type = CHOICE_TYPE("normal", "high");
const OptionType tree_type = OBJECT_TYPE("TREE", &tree_class);

static const Option activity_options[] = {
    {"-frequency", &positive_type, offsetof(Analysis, activity.frequency), "MHz", NULL,
     "the clock frequency; with -vdd, it turns on the self-heating of wires"},
    {"-vdd", &positive_type, offsetof(Analysis, activity.vdd), "V", NULL,
     "the clock's voltage swing"},
    {NULL},
};

const Option wire_analysis_options[] = {
    {"-model", &wire_model_type, offsetof(Analysis, model), NULL, "elmore", "the delay model"},
    {"-slew", &nonnegative_type, offsetof(Analysis, slew), "ps", "20",
     "the clock's ramp time, 0 to 100 %, for the transient model and for self-heating"},
    OPTION_GROUP(activity_options, 0),
    {NULL},
};

const Option analysis_options[] = {
    {"-model", &model_type, offsetof(Analysis, model), NULL, NULL,
     "the delay model; by default nldm (Liberty's NLDM tables) if the gates come from a design, "
     "and otherwise elmore"},
    {"-slew", &nonnegative_type, offsetof(Analysis, slew), "ps", NULL,
     "the clock's ramp time, 0 to 100 %, for the transient model and for self-heating (default "
     "20). Under nldm it is also the slew at the root of a built tree, as the library measures "
     "slew (default 100)"},
    {"-timer", &timer_type, offsetof(Analysis, release), NULL, "opensta3",
     "the OpenSTA release whose effective capacitance (Ceff) nldm follows: 3.1.0 or 2.0.17"},
    OPTION_GROUP(activity_options, 0),
    {NULL},
};

static bool parse_goal_scenarios(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    BalanceGoal *goal = field;
    return parse_any_scenarios(call, value, &goal->scenarios, &goal->envelopes);
}

static void release_goal_scenarios(void *field)
{
    BalanceGoal *goal = field;
    scenarios_free(&goal->scenarios);
    envelopes_release(&goal->envelopes);
}

/* Its field is the whole goal, of which it sets two members. */
static const OptionType goal_scenarios_type = {"{TEMP ...}", parse_goal_scenarios, NULL,
                                               release_goal_scenarios};

const Option goal_options[] = {
    {"-scenarios", &goal_scenarios_type, 0, NULL, NULL,
     "the temperatures, maps or envelopes over which the worst skew is minimized"},
    {"-wire_budget", &nonnegative_type, offsetof(BalanceGoal, wire_budget), "FRACTION", NULL,
     "the extra wire allowed, as a fraction of the heat-blind tree's; by default 0.01 for several "
     "scenarios or an envelope, and unlimited for one scenario"},
    {"-effort", &effort_type, offsetof(BalanceGoal, effort), NULL, "normal",
     "the search effort; high searches longer for a better tree"},
    OPTION_GROUP(analysis_options, offsetof(BalanceGoal, analysis)),
    {NULL},
};

const Option work_options[] = {
    PROGRESS_OPTION,
    {"-threads", &index_type, offsetof(WorkOptions, threads), NULL, "0",
     "the number of threads, or 0 for one per processor; results do not depend on it"},
    {NULL},
};

Work work_from(Call *call, WorkOptions *options)
{
    call->work.threads = options->threads;
    return call->work;
}
