/* wire_delay and clock_tap. */
#include <stdlib.h>

#include "clock/tap.h"
#include "tcl/wire/wire_commands.h"
#include "timing/tap_segment.h"

typedef struct {
    SegmentQuery on;
    double driver;
    Analysis analysis;
} DriveQuery;

static const Option drive_options[] = {
    OPTION_GROUP(segment_options, offsetof(DriveQuery, on)),
    {"-driver", &nonnegative_type, offsetof(DriveQuery, driver), "ohm", "0",
     "the output resistance of the driver"},
    OPTION_GROUP(wire_analysis_options, offsetof(DriveQuery, analysis)),
    PROGRESS_OPTION,
    {NULL},
};

/* What lies beyond the ends: the tree's if the segment has one and `wanted`, else nothing. */
static bool find_downstream(Call *call, const DriveQuery *query, const Temperature *die,
                            bool wanted, WorkSpan span, SegmentEnds *downstream)
{
    const SegmentObject *object = query->on.object->data;
    if (object->tree && wanted) {
        Analysis analysis = query->analysis;
        analysis.progress = span;
        return tap_segment_ends(object->tree, object->wire, die, &analysis, downstream,
                                &call->warnings, &call->error);
    }
    *downstream = (SegmentEnds){.slew = query->analysis.slew};
    const Activity activity = query->analysis.activity;
    return !(given(activity.frequency) || given(activity.vdd)) ||
           fail(&call->error, ERROR_USAGE,
                "-frequency and -vdd heat the tree behind a segment; one wire takes -current");
}

typedef struct {
    DriveQuery drive;
    double load;
    bool details;
} DelayQuery;

static const Option delay_options[] = {
    OPTION_GROUP(drive_options, offsetof(DelayQuery, drive)),
    {"-load", &nonnegative_type, offsetof(DelayQuery, load), "fF", NULL,
     "the capacitance at the far end (default 0). Without it, a tree's segment drives the subtree "
     "there, whose delay is added"},
    {"-details", &boolean_type, offsetof(DelayQuery, details), NULL, "0",
     "whether to return a dict, whose warnings say when the wire is outside the range of rlc"},
    {NULL},
};

static bool return_delay(Call *call, const DelayQuery *query, const Arm *arm, double own,
                         double beyond)
{
    if (!query->details) {
        return call_return(call, new_number(call, own + beyond));
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "delay", own + beyond);
    dict_put_number(call, dict, "downstream_delay", beyond);
    dict_put_number(call, dict, "load", arm->load);
    dict_put_number(call, dict, "resistance",
                    settled_resistance(arm->wire, 0, arm->wire->segment->length).total);
    return call_return_dict(call, dict);
}

static bool run_delay(Call *call, void *arguments)
{
    const DelayQuery *query = arguments;
    const SegmentObject *object = query->drive.on.object->data;
    const Temperature *die = query_die(&query->drive.on);
    SegmentEnds downstream;
    if (!find_downstream(call, &query->drive, die, !given(query->load), call_stage(call, "timing"),
                         &downstream)) {
        return false;
    }
    SettledSegment settled = {0};
    const Arm arm = {&settled, 0, SIDE_END, given_or(query->load, downstream.loads[SIDE_END])};
    const Drive drive = {query->drive.analysis.model, query->drive.driver, downstream.slew,
                         call_stage(call, "delay")};
    Warnings *warnings = query->details ? &call->warnings : NULL;
    double delay;
    const bool ok = work_reach(drive.progress, 0, &call->error) &&
                    segment_settle(&object->segment, die, &settled, warnings, &call->error) &&
                    arms_delay(&arm, 1, drive, &delay, warnings, &call->error) &&
                    return_delay(call, query, &arm, delay, downstream.delays[SIDE_END]);
    settled_free(&settled);
    return ok;
}

