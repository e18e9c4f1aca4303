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
     "clock frequency; with -vdd, the wires heat themselves"},
    {"-vdd", &positive_type, offsetof(Analysis, activity.vdd), "V", NULL, "swing of the clock"},
    {NULL},
};

const Option wire_analysis_options[] = {
    {"-model", &wire_model_type, offsetof(Analysis, model), NULL, "elmore", "delay model"},
    {"-slew", &nonnegative_type, offsetof(Analysis, slew), "ps", "20",
     "the clock's ramp, 0 to 100 %, for the transient model and for self-heating"},
    OPTION_GROUP(activity_options, 0),
    {NULL},
};

const Option analysis_options[] = {
    {"-model", &model_type, offsetof(Analysis, model), NULL, NULL,
     "delay model; by default nldm if the gates come from a design, and else elmore"},
    {"-slew", &nonnegative_type, offsetof(Analysis, slew), "ps", NULL,
     "the clock's ramp, 0 to 100 %, for the transient model and for self-heating (20). Under nldm "
     "it is also the slew at the root of a built tree, as the library measures it (100)"},
    {"-timer", &timer_type, offsetof(Analysis, release), NULL, "opensta3",
     "whose effective capacitance nldm follows: today's OpenSTA, or its release 2.0.17"},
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
     "numbers, maps or envelopes over which the worst skew is made least"},
    {"-wire_budget", &nonnegative_type, offsetof(BalanceGoal, wire_budget), "FRACTION", NULL,
     "extra wire allowed, as a fraction of the heat-blind tree's: 0.01 for several scenarios or an "
     "envelope, and "
     "what zero skew takes for one"},
    {"-effort", &effort_type, offsetof(BalanceGoal, effort), NULL, "normal",
     "high searches longer for a better tree"},
    OPTION_GROUP(analysis_options, offsetof(BalanceGoal, analysis)),
    {NULL},
};

const Option work_options[] = {
    PROGRESS_OPTION,
    {"-threads", &index_type, offsetof(WorkOptions, threads), NULL, "0",
     "threads to use, 0 for one a processor; results do not depend on it"},
    {NULL},
};

Work work_from(Call *call, WorkOptions *options)
{
    call->work.threads = options->threads;
    return call->work;
}
