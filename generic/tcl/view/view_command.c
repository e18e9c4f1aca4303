/* clock_view, which checks its options and hands over to library/view. */
#include "tcl/binding/library.h"
#include "tcl/commands.h"
#include "tcl/physical_values.h"
#include "timing/tree_timing.h"

typedef struct {
    Object *tree;
    AnyScenarios scenarios;
    Tcl_Obj *names;
    Analysis analysis;
    double wire_budget;
    Tcl_Obj *window, *title;
} ViewQuery;

static const Option view_options[] = {
    {"TREE", &tree_type, offsetof(ViewQuery, tree), NULL, REQUIRED,
     "the tree to show; the viewer edits a copy"},
    {"-scenarios", &any_scenarios_type, offsetof(ViewQuery, scenarios), NULL, NULL,
     "numbers, maps or envelopes to switch between and to balance over"},
    {"-names", &value_type, offsetof(ViewQuery, names), "{NAME ...}", NULL, "one a scenario"},
    OPTION_GROUP(analysis_options, offsetof(ViewQuery, analysis)),
    {"-wire_budget", &nonnegative_type, offsetof(ViewQuery, wire_budget), "FRACTION", NULL,
     "for balancing, as in clock_balance"},
    {"-window", &value_type, offsetof(ViewQuery, window), "PATH", NULL,
     "makes a widget of this name, to be packed or gridded, in place of a new toplevel"},
    {"-title", &value_type, offsetof(ViewQuery, title), "TEXT", "thermoclock", "of the toplevel"},
    {NULL},
};

/* The viewer gets maps of its own, so that the caller may destroy theirs. */
static Tcl_Obj *new_temperature(Call *call, AnyTemperature any)
{
    return any.envelope    ? object_create(call, &envelope_class, envelope_retain(any.envelope))
           : any.plain.map ? object_create(call, &map_class, map_retain(any.plain.map))
                           : new_number(call, any.plain.uniform);
}

static bool check_scenarios(Call *call, const ViewQuery *query)
{
    Words names = {0};
    if (query->names && (!parse_words(call, query->names, &names) ||
                         names.count != any_scenario_count(&query->scenarios))) {
        return fail(&call->error, ERROR_USAGE, "-names needs a list of %zu, one a scenario",
                    any_scenario_count(&query->scenarios));
    }
    for (size_t i = 0; i < any_scenario_count(&query->scenarios); i++) {
        const AnyTemperature any = any_scenario(&query->scenarios, i);
        const Temperature plain =
            any.envelope ? (Temperature){TEMPERATURE_MAP, .map = any.envelope->centre} : any.plain;
        if (!tree_check_temperature(query->tree->data, &plain, &call->error)) {
            return fail_within(&call->error, "-scenarios");
        }
    }
    return true;
}

static void put_given(Call *call, Tcl_Obj *dict, const char *key, double value)
{
    if (given(value)) {
        dict_put_number(call, dict, key, value);
    }
}

static Tcl_Obj *new_settings(Call *call, const ViewQuery *query)
{
    Tcl_Obj *settings = Tcl_NewDictObj(), *analysis = Tcl_NewDictObj(), *goal = Tcl_NewDictObj();
    const char *const *timers = timer_type.detail;
    dict_put(analysis, "-model",
             new_text(model_names[analysis_model(&query->analysis, query->tree->data)]));
    dict_put(analysis, "-timer", new_text(timers[query->analysis.release]));
    put_given(call, analysis, "-slew", query->analysis.slew);
    put_given(call, analysis, "-frequency", query->analysis.activity.frequency);
    put_given(call, analysis, "-vdd", query->analysis.activity.vdd);
    put_given(call, goal, "-wire_budget", query->wire_budget);
    dict_put(settings, "analysis", analysis);
    dict_put(settings, "goal", goal);
    dict_put(settings, "names", query->names ? query->names : new_list());
    dict_put(settings, "window", query->window ? query->window : new_text(""));
    dict_put(settings, "title", query->title);
    return settings;
}

static void destroy_named(Call *call, const ObjectClass *class, Tcl_Obj *name)
{
    const Object *object = object_lookup(call->interp, class, name);
    if (object) {
        Tcl_DeleteCommandFromToken(call->interp, object->token);
    }
}

/* Appends a tree and a list of scenarios, which the viewer is to own. */
static bool append_subjects(Call *call, const ViewQuery *query, Tcl_Obj *command)
{
    Tcl_Obj *tree = object_create(call, &tree_class, tree_retain(query->tree->data));
    if (!tree) {
        return false;
    }
    Tcl_Obj *scenarios = new_list();
    list_append(command, tree);
    list_append(command, scenarios);
    for (size_t i = 0; i < any_scenario_count(&query->scenarios); i++) {
        Tcl_Obj *scenario = new_temperature(call, any_scenario(&query->scenarios, i));
        if (!scenario) {
            Words made = {0};
            for (parse_words(call, scenarios, &made); made.count > 0; made.count--) {
                destroy_named(call, &map_class, made.items[made.count - 1]);
                destroy_named(call, &envelope_class, made.items[made.count - 1]);
            }
            destroy_named(call, &tree_class, tree);
            return false;
        }
        list_append(scenarios, scenario);
    }
    return true;
}

static bool run_view(Call *call, void *arguments)
{
    const ViewQuery *query = arguments;
    if (Tcl_IsSafe(call->interp)) {
        return fail(&call->error, ERROR_USAGE, "a safe interpreter cannot open the viewer");
    }
    if (!check_scenarios(call, query) || !library_require(call, "view/open")) {
        return false;
    }
    Tcl_Obj *command = new_list();
    list_append(command, new_text("::thermoclock::view::open_viewer"));
    if (!append_subjects(call, query, command)) {
        discard(command);
        return false;
    }
    list_append(command, new_settings(call, query));
    return call_evaluate(call, command);
}

const Command clock_view_command = {
    .name = "clock_view",
    .summary = "Shows a tree over its heat, to explore and to balance. Loads Tk on first use.",
    .options = view_options,
    .size = sizeof(ViewQuery),
    .run = run_view,
    .returns = "the viewer's window, which is also its command",
};