static const ResultKey delay_keys[] = {
    {"delay", "ps", "the total delay"},
    {"downstream_delay", "ps", "the part of that delay which lies in a tree beyond the far end"},
    {"load", "fF", "the capacitance at the far end"},
    {"resistance", "ohm", "the wire's resistance from end to end"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command wire_delay_command = {
    .name = "wire_delay",
    .summary = "Gives the delay of a segment, driven from its start.",
    .options = delay_options,
    .size = sizeof(DelayQuery),
    .run = run_delay,
    .returns = "the delay in ps, or with -details a dict",
    .keys = delay_keys,
};

static bool parse_pair(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    double *pair = field;
    if (!parse_numbers(call, value, type->detail, SIDE_COUNT, type->form, pair)) {
        return false;
    }
    /* One delay may well be all but nothing beside the other; a load may not. */
    const double start = fabs(pair[SIDE_START]), end = fabs(pair[SIDE_END]);
    return type->quantity == &delay_quantity
               ? check_quantity(call, type->quantity, "delay", larger(start, end))
               : check_quantity(call, type->quantity, "load", start) &&
                     check_quantity(call, type->quantity, "load", end);
}

static void clear_pair(void *field)
{
    double *pair = field;
    pair[SIDE_START] = pair[SIDE_END] = NAN;
}

static const OptionType loads_type = {"{fF fF}", parse_pair,        clear_pair,
                                      NULL,      &nonnegative_type, &load_quantity};
static const OptionType delays_type = {"{ps ps}", parse_pair,   clear_pair,
                                       NULL,      &number_type, &delay_quantity};

typedef struct {
    DriveQuery drive;
    double loads[SIDE_COUNT], delays[SIDE_COUNT];
    Scenarios scenarios;
} TapQuery;

static const Option tap_options[] = {
    OPTION_GROUP(drive_options, offsetof(TapQuery, drive)),
    {"-loads", &loads_type, offsetof(TapQuery, loads), NULL, NULL,
     "the capacitances at the start and the end; by default 0, or those of a tree's subtrees"},
    {"-delays", &delays_type, offsetof(TapQuery, delays), NULL, NULL,
     "the downstream delays beyond the start and the end; by default 0, or those of a tree's "
     "subtrees at each temperature"},
    {"-scenarios", &scenarios_type, offsetof(TapQuery, scenarios), NULL, NULL,
     "the temperatures over which the worst skew is minimized, in place of -temperature"},
    {NULL},
};

static bool add_scenario(Call *call, const TapQuery *query, const Temperature *die,
                         TapProblem *problem)
{
    const bool all_given = given(query->loads[SIDE_START]) && given(query->delays[SIDE_START]);
    const WorkSpan span =
        work_share(call_stage(call, "timing"), problem->scenario_count, query->scenarios.count);
    SegmentEnds downstream;
    if (!find_downstream(call, &query->drive, die, !all_given, span, &downstream)) {
        return false;
    }
    TapScenario *scenario = &problem->scenarios[problem->scenario_count++];
    *scenario = (TapScenario){die, downstream.slew};
    for (int side = 0; side < SIDE_COUNT; side++) {
        problem->loads[side] = given_or(query->loads[side], downstream.loads[side]);
        scenario->delays[side] = given_or(query->delays[side], downstream.delays[side]);
    }
    return true;
}

static bool pose_problem(Call *call, const TapQuery *query, TapProblem *problem)
{
    const SegmentObject *object = query->drive.on.object->data;
    *problem = (TapProblem){&object->segment, query->drive.analysis.model, query->drive.driver,
                            .region = object->tree ? object->tree->die : EMPTY_BOX,
                            .progress = call_stage(call, "tap")};
    if (query->scenarios.count == 0) {
        return add_scenario(call, query, query_die(&query->drive.on), problem);
    }
    bool ok = query->drive.on.temperature.kind == TEMPERATURE_REFERENCE ||
              fail(&call->error, ERROR_USAGE, "give -temperature or -scenarios, not both");
    for (size_t i = 0; ok && i < query->scenarios.count; i++) {
        ok = add_scenario(call, query, &query->scenarios.items[i], problem);
    }
    return ok;
}

static bool return_tap(Call *call, const SegmentObject *object, const TapProblem *problem,
                       const Tap *tap)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "position", tap->position);
    dict_put(dict, "point", new_point(call, segment_point(problem->segment, tap->position)));
    dict_put_number(call, dict, "delay", tap->delay);
    dict_put_number(call, dict, "skew", tap->skew);
    dict_put_number(call, dict, "centre_skew", tap->centre_skew);
    dict_put_number(call, dict, "normalized_skew",
                    tap->delay == 0 ? 0 : 100 * tap->centre_skew / fabs(tap->delay));
    dict_put_number(call, dict, "detour", tap->detour);
    if (tap->detour > 0) {
        dict_put(dict, "detour_side", new_text(tap->detour_side == SIDE_START ? "start" : "end"));
        dict_put(dict, "detour_path", new_path(call, polyline_path(&tap->detour_path)));
    }
    dict_put(dict, "skews", new_numbers(call, tap->skews, problem->scenario_count));
    if (object->tree) {
        dict_put(dict, "wire", new_count(object->wire));
        dict_put_number(call, dict, "present_position", tap_position(object->tree, object->wire));
        dict_put(dict, "loads", new_numbers(call, problem->loads, SIDE_COUNT));
    }
    return call_return_dict(call, dict);
}

static bool run_tap(Call *call, void *arguments)
{
    const TapQuery *query = arguments;
    TapProblem problem;
    if (!pose_problem(call, query, &problem)) {
        return false;
    }
    Tap tap;
    const bool ok = tap_find(&problem, &tap, &call->warnings, &call->error) &&
                    return_tap(call, query->drive.on.object->data, &problem, &tap);
    free(tap.detour_path.points);
    return ok;
}

static const ResultKey tap_keys[] = {
    {"position", "um", "the tap's distance from the start"},
    {"point", "um",
     "the tap's place on the die; a segment with no path runs along x from the origin"},
    {"delay", "ps",
     "the delay from the driver to the later end and beyond it, in the slowest scenario"},
    {"skew", "ps", "the skew between the two sides, in the worst scenario"},
    {"centre_skew", "ps", "the skew with the tap at the middle, and no detour"},
    {"normalized_skew", "%", "centre_skew divided by delay"},
    {"detour", "um",
     "the length of wire to add (snaking) where no tap balances the two sides; otherwise 0"},
    {"detour_side", NULL, "with a detour: start or end, the end whose load it delays"},
    {"detour_path", "um", "with a detour on a path: the detour's route from that end and back"},
    {"skews", "ps", "the time by which the start is later than the end, in each scenario"},
    {"wire", NULL, "a tree's segment: the id of the wire that ends on the tap"},
    {"present_position", "um", "a tree's segment: the position that the tap now has in the tree"},
    {"loads", "fF", "a tree's segment: the capacitances at the start and the end"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command clock_tap_command = {
    .name = "clock_tap",
    .summary = "Finds where to feed a segment so that the clock reaches both ends together.",
    .options = tap_options,
    .size = sizeof(TapQuery),
    .run = run_tap,
    .returns = "a dict",
    .keys = tap_keys,
};
