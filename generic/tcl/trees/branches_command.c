/* clock_branches. */
#include "tcl/design/design_commands.h"
#include "timing/branch_ranking.h"

typedef struct {
    Object *tree;
    TimingQuery timing;
    Temperature reference;
    int count;
} BranchQuery;

static const Option branch_options[] = {
    {"TREE", &tree_type, offsetof(BranchQuery, tree), NULL, REQUIRED, "a built or extracted tree"},
    OPTION_GROUP(timing_options, offsetof(BranchQuery, timing)),
    {"-reference", &temperature_type, offsetof(BranchQuery, reference), NULL, NULL,
     "the temperature against which delays are compared; by default each layer and gate is at its "
     "tref"},
    {"-count", &count_type, offsetof(BranchQuery, count), NULL, "20",
     "the number of branch points to list"},
    {NULL},
};

/* The first sink or named gate down a branch, which tells it from its siblings. */
static const char *landmark(const Tree *tree, const SubtreeShift *subtrees, size_t wire)
{
    for (;; wire++) {
        while (subtrees[wire].sinks == 0) {
            wire = (size_t)tree->wires[wire].after;
        }
        if (tree_sink(tree, wire)) {
            return tree_sink_name(tree, wire);
        }
        const int32_t instance = tree_parasitic(tree, wire).instance;
        if (instance != NONE) {
            return tree_label(tree, instance);
        }
    }
}

static Tcl_Obj *new_arms(Call *call, const Tree *tree, const SubtreeShift *subtrees,
                         BranchPoint point)
{
    Tcl_Obj *arms = new_list();
    FOR_CHILDREN (child, tree, point.wire) {
        if (subtrees[child].sinks > 0) {
            Tcl_Obj *arm = Tcl_NewDictObj();
            dict_put(arm, "wire", new_count(child));
            dict_put(arm, "toward", new_text(landmark(tree, subtrees, child)));
            dict_put(arm, "sinks", new_count(subtrees[child].sinks));
            dict_put_number(call, arm, "shift", subtrees[child].shift);
            dict_put_number(call, arm, "delay", subtrees[point.late].shift - subtrees[child].shift);
            list_append(arms, arm);
        }
    }
    return arms;
}

static Tcl_Obj *new_branch(Call *call, const Tree *tree, const SubtreeShift *subtrees,
                           BranchPoint point)
{
    const int32_t net = tree_parasitic(tree, point.early).net;
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put(dict, "wire", new_count(point.wire));
    dict_put(dict, "point", new_point(call, tree_end(tree, point.wire)));
    dict_put(dict, "net", new_text(net == NONE ? "" : names_text(&tree->labels, (size_t)net)));
    dict_put(dict, "sinks", new_count(subtrees[point.wire].sinks));
    dict_put_number(call, dict, "skew", point.skew);
    dict_put(dict, "early", new_text(landmark(tree, subtrees, point.early)));
    dict_put(dict, "late", new_text(landmark(tree, subtrees, point.late)));
    dict_put(dict, "arms", new_arms(call, tree, subtrees, point));
    return dict;
}

static bool return_ranking(Call *call, const Tree *tree, const BranchRanking *ranking, size_t most)
{
    Range shifts = EMPTY_RANGE;
    for (size_t i = 0; i < tree->wire_count; i++) {
        shifts = tree_sink(tree, i) ? range_with(shifts, ranking->subtrees[i].shift) : shifts;
    }
    Tcl_Obj *branches = new_list(), *dict = Tcl_NewDictObj();
    for (size_t i = 0; i < ranking->count && i < most; i++) {
        if (!work_check_at(&call->work, i, &call->error)) {
            discard(branches);
            discard(dict);
            return false;
        }
        list_append(branches, new_branch(call, tree, ranking->subtrees, ranking->points[i]));
    }
    dict_put_number(call, dict, "thermal_skew", range_width(shifts));
    dict_put(dict, "count", new_count(ranking->count));
    dict_put(dict, "branches", branches);
    return call_return_dict(call, dict);
}

static bool run_branches(Call *call, void *arguments)
{
    const BranchQuery *query = arguments;
    const Tree *tree = query->tree->data;
    TimingQuery reference = {query->reference, analysis_idle(query->timing.analysis)};
    if (query->timing.temperature.kind == TEMPERATURE_REFERENCE &&
        !given(query->timing.analysis.activity.frequency)) {
        return fail(&call->error, ERROR_USAGE, "nothing heats the tree: give -temperature");
    }
    reference.analysis.progress = call_stage(call, "reference timing");
    Timing before = {0}, after = {0};
    BranchRanking ranking = {0};
    const bool ok = call_time(call, tree, &query->timing, &after) &&
                    call_time(call, tree, &reference, &before) &&
                    rank_branches(tree, &before, &after, &ranking, &call->error) &&
                    return_ranking(call, tree, &ranking, (size_t)query->count);
    timing_free(&before);
    timing_free(&after);
    ranking_free(&ranking);
    return ok;
}

const Command clock_branches_command = {
    .name = "clock_branches",
    .summary = "Ranks a tree's branch points by the skew that heat causes there.",
    .options = branch_options,
    .size = sizeof(BranchQuery),
    .run = run_branches,
    .returns = "a dict",
    .keys =
        (const ResultKey[]){
            {"thermal_skew", "ps",
             "the skew that heat adds, between the sinks that it delays most and least"},
            {"count", NULL, "the number of branch points in the tree"},
            {"branches", NULL,
             "a dict for each branch point, the worst first: wire (the id of the one that ends "
             "there), point, net, sinks, skew (ps between the mean shifts of its arms), early and "
             "late (the next gate or sink along those arms), and arms. Each arm has wire, toward, "
             "sinks, shift (the mean ps that heat adds to its sinks) and delay (the ps to add to "
             "it to cancel the skew)"},
            {"warnings", NULL, "assumptions that the result rests on"},
            {NULL},
        },
};
