/* clock_skew, clock_arrivals and clock_report. */
#include "base/memory.h"
#include "tcl/binding/library.h"
#include "tcl/trees/tree_commands.h"
#include "tcl/trees/worst_case_keys.h"
#include "timing/thermal_shares.h"
#include "timing/tree_timing.h"

enum { ARRIVAL_BYTES = 220, REPORT_LINE_BYTES = 2000 }; /* as Tcl values, with a margin */

const Option timing_options[] = {
    {"-temperature", &temperature_type, offsetof(TimingQuery, temperature), NULL, NULL,
     "the die's temperature: a number or a map; by default each layer and gate is at its tref"},
    OPTION_GROUP(analysis_options, offsetof(TimingQuery, analysis)),
    PROGRESS_OPTION,
    {NULL},
};

bool call_time(Call *call, const Tree *tree, const TimingQuery *query, Timing *timing)
{
    Analysis analysis = query->analysis;
    if (!analysis.progress.work) {
        analysis.progress = call_stage(call, "timing");
    }
    return tree_time(tree, everything_at(&query->temperature), &analysis, timing, &call->warnings,
                     &call->error);
}

typedef struct {
    Object *tree;
    TimingQuery timing;
} TreeQuery;

static const Option tree_options[] = {
    {"TREE", &tree_type, offsetof(TreeQuery, tree), NULL, REQUIRED, "the tree to time"},
    OPTION_GROUP(timing_options, offsetof(TreeQuery, timing)),
    {NULL},
};

static void put_skew(Call *call, Tcl_Obj *dict, const Tree *tree, const Timing *timing)
{
    const Skew skew = timing_skew(tree, timing);
    dict_put_number(call, dict, "skew", range_width(skew.arrivals));
    dict_put_number(call, dict, "latency", skew.arrivals.high);
    dict_put_number(call, dict, "wirelength", tree->length);
    dict_put(dict, "sinks", new_count(tree->sinks->count));
    dict_put(dict, "earliest_sink", new_text(tree_sink_name(tree, skew.earliest)));
    dict_put(dict, "latest_sink", new_text(tree_sink_name(tree, skew.latest)));
    if (timing->slew) {
        dict_put_number(call, dict, "slew", timing_slowest_edge(tree, timing));
    }
    if (given(timing->peak)) {
        dict_put_number(call, dict, "peak_temperature", timing->peak);
    }
}

static bool put_gate_figures(Call *call, Tcl_Obj *dict, const Tree *tree, const TimingQuery *query,
                             const Timing *timing)
{
    ThermalShares shares;
    StageLimits worst;
    if (!tree_thermal_shares(tree, &query->temperature, &query->analysis, timing, &shares,
                             &call->error)) {
        return false;
    }
    dict_put_number(call, dict, "thermal_skew", shares.total);
    dict_put_number(call, dict, "wire_share", shares.wires);
    dict_put_number(call, dict, "gate_share", shares.gates);
    if (tree->extracted) {
        return true;
    }
    if (!tree_worst_stage(tree, &query->temperature, &worst, &call->error)) {
        return false;
    }
    dict_put_number(call, dict, "max_load", worst.load);
    dict_put_number(call, dict, "max_slew", worst.slew);
    return true;
}

static bool fill_skew(Call *call, Tcl_Obj *dict, const Tree *tree, TimingQuery query, WorkSpan span)
{
    const double share = tree->gate_count > 0 ? 1.0 / 3 : 1; /* the shares take two more timings */
    Timing timing;
    query.analysis.progress = work_part(span, 0, share);
    bool ok = call_time(call, tree, &query, &timing);
    query.analysis.progress = work_part(span, share, 1);
    if (ok) {
        put_skew(call, dict, tree, &timing);
        ok = tree->gate_count == 0 || put_gate_figures(call, dict, tree, &query, &timing);
    }
    timing_free(&timing);
    return ok;
}

