/* wire_limits and wire_lifetime. */
#include <stdlib.h>

#include "tcl/wire/wire_commands.h"
#include "timing/tree_lifetime.h"

const Option rule_options[] = {
    {"-j0", &positive_type, offsetof(MigrationRule, j0), "MA/cm^2", NULL,
     "the design rule's average current density; by default the layer's j_avg_limit"},
    {"-j0_temperature", &celsius_type, offsetof(MigrationRule, temperature), "C", NULL,
     "the temperature at which that rule holds; a rule needs one"},
    {"-activation", &positive_type, offsetof(MigrationRule, activation), "eV", "0.7",
     "the activation energy of electromigration"},
    {"-exponent", &positive_type, offsetof(MigrationRule, exponent), NULL, "2",
     "Black's exponent of the current density"},
    {NULL},
};

typedef struct {
    Layer layer;
    double duty, die;
    MigrationRule rule;
} LimitsQuery;

static const Option limits_options[] = {
    {"LAYER", &layer_type, offsetof(LimitsQuery, layer), NULL, REQUIRED,
     "the layer of a long line"},
    {"-duty", &fraction_type, offsetof(LimitsQuery, duty), NULL, REQUIRED,
     "the duty factor, (j_avg / j_rms)^2: 1 for a supply, about 0.12 for a well-buffered signal"},
    {"-temperature", &celsius_type, offsetof(LimitsQuery, die), "C", REQUIRED,
     "the die's temperature"},
    OPTION_GROUP(rule_options, offsetof(LimitsQuery, rule)),
    {NULL},
};

static bool run_limits(Call *call, void *arguments)
{
    LimitsQuery *query = arguments;
    const Layer *layer = &query->layer;
    CurrentLimits limits;
    if (!check_duty(query->duty, &call->error) ||
        !rule_complete(&query->rule, layer, &call->error) ||
        !current_limits(layer, &query->rule, query->duty, query->die, &limits, &call->error)) {
        return false;
    }
    temperature_warn(&(Temperature){TEMPERATURE_UNIFORM, query->die}, &call->warnings);
    layer_warn_cooling(layer, &call->warnings);
    if (limits.j_rms > layer->j_rms_limit) {
        warn(&call->warnings, "the layer's own j_rms_limit of %g MA/cm^2 is lower",
             layer->j_rms_limit);
    }
    const double per_milliampere = current_density(layer, 1);
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "temperature", limits.temperature);
    dict_put_number(call, dict, "j_avg", limits.j_avg);
    dict_put_number(call, dict, "j_rms", limits.j_rms);
    dict_put_number(call, dict, "j_peak", limits.j_peak);
    dict_put_number(call, dict, "i_avg", limits.j_avg / per_milliampere);
    dict_put_number(call, dict, "i_rms", limits.j_rms / per_milliampere);
    dict_put_number(call, dict, "i_peak", limits.j_peak / per_milliampere);
    return call_return_dict(call, dict);
}

