/* wire_repeaters. */
#include <string.h>

#include "tcl/wire/planning_commands.h"
#include "tcl/wire/wire_commands.h"
#include "wire/repeaters.h"

/* A segment, or with no object the layer of an endless line. */
typedef struct {
    Object *object;
    Layer layer;
} LineChoice;

static bool parse_line(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    LineChoice *line = field;
    line->layer = layer_blank();
    const bool is_object = object_lookup(call->interp, &segment_class, value) ||
                           strncmp(Tcl_GetString(value), "::", 2) == 0;
    return is_object ? parse_as(call, &segment_type, value, &line->object)
                     : parse_as(call, &layer_type, value, &line->layer);
}

static const OptionType line_type = {"LAYER|SEGMENT", parse_line, NULL, release_object};

typedef struct {
    LineChoice line;
    Temperature temperature;
    Inverter unit;
    double size;
    int count;
    Activity activity;
    double duty;
    MigrationRule rule;
} RepeaterQuery;

static const Option repeater_options[] = {
    {"LINE", &line_type, offsetof(RepeaterQuery, line), NULL, REQUIRED,
     "a layer for the closed form, or a segment to place repeaters on as well"},
    {"-r0", &positive_type, offsetof(RepeaterQuery, unit.r0), "ohm", REQUIRED,
     "the output resistance of the unit inverter"},
    {"-c0", &positive_type, offsetof(RepeaterQuery, unit.c0), "fF", REQUIRED,
     "the input capacitance of the unit inverter"},
    {"-cp", &nonnegative_type, offsetof(RepeaterQuery, unit.cp), "fF", REQUIRED,
     "the output capacitance of the unit inverter"},
    {"-gate_tc", &number_type, offsetof(RepeaterQuery, unit.tc), "1/C", "0",
     "the temperature coefficient of -r0, from -gate_tref; either sign"},
    {"-gate_tref", &celsius_type, offsetof(RepeaterQuery, unit.tref), "C", "25",
     "the temperature at which -r0 holds"},
    {"-temperature", &temperature_type, offsetof(RepeaterQuery, temperature), NULL, NULL,
     "the die's temperature: a number for a layer; for a segment, in place of its own"},
    {"-size", &positive_type, offsetof(RepeaterQuery, size), NULL, NULL,
     "the size of a repeater in unit inverters, in place of the best"},
    {"-count", &count_type, offsetof(RepeaterQuery, count), NULL, NULL,
     "the number of repeaters on the segment, in place of the best"},
    {"-frequency", &positive_type, offsetof(RepeaterQuery, activity.frequency), "MHz", NULL,
     "the signal's frequency; with -vdd, a stage's current is found"},
    {"-vdd", &positive_type, offsetof(RepeaterQuery, activity.vdd), "V", NULL,
     "the signal's voltage swing"},
    {"-duty", &fraction_type, offsetof(RepeaterQuery, duty), NULL, "0.12",
     "the duty factor of a stage's current, (j_avg / j_rms)^2"},
    OPTION_GROUP(rule_options, offsetof(RepeaterQuery, rule)),
    PROGRESS_OPTION,
    {NULL},
};