/* For an envelope, the figures are those of its worst case. `celsius` receives the map's range. */
static bool fill_any_skew(Call *call, Tcl_Obj *dict, const Tree *tree, AnyTemperature any,
                          Analysis analysis, Range *celsius, WorkSpan span)
{
    if (!any.envelope) {
        *celsius = temperature_range(&any.plain, NAN);
        return fill_skew(call, dict, tree, (TimingQuery){any.plain, analysis}, span);
    }
    WorstCase worst;
    analysis.progress = work_part(span, 0, 0.95);
    const bool ok = envelope_worst_case(tree, any.envelope, &analysis, &worst, &call->error) &&
                    fill_skew(call, dict, tree, (TimingQuery){worst.temperature, analysis},
                              work_part(span, 0.95, 1)) &&
                    put_worst_case(call, dict, any.envelope, &worst);
    *celsius = temperature_range(&worst.temperature, NAN);
    worst_case_free(&worst);
    return ok;
}

typedef struct {
    Object *tree;
    AnyTemperature temperature;
    Analysis analysis;
} SkewQuery;

static const Option skew_options[] = {
    {"TREE", &tree_type, offsetof(SkewQuery, tree), NULL, REQUIRED, "the tree to time"},
    {"-temperature", &any_temperature_type, offsetof(SkewQuery, temperature), NULL, NULL,
     "the die's temperature: a number, a map, or an envelope, whose worst case is timed; by "
     "default each layer and gate is at its tref"},
    OPTION_GROUP(analysis_options, offsetof(SkewQuery, analysis)),
    PROGRESS_OPTION,
    {NULL},
};

static bool run_skew(Call *call, void *arguments)
{
    const SkewQuery *query = arguments;
    Tcl_Obj *dict = Tcl_NewDictObj();
    Range celsius;
    if (!fill_any_skew(call, dict, query->tree->data, query->temperature, query->analysis, &celsius,
                       call_stage(call, "timing"))) {
        discard(dict);
        return false;
    }
    return call_return_dict(call, dict);
}