static const ResultKey limits_keys[] = {
    {"temperature", "C", "the metal's temperature at the limit"},
    {"j_avg", "MA/cm^2", "the greatest average current density"},
    {"j_rms", "MA/cm^2", "the greatest RMS current density"},
    {"j_peak", "MA/cm^2", "the greatest current density of a rectangular pulse"},
    {"i_avg", "mA", "j_avg as a current in this layer"},
    {"i_rms", "mA", "j_rms as a current in this layer"},
    {"i_peak", "mA", "j_peak as a current in this layer"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command wire_limits_command = {
    .name = "wire_limits",
    .summary = "Gives the currents that meet an electromigration (EM) rule at the temperature to "
               "which they heat the wire.",
    .options = limits_options,
    .size = sizeof(LimitsQuery),
    .run = run_limits,
    .returns = "a dict",
    .keys = limits_keys,
};

static bool parse_wires(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    const char *name = Tcl_GetString(value);
    return parse_as(call, &tree_type, value, field) ||
           parse_as(call, &segment_type, value, field) ||
           fail(&call->error, ERROR_OBJECT, "\"%.100s\" is not a segment or a tree%s", name,
                Tcl_FindCommand(call->interp, name, NULL, 0)
                    ? ""
                    : ": it was destroyed, or never existed");
}

static const OptionType wires_type = {"SEGMENT|TREE", parse_wires, NULL, release_object};

typedef struct {
    SegmentQuery on; /* whose object may be a tree */
    MigrationRule rule;
    double years, duty;
    Analysis analysis;
    int count;
} LifetimeQuery;

static const Option lifetime_options[] = {
    {"WIRES", &wires_type, offsetof(LifetimeQuery, on.object), NULL, REQUIRED,
     "a segment with a -current, or a tree"},
    {"-temperature", &temperature_type, offsetof(LifetimeQuery, on.temperature), NULL, NULL,
     "the die's temperature, in place of a segment's own"},
    OPTION_GROUP(rule_options, offsetof(LifetimeQuery, rule)),
    {"-j0_lifetime", &positive_type, offsetof(LifetimeQuery, years), "years", "10",
     "the lifetime that the rule gives, which a wire must reach to pass"},
    {"-duty", &fraction_type, offsetof(LifetimeQuery, duty), NULL, NULL,
     "a segment: the duty factor of its current, (j_avg / j_rms)^2; by default 1"},
    {"-frequency", &positive_type, offsetof(LifetimeQuery, analysis.activity.frequency), "MHz",
     NULL, "a tree: the clock frequency"},
    {"-vdd", &positive_type, offsetof(LifetimeQuery, analysis.activity.vdd), "V", NULL,
     "a tree: the clock's voltage swing"},
    {"-slew", &nonnegative_type, offsetof(LifetimeQuery, analysis.slew), "ps", "20",
     "a tree: the ramp time behind each driver, 0 to 100 %"},
    {"-count", &index_type, offsetof(LifetimeQuery, count), NULL, NULL,
     "a tree: the number of wires to list, the worst first"},
    PROGRESS_OPTION,
    {NULL},
};

static Tcl_Obj *new_lifetime(Call *call, const Lifetime *lifetime, double years)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "lifetime", years * lifetime->relative);
    dict_put(dict, "passes", Tcl_NewBooleanObj(lifetime->passes));
    dict_put_number(call, dict, "least_width", lifetime->width);
    dict_put_number(call, dict, "peak_temperature", lifetime->temperature);
    dict_put_number(call, dict, "position", lifetime->position);
    dict_put_number(call, dict, "j_avg", lifetime->j_avg);
    dict_put_number(call, dict, "j_rms", lifetime->j_rms);
    return dict;
}

static bool run_on_segment(Call *call, LifetimeQuery *query)
{
    const Segment *segment = &((const SegmentObject *)query->on.object->data)->segment;
    const Activity activity = query->analysis.activity;
    if (given(activity.frequency) || given(activity.vdd) || query->count != NONE) {
        return fail(&call->error, ERROR_USAGE,
                    "-frequency, -vdd and -count are for a tree; a segment has its -current");
    }
    Lifetime lifetime;
    return check_duty(query->duty, &call->error) &&
           rule_complete(&query->rule, &segment->layer, &call->error) &&
           segment_lifetime(segment, query_die(&query->on), given_or(query->duty, 1), &query->rule,
                            &lifetime, &call->warnings, &call->error) &&
           call_return_dict(call, new_lifetime(call, &lifetime, query->years));
}

static Tcl_Obj *new_wire(Call *call, const Tree *tree, const WireLifetime *entry, double years)
{
    Tcl_Obj *dict = new_lifetime(call, &entry->lifetime, years);
    const Path path = tree_path(tree, entry->wire);
    dict_put(dict, "wire", new_count(entry->wire));
    dict_put(dict, "point", new_point(call, path_point(path, entry->lifetime.position)));
    return dict;
}

