/* clock_tree synthesize. */
#include "base/memory.h"
#include "synthesis/synthesis.h"
#include "tcl/trees/buffer_values.h"
#include "tcl/trees/tree_commands.h"

static bool parse_sink(Call *call, Tcl_Obj *value, SinkSet *sinks)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count < 4 || words.count > 5) {
        return fail_expected(call, "a sink {NAME X Y fF ?ps?}", value);
    }
    const char *name = Tcl_GetString(words.items[0]);
    Sink sink = {0};
    if (!parse_as(call, &coordinate_type, words.items[1], &sink.at.x) ||
        !parse_as(call, &coordinate_type, words.items[2], &sink.at.y) ||
        !parse_as(call, &nonnegative_type, words.items[3], &sink.load) ||
        (words.count == 5 && !parse_as(call, &number_type, words.items[4], &sink.delay))) {
        return fail_within(&call->error, "sink \"%.200s\"", name);
    }
    return sinks_add(sinks, name, sink, &call->error);
}

/* The extremes speak for all the sinks, so that one slip is one doubt. */
static bool check_sinks(Call *call, const SinkSet *sinks)
{
    double lightest = INFINITY, heaviest = 0, delay = 0;
    for (size_t i = 0; i < sinks->count; i++) {
        const Sink *sink = &sinks->items[i];
        lightest = sink->load > 0 ? smaller(lightest, sink->load) : lightest;
        heaviest = larger(heaviest, sink->load);
        delay = larger(delay, fabs(sink->delay));
    }
    return check_quantity(call, &load_quantity, "load",
                          lightest < load_quantity.usual.low ? lightest : heaviest) &&
           check_quantity(call, &delay_quantity, "delay", delay) &&
           check_extent(call, &extent_quantity, "the box around them", sinks_bounds(sinks));
}

static bool parse_sinks(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    Words words;
    if (!parse_words(call, value, &words) || words.count == 0) {
        return fail_expected(call, "a list of one sink or more", value);
    }
    SinkSet *sinks = *(SinkSet **)field = sinks_create(&call->error);
    if (!sinks) {
        return false;
    }
    /* A limit's handler may turn `value` into something else; a copy keeps the words alive. */
    Tcl_Obj *copy = Tcl_NewListObj((Tcl_Size)words.count, words.items);
    bool ok = parse_words(call, copy, &words);
    for (size_t i = 0; ok && i < words.count; i++) {
        ok = work_check_at(&call->work, i, &call->error) && parse_sink(call, words.items[i], sinks);
    }
    discard(copy);
    names_drop_index(&sinks->names);
    return ok && check_sinks(call, sinks);
}

static void release_sinks(void *field)
{
    sinks_release(*(SinkSet **)field);
}

static const OptionType sinks_type = {"{{NAME X Y fF ?ps?} ...}", parse_sinks, NULL, release_sinks};

/* A box, or the corners of a polygon. The field is the whole plan. */
static bool parse_die(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    SynthesisPlan *plan = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count <= 4) {
        return parse_as(call, &box_type, value, &plan->die);
    }
    PointList corners = {0};
    bool ok = parse_as(call, &path_type, value, &corners);
    const Path outline = {corners.items, corners.count};
    ok = ok && keepouts_set_outline(&plan->keepouts, outline, &call->error);
    plan->die = path_bounds(outline);
    free(corners.items);
    return ok;
}

static void clear_die(void *field)
{
    ((SynthesisPlan *)field)->die.x0 = NAN;
}

static const OptionType die_type = {"BOX|{X Y X Y ...}", parse_die, clear_die};

static bool parse_blockages(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    Words words;
    if (!parse_words(call, value, &words)) {
        return fail_expected(call, "a list of boxes", value);
    }
    for (size_t i = 0; i < words.count; i++) {
        Box box;
        if (!parse_as(call, &box_type, words.items[i], &box) ||
            !keepouts_add_blockage(field, box, &call->error)) {
            return false;
        }
    }
    return true;
}

/* This frees the outline of -die too. */
static void release_keepouts(void *field)
{
    keepouts_free(field);
}

static const OptionType blockages_type = {"{BOX ...}", parse_blockages, NULL, release_keepouts};

typedef struct {
    SynthesisPlan plan;
    WorkOptions work;
    Tcl_Obj *report; /* a variable's name, or NULL */
} SynthesisQuery;

static const Option synthesize_options[] = {
    {"-sinks", &sinks_type, offsetof(SynthesisQuery, plan.sinks), NULL, REQUIRED,
     "the pins to reach; ps is a pin's own insertion delay, as a macro has, by which the clock "
     "must reach it earlier"},
    {"-layer", &layer_type, offsetof(SynthesisQuery, plan.layer), NULL, REQUIRED,
     "the layer of every wire"},
    {"-source", &point_type, offsetof(SynthesisQuery, plan.source), NULL, NULL,
     "the position of the driver; by default the first tap"},
    {"-driver", &nonnegative_type, offsetof(SynthesisQuery, plan.driver), "ohm", "0",
     "the output resistance of the driver"},
    {"-die", &die_type, offsetof(SynthesisQuery, plan), NULL, NULL,
     "the box or rectilinear outline that wires and buffers must stay in; by default the maps' "
     "box, or else the bounding box of the pins"},
    {"-blockages", &blockages_type, offsetof(SynthesisQuery, plan.keepouts), NULL, NULL,
     "boxes in which no buffer may stand, now or after balancing; wires may cross them"},
    {"-max_skew", &nonnegative_type, offsetof(SynthesisQuery, plan.max_skew), "ps", NULL,
     "a skew bound, which is spent on saving wire; it holds in every scenario under -model, or the "
     "command fails"},
    OPTION_GROUP(buffering_options, offsetof(SynthesisQuery, plan.buffering)),
    OPTION_GROUP(goal_options, offsetof(SynthesisQuery, plan.goal)),
    {"-report", &value_type, offsetof(SynthesisQuery, report), "VARIABLE", NULL,
     "a variable to set to the dict that clock_balance returns, with any warnings; its before is "
     "the heat-blind tree's skew"},
    OPTION_GROUP(work_options, offsetof(SynthesisQuery, work)),
    {NULL},
};

/* A trace on the variable may run any script, so the tree is not yet an object. */
static bool set_report(Call *call, Tcl_Obj *variable, const Tree *tree, const BalanceReport *report)
{
    if (!call_return_dict(call, new_balance_report(call, tree, report))) {
        return false;
    }
    return Tcl_ObjSetVar2(call->interp, variable, NULL, call->result, TCL_LEAVE_ERR_MSG) ||
           fail(&call->error, ERROR_VALUE, "-report: %.300s", Tcl_GetStringResult(call->interp));
}

static bool run_synthesize(Call *call, void *arguments)
{
    SynthesisQuery *query = arguments;
    const Work work = work_from(call, &query->work);
    BalanceReport report;
    Tree *tree = tree_synthesize(&query->plan, &work, query->report ? &report : NULL,
                                 &call->warnings, &call->error);
    if (tree && query->report && !set_report(call, query->report, tree, &report)) {
        tree_release(tree);
        return false;
    }
    return call_return_object(call, &tree_class, tree);
}

const Command synthesize_subcommand = {
    .name = "synthesize",
    .summary = "Clock tree synthesis (CTS) for a list of sinks: builds a short tree with the least "
               "worst skew over the scenarios. For a placed design, use clock_eco synthesize.",
    .options = synthesize_options,
    .size = sizeof(SynthesisQuery),
    .run = run_synthesize,
    .returns = "a tree",
};