static const ResultKey repeater_keys[] = {
    {"length", "um", "the length of the best stage in closed form, at the mean temperature"},
    {"size", NULL, "the size of that stage's repeater, in unit inverters"},
    {"stage_delay", "ps", "the delay of that stage"},
    {"count", NULL, "a segment: the number of repeaters placed; the first is at its start"},
    {"positions", "um",
     "a segment: each repeater's distance from the start, for the least delay into one more like "
     "them"},
    {"points", "um", "a segment: each repeater's place on the die, as {x y}"},
    {"placed_size", NULL, "a segment: the size of each placed repeater"},
    {"delay", "ps", "a segment: its whole delay with those repeaters"},
    {"even_delay", "ps", "a segment: its delay with the same repeaters evenly spaced"},
    {"j_avg", "MA/cm^2",
     "with -frequency: the average current density at the start of the worst stage"},
    {"j_rms", "MA/cm^2", "with -frequency: the RMS current density there"},
    {"j_peak", "MA/cm^2", "with -frequency: the peak current density there"},
    {"j_avg_limit", "MA/cm^2",
     "with a rule: the limit that wire_limits gives at the die's temperature there"},
    {"margin", NULL, "j_avg_limit divided by j_avg; below 1, the stage breaks the rule"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

static bool has_rule(const RepeaterQuery *query)
{
    return given(query->rule.j0) || given(query->rule.temperature);
}

static bool check_query(RepeaterQuery *query, const Layer *layer, const Temperature *die,
                        Error *error)
{
    const Activity activity = query->activity;
    const bool driven = given(activity.frequency) || given(activity.vdd) || has_rule(query);
    if (driven && !given(activity.frequency + activity.vdd)) {
        return fail(error, ERROR_USAGE, "a stage's current needs both -frequency and -vdd");
    }
    if (driven && !layer_require(layer, NEED_AREA | (has_rule(query) ? NEED_COOLING : 0),
                                 "a stage's current", error)) {
        return false;
    }
    if (!query->line.object && (query->count != NONE || die->kind > TEMPERATURE_UNIFORM)) {
        return fail(error, ERROR_USAGE, "-count, a profile or a map needs a segment, not a layer");
    }
    const Range celsius = temperature_range(die, query->unit.tref);
    const double worst = query->unit.tc > 0 ? celsius.low : celsius.high;
    if (inverter_resistance(&query->unit, worst) <= 0) {
        return fail(error, ERROR_VALUE, "-gate_tc %g leaves the inverter no resistance at %g C",
                    query->unit.tc, worst);
    }
    return check_duty(query->duty, error) &&
           (!has_rule(query) || rule_complete(&query->rule, layer, error));
}

static void put_repeaters(Call *call, Tcl_Obj *dict, const Segment *segment,
                          const Repeaters *placed)
{
    Tcl_Obj *points = new_list();
    for (size_t i = 0; i < placed->count; i++) {
        list_append(points, new_point(call, segment_point(segment, placed->positions[i])));
    }
    dict_put(dict, "count", new_count(placed->count));
    dict_put(dict, "positions", new_numbers(call, placed->positions, placed->count));
    dict_put(dict, "points", points);
    dict_put_number(call, dict, "placed_size", placed->size);
    dict_put_number(call, dict, "delay", placed->delay);
    dict_put_number(call, dict, "even_delay", placed->even_delay);
}

static void put_stress(Call *call, Tcl_Obj *dict, StageStress stress, double duty)
{
    dict_put_number(call, dict, "j_avg", stress.j_avg);
    dict_put_number(call, dict, "j_rms", stress.j_avg / sqrt(duty));
    dict_put_number(call, dict, "j_peak", stress.j_avg / duty);
    if (given(stress.limit)) {
        dict_put_number(call, dict, "j_avg_limit", stress.limit);
        dict_put_number(call, dict, "margin", stress.limit / stress.j_avg);
    }
}

static bool plan_repeaters(Call *call, const RepeaterQuery *query, const SettledSegment *line)
{
    const RepeaterStage stage = mean_stage(line, &query->unit, query->size);
    const Signal signal = {query->activity.frequency, query->activity.vdd, query->duty,
                           has_rule(query) ? &query->rule : NULL};
    Repeaters placed = {1, {0, stage.length}, stage.size};
    StageStress stress = {0};
    if ((query->line.object &&
         !place_repeaters(line, &query->unit, query->count == NONE ? 0 : (size_t)query->count,
                          query->size, &placed, call_stage(call, "placing"), &call->error)) ||
        (given(signal.frequency) &&
         !worst_stress(line, &query->unit, &placed, &signal, &stress, &call->error))) {
        return false;
    }
    if (line->die->kind != TEMPERATURE_REFERENCE && query->unit.tc == 0) {
        warn(&call->warnings, "the repeaters are held at one temperature: give -gate_tc");
    }
    if (signal.rule) {
        layer_warn_cooling(&line->segment->layer, &call->warnings);
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "length", stage.length);
    dict_put_number(call, dict, "size", stage.size);
    dict_put_number(call, dict, "stage_delay", stage.delay);
    if (query->line.object) {
        put_repeaters(call, dict, line->segment, &placed);
    }
    if (given(signal.frequency)) {
        put_stress(call, dict, stress, signal.duty);
    }
    return call_return_dict(call, dict);
}

static bool run_repeaters(Call *call, void *arguments)
{
    RepeaterQuery *query = arguments;
    /* Any length of an endless line is like any other. */
    const Point ends[] = {{0, 0}, {1, 0}};
    const Segment piece = segment_along(&query->line.layer, (Path){ends, 2});
    const SegmentObject *object = query->line.object ? query->line.object->data : NULL;
    const Segment *segment = object ? &object->segment : &piece;
    const Temperature *die = query->temperature.kind == TEMPERATURE_REFERENCE
                                 ? &segment->temperature
                                 : &query->temperature;
    SettledSegment line = {0};
    const bool ok = check_query(query, &segment->layer, die, &call->error) &&
                    segment_settle(segment, die, &line, &call->warnings, &call->error) &&
                    plan_repeaters(call, query, &line);
    settled_free(&line);
    return ok;
}

const Command wire_repeaters_command = {
    .name = "wire_repeaters",
    .summary = "Sizes and places the repeaters that make a line fastest.",
    .options = repeater_options,
    .size = sizeof(RepeaterQuery),
    .run = run_repeaters,
    .returns = "a dict",
    .keys = repeater_keys,
};