static bool return_lifetimes(Call *call, const LifetimeQuery *query, const Tree *tree,
                             const TreeLifetimes *lifetimes)
{
    Tcl_Obj *dict = new_wire(call, tree, &lifetimes->wires[0], query->years), *wires = new_list();
    size_t failing = 0;
    for (size_t i = 0; i < lifetimes->count; i++) {
        if (!work_check_at(&call->work, i, &call->error)) {
            discard(dict);
            discard(wires);
            return false;
        }
        failing += !lifetimes->wires[i].lifetime.passes;
        if (query->count == NONE || i < (size_t)query->count) {
            list_append(wires, new_wire(call, tree, &lifetimes->wires[i], query->years));
        }
    }
    dict_put(dict, "passes", Tcl_NewBooleanObj(failing == 0));
    dict_put(dict, "failing", new_count(failing));
    dict_put_number(call, dict, "heat_generated", lifetimes->generated);
    dict_put_number(call, dict, "heat_to_die", lifetimes->to_die);
    dict_put(dict, "wires", wires);
    return call_return_dict(call, dict);
}

static bool run_on_tree(Call *call, const LifetimeQuery *query)
{
    const Activity activity = query->analysis.activity;
    if (!given(activity.frequency) || !given(activity.vdd) || given(query->duty)) {
        return fail(
            &call->error, ERROR_USAGE,
            "a tree needs -frequency and -vdd, from which its currents and their -duty follow");
    }
    const Tree *tree = query->on.object->data;
    Analysis analysis = query->analysis;
    analysis.progress = call_stage(call, "lifetimes");
    TreeLifetimes lifetimes;
    const bool ok = tree_lifetimes(tree, &query->on.temperature, &analysis, &query->rule,
                                   &lifetimes, &call->warnings, &call->error) &&
                    return_lifetimes(call, query, tree, &lifetimes);
    free(lifetimes.wires);
    return ok;
}

static bool run_lifetime(Call *call, void *arguments)
{
    LifetimeQuery *query = arguments;
    const bool is_tree = query->on.object->class == &tree_class;
    if ((is_tree ? &query->on.temperature : query_die(&query->on))->kind == TEMPERATURE_REFERENCE) {
        warn(&call->warnings, "with no -temperature the die is at the layer's tref, and lifetime "
                              "falls steeply with heat");
    }
    return is_tree ? run_on_tree(call, query) : run_on_segment(call, query);
}

static const ResultKey lifetime_keys[] = {
    {"lifetime", "years", "the lifetime of the segment, or of a tree's worst wire"},
    {"passes", NULL, "whether every wire meets the rule, and any j_rms_limit of its layer"},
    {"least_width", "um", "the least width at which that wire would pass with the same current"},
    {"peak_temperature", "C", "the temperature of that wire's hottest point"},
    {"position", "um", "the distance of that point from the wire's start"},
    {"j_avg", "MA/cm^2", "the mean of |j| in that wire: a clock is given no credit for reversing"},
    {"j_rms", "MA/cm^2", "the RMS current density in that wire"},
    {"wire", NULL, "a tree: the id of the worst wire"},
    {"point", "um", "a tree: the place of that wire's hottest point"},
    {"failing", NULL, "a tree: the number of wires that do not pass"},
    {"heat_generated", "W", "a tree: the heat made in all its wires"},
    {"heat_to_die", "W", "a tree: the heat that leaves its wires for the die"},
    {"wires", NULL,
     "a tree: a dict for each wire that has a length, the worst first, with the keys from lifetime "
     "to point"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command wire_lifetime_command = {
    .name = "wire_lifetime",
    .summary = "Gives the electromigration (EM) lifetime of a segment, or of each wire of a tree.",
    .options = lifetime_options,
    .size = sizeof(LifetimeQuery),
    .run = run_lifetime,
    .returns = "a dict",
    .keys = lifetime_keys,
};