static const ResultKey skew_keys[] = {
    {"skew", "ps", "the latest arrival minus the earliest"},
    {"latency", "ps", "the insertion delay: the latest arrival"},
    {"wirelength", "um", "the total wire length, with every jog and detour"},
    {"sinks", NULL, "the number of sinks"},
    {"earliest_sink", NULL, "the name of the sink that the clock reaches first"},
    {"latest_sink", NULL, "the name of the sink that the clock reaches last"},
    {"slew", "ps", "nldm and transient models: the worst slew at a sink"},
    {"peak_temperature", "C", "with self-heating: the temperature of the hottest metal"},
    {"thermal_skew", "ps",
     "trees with gates: the spread of the delays that heat adds to the arrivals at tref"},
    {"wire_share", "ps", "trees with gates: the wires' part of thermal_skew"},
    {"gate_share", "ps", "trees with gates: the gates' part of thermal_skew"},
    {"max_load", "fF", "built trees with buffers: the greatest load on a driver"},
    {"max_slew", "ps", "built trees with buffers: the worst slew, as -max_slew estimates it"},
    {"powers", "W", "an envelope: a dict of each block's power in the worst case"},
    {"linear_skew", "ps", "an envelope: the worst skew by the model that is linear in power"},
    {"linear_error", "ps",
     "an envelope: the difference between skew, which is timed in full, and linear_skew; 0 for "
     "linear delay models"},
    {"blocks", NULL,
     "an envelope: a dict for each block, those that matter most first: name; slope, the ps/W "
     "between the two sinks; share, the ps of skew that its power adds over the other end of its "
     "range; and swing, the most ps by which its range can part any two sinks"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command clock_skew_command = {
    .name = "clock_skew",
    .summary = "Gives a tree's skew and latency (insertion delay) at a temperature.",
    .options = skew_options,
    .size = sizeof(SkewQuery),
    .run = run_skew,
    .returns = "a dict",
    .keys = skew_keys,
};

static bool run_arrivals(Call *call, void *arguments)
{
    const TreeQuery *query = arguments;
    const Tree *tree = query->tree->data;
    Timing timing;
    double *arrivals = NULL; /* in the order of the sinks */
    bool ok = call_time(call, tree, &query->timing, &timing) &&
              ALLOCATE(arrivals, tree->sinks->count, &call->error) &&
              call_has_room(call, 1,
                            tree->sinks->count * ARRIVAL_BYTES + 2 * tree->sinks->names.text_size);
    if (ok) {
        timing_by_sink(tree, &timing, arrivals);
        call_return(call, new_list());
        for (size_t i = 0; ok && i < tree->sinks->count; i++) {
            list_append(call->result, new_text(names_text(&tree->sinks->names, i)));
            list_append(call->result, new_number(call, arrivals[i]));
            ok = work_check_at(&call->work, i, &call->error);
        }
    }
    free(arrivals);
    timing_free(&timing);
    return ok;
}

const Command clock_arrivals_command = {
    .name = "clock_arrivals",
    .summary =
        "Gives the clock's arrival time at each sink, including the sink's own insertion delay.",
    .options = tree_options,
    .size = sizeof(TreeQuery),
    .run = run_arrivals,
    .returns = "a dict from sink name to ps",
};

typedef struct {
    SkewQuery query;
    AnyScenarios scenarios;
    int levels;
} ReportQuery;

static const Option report_options[] = {
    OPTION_GROUP(skew_options, offsetof(ReportQuery, query)),
    {"-scenarios", &any_scenarios_type, offsetof(ReportQuery, scenarios), NULL, NULL,
     "several temperatures, in place of -temperature"},
    {"-levels", &index_type, offsetof(ReportQuery, levels), NULL, "3",
     "the number of levels of taps to list"},
    {NULL},
};

static bool add_report_row(Call *call, Tcl_Obj *rows, const Tree *tree, AnyTemperature any,
                           Analysis analysis, WorkSpan span)
{
    Tcl_Obj *row = Tcl_NewDictObj();
    Range range;
    const bool ok = fill_any_skew(call, row, tree, any, analysis, &range, span);
    dict_put(row, "range",
             new_numbers(call, (const double[]){range.low, range.high}, given(range.low) ? 2 : 0));
    list_append(rows, row);
    return ok;
}

static bool run_report(Call *call, void *arguments)
{
    const ReportQuery *report = arguments;
    const SkewQuery *query = &report->query;
    const Tree *tree = query->tree->data;
    const size_t count = any_scenario_count(&report->scenarios);
    if (count > 0 &&
        (query->temperature.envelope || query->temperature.plain.kind != TEMPERATURE_REFERENCE)) {
        return fail(&call->error, ERROR_USAGE, "give -temperature or -scenarios, not both");
    }
    Tcl_Obj *rows = new_list(), *facts = Tcl_NewDictObj();
    dict_put(facts, "rows", rows);
    dict_put(facts, "buffers", new_count(tree_gate_instances(tree)));
    const WorkSpan span = call_stage(call, "timing");
    bool ok =
        count > 0 || add_report_row(call, rows, tree, query->temperature, query->analysis, span);
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_report_row(call, rows, tree, any_scenario(&report->scenarios, i), query->analysis,
                            work_share(span, i, count));
    }
    Tcl_Obj *taps = ok ? new_taps(call, tree, 0, tree->extracted ? -1 : report->levels - 1) : NULL;
    if (!taps) {
        discard(facts);
        return false;
    }
    dict_put(facts, "taps", taps);
    call_return_dict(call, facts);
    Words lines;
    return parse_words(call, taps, &lines) && call_has_room(call, lines.count, REPORT_LINE_BYTES) &&
           library_call(call, "report", facts);
}

const Command clock_report_command = {
    .name = "clock_report",
    .summary = "Describes a tree's skew and its first taps, for a person to read.",
    .options = report_options,
    .size = sizeof(ReportQuery),
    .run = run_report,
    .returns = "text",
};
