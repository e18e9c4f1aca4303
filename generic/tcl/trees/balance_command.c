/* clock_balance. */
#include "tcl/trees/tree_commands.h"

typedef struct {
    Object *tree;
    BalanceGoal goal;
    WorkOptions work;
} BalanceQuery;

static const Option balance_options[] = {
    {"TREE", &tree_type, offsetof(BalanceQuery, tree), NULL, REQUIRED, "the tree to change"},
    OPTION_GROUP(goal_options, offsetof(BalanceQuery, goal)),
    OPTION_GROUP(work_options, offsetof(BalanceQuery, work)),
    {NULL},
};

Tcl_Obj *new_balance_report(Call *call, const Tree *tree, const BalanceReport *report)
{
    const Score *before = &report->before, *after = &report->after;
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "before", before->worst);
    dict_put_number(call, dict, "after", after->worst);
    dict_put_number(call, dict, "taps_only", report->taps_only);
    dict_put(dict, "skews_before", new_numbers(call, before->skews, before->count));
    dict_put(dict, "skews_after", new_numbers(call, after->skews, after->count));
    dict_put(dict, "latencies", new_numbers(call, after->latencies, after->count));
    dict_put_number(call, dict, "wirelength", tree->length);
    dict_put_number(call, dict, "extra_wire",
                    tree->blind_length > 0 ? tree->length / tree->blind_length - 1 : 0);
    return dict;
}

static bool run_balance(Call *call, void *arguments)
{
    BalanceQuery *query = arguments;
    const Work work = work_from(call, &query->work);
    BalanceReport report;
    Tree *tree = query->tree->data;
    Tree *balanced =
        tree_balance(tree, &query->goal, &work, &report, &call->warnings, &call->error);
    const bool undisturbed = query->tree->token && query->tree->data == tree;
    if (!balanced) {
        return false;
    }
    call_return_dict(call, new_balance_report(call, balanced, &report));
    if (!undisturbed || call->not_finite) {
        tree_release(balanced);
        return undisturbed || fail(&call->error, ERROR_OBJECT,
                                   "the -progress callback changed or destroyed the tree");
    }
    return object_replace(query->tree, balanced, &call->error);
}

static const ResultKey balance_keys[] = {
    {"before", "ps", "the worst skew over the scenarios, before balancing"},
    {"after", "ps", "the worst skew over the scenarios, after balancing"},
    {"taps_only", "ps",
     "the least worst skew that moving taps alone could reach, whatever the budget"},
    {"skews_before", "ps", "the skew in each scenario, before balancing"},
    {"skews_after", "ps", "the skew in each scenario, after balancing"},
    {"latencies", "ps", "the latency (insertion delay) in each scenario, after balancing"},
    {"wirelength", "um", "the total wire length, with every jog and detour"},
    {"extra_wire", NULL, "the wire added to the heat-blind tree, as a fraction of that tree's"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command clock_balance_command = {
    .name = "clock_balance",
    .summary = "Changes a built tree to minimize its worst skew over the scenarios. Sinks stay "
               "where they are; taps move and, for several scenarios, so do routes and buffers.",
    .options = balance_options,
    .size = sizeof(BalanceQuery),
    .run = run_balance,
    .returns = "a dict",
    .keys = balance_keys,
};
