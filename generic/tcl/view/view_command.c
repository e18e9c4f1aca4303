/* clock_view, which checks its options and hands over to library/view. */
#include "tcl/binding/library.h"
#include "tcl/commands.h"
#include "tcl/design/design_commands.h"
#include "tcl/physical_values.h"
#include "timing/tree_timing.h"

typedef struct {
    Object *subject; /* a tree or a design */
    Tcl_Obj *net, *eco;
    AnyScenarios scenarios;
    Tcl_Obj *names;
    Analysis analysis;
    double wire_budget;
    Tcl_Obj *window, *title;
} ViewQuery;

static bool parse_subject(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    const bool is_design = object_lookup(call->interp, &design_class, value) != NULL;
    return parse_as(call, is_design ? &design_type : &tree_type, value, field);
}

static const OptionType subject_type = {"TREE", parse_subject, NULL, release_object};

static bool shows_design(const ViewQuery *query)
{
    return query->subject->class == &design_class;
}

static const Option view_options[] = {
    {"TREE", &subject_type, offsetof(ViewQuery, subject), NULL, REQUIRED,
     "the tree to show, or a design with -net; the viewer changes neither"},
    {"-net", &value_type, offsetof(ViewQuery, net), "NAME", NULL,
     "the net or port where a design's clock starts"},
    {"-eco", &value_type, offsetof(ViewQuery, eco), "{OPTION VALUE ...}", NULL,
     "options of clock_eco, such as -buffers, for a design's repair and CTS; -edge and -ignore "
     "also apply to the tree on show"},
    {"-scenarios", &any_scenarios_type, offsetof(ViewQuery, scenarios), NULL, NULL,
     "the temperatures, maps or envelopes to switch between and to balance over"},
    {"-names", &value_type, offsetof(ViewQuery, names), "{NAME ...}", NULL,
     "a name for each scenario"},
    OPTION_GROUP(analysis_options, offsetof(ViewQuery, analysis)),
    {"-wire_budget", &nonnegative_type, offsetof(ViewQuery, wire_budget), "FRACTION", NULL,
     "the extra wire allowed in balancing, as in clock_balance"},
    {"-window", &value_type, offsetof(ViewQuery, window), "PATH", NULL,
     "the name of a widget to make, for pack or grid, in place of a new toplevel"},
    {"-title", &value_type, offsetof(ViewQuery, title), "TEXT", "thermoclock",
     "the title of the toplevel"},
    {NULL},
};

/* The viewer gets maps of its own, so that the caller may destroy theirs. */
static Tcl_Obj *new_temperature(Call *call, AnyTemperature any)
{
    return any.envelope    ? object_create(call, &envelope_class, envelope_retain(any.envelope))
           : any.plain.map ? object_create(call, &map_class, map_retain(any.plain.map))
                           : new_number(call, any.plain.uniform);
}

static bool check_subject(Call *call, const ViewQuery *query)
{
    Words eco = {0};
    if (!shows_design(query)) {
        return (!query->net && !query->eco) ||
               fail(&call->error, ERROR_USAGE, "-net and -eco are for a design, not a tree");
    }
    if (query->eco && (!parse_words(call, query->eco, &eco) || eco.count % 2 != 0)) {
        return fail(&call->error, ERROR_VALUE, "-eco needs a list of options and their values");
    }
    return query->net || fail(&call->error, ERROR_USAGE, "a design needs -net, to name its clock");
}

/* A design's tree is checked once the viewer has extracted it. */
static bool check_scenarios(Call *call, const ViewQuery *query)
{
    Words names = {0};
    if (query->names && (!parse_words(call, query->names, &names) ||
                         names.count != any_scenario_count(&query->scenarios))) {
        return fail(&call->error, ERROR_USAGE, "-names needs a list of %zu, one a scenario",
                    any_scenario_count(&query->scenarios));
    }
    for (size_t i = 0; !shows_design(query) && i < any_scenario_count(&query->scenarios); i++) {
        const AnyTemperature any = any_scenario(&query->scenarios, i);
        const Temperature plain =
            any.envelope ? (Temperature){TEMPERATURE_MAP, .map = any.envelope->centre} : any.plain;
        if (!tree_check_temperature(query->subject->data, &plain, &call->error)) {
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
    const DelayModel model =
        shows_design(query) ? MODEL_NLDM : analysis_model(&query->analysis, query->subject->data);
    dict_put(analysis, "-model", new_text(model_names[model]));
    dict_put(analysis, "-timer", new_text(timers[query->analysis.release]));
    put_given(call, analysis, "-slew", query->analysis.slew);
    put_given(call, analysis, "-frequency", query->analysis.activity.frequency);
    put_given(call, analysis, "-vdd", query->analysis.activity.vdd);
    put_given(call, goal, "-wire_budget", query->wire_budget);
    dict_put(settings, "analysis", analysis);
    dict_put(settings, "goal", goal);
    if (shows_design(query)) {
        dict_put(settings, "net", query->net);
        dict_put(settings, "eco", query->eco ? query->eco : new_list());
    }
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

/* Appends a tree or a design, and a list of scenarios, which the viewer is to own. */
static bool append_subjects(Call *call, const ViewQuery *query, Tcl_Obj *command)
{
    const ObjectClass *class = query->subject->class;
    void *data = query->subject->data;
    Tcl_Obj *subject = shows_design(query) ? object_create(call, class, design_share(data))
                                           : object_create(call, class, tree_retain(data));
    if (!subject) {
        return false;
    }
    Tcl_Obj *scenarios = new_list();
    list_append(command, subject);
    list_append(command, scenarios);
    for (size_t i = 0; i < any_scenario_count(&query->scenarios); i++) {
        Tcl_Obj *scenario = new_temperature(call, any_scenario(&query->scenarios, i));
        if (!scenario) {
            Words made = {0};
            for (parse_words(call, scenarios, &made); made.count > 0; made.count--) {
                destroy_named(call, &map_class, made.items[made.count - 1]);
                destroy_named(call, &envelope_class, made.items[made.count - 1]);
            }
            destroy_named(call, class, subject);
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
    if (!check_subject(call, query) || !check_scenarios(call, query) ||
        !library_require(call, "view/open")) {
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
    .summary = "Shows a tree or a design's clock over its temperature map, to explore, balance or "
               "repair. Loads Tk on first use.",
    .options = view_options,
    .size = sizeof(ViewQuery),
    .run = run_view,
    .returns = "the viewer's window, which is also its command",
};
