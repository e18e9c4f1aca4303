/* thermal_map envelope, and the envelope object. */
#include "base/memory.h"
#include "tcl/binding/progress.h"
#include "tcl/thermal/envelope_blocks.h"
#include "tcl/thermal/map_commands.h"

typedef struct {
    ChipQuery chip;
    Tcl_Obj *ranges;
    double total;
    Workload workload;
    Tcl_Obj *workloads;
} EnvelopeQuery;

static const Option envelope_options[] = {
    OPTION_GROUP(chip_options, offsetof(EnvelopeQuery, chip)),
    {"-ranges", &value_type, offsetof(EnvelopeQuery, ranges), "{{BLOCK LOW HIGH} ...}", NULL,
     "the W of a floorplan's block, a box {x0 y0 x1 y1}, or an instance or module of -design. Any "
     "other block ranges from 0 to its greatest power in the options below"},
    {"-total", &nonnegative_type, offsetof(EnvelopeQuery, total), "W", NULL,
     "the most that the blocks take together, leakage apart"},
    OPTION_GROUP(workload_options, offsetof(EnvelopeQuery, workload)),
    {"-workloads", &value_type, offsetof(EnvelopeQuery, workloads), "{{OPTION VALUE ...} ...}",
     NULL, "several of those, as for thermal_map solve, of which each block takes its greatest"},
    PROGRESS_OPTION,
    {NULL},
};

static bool find_blocks(Call *call, const EnvelopeQuery *query, Envelope *envelope)
{
    BlockList list = {call, envelope, chip_design(&query->chip)};
    const WorkSpan span = call_stage(call, "power");
    const bool ok = blocks_take_ranges(&list, query->ranges) &&
                    (query->workloads ? workloads_visit(call, query->workloads, &query->workload,
                                                        blocks_take_workload, &list, span)
                                      : blocks_take_workload(&list, &query->workload, span)) &&
                    blocks_finish(&list);
    blocks_free(&list);
    return ok;
}

static bool run_envelope(Call *call, void *arguments)
{
    EnvelopeQuery *query = arguments;
    Envelope *envelope = envelope_create(&call->error);
    if (!envelope) {
        return false;
    }
    envelope->total = given_or(query->total, INFINITY);
    if (!chip_set_up(call, &query->chip, &envelope->chip) || !find_blocks(call, query, envelope) ||
        !envelope_finish(envelope, call_stage(call, "blocks"), &call->error)) {
        envelope_release(envelope);
        return false;
    }
    envelope->warnings = call->warnings;
    return call_return_object(call, &envelope_class, envelope);
}

const Command envelope_subcommand = {
    .name = "envelope",
    .summary = "Stands for every steady map in which each block's power lies in its range. "
               "clock_skew finds the worst of them, and balancing makes that least.",
    .options = envelope_options,
    .size = sizeof(EnvelopeQuery),
    .run = run_envelope,
    .returns = "an envelope",
};

static bool find_extremes(Call *call, const Envelope *envelope, Range *celsius)
{
    const WorkSpan span = work_quietly(&call->work);
    ThermalMap *lowest = envelope_bound(envelope, false, span, &call->error);
    ThermalMap *highest = lowest ? envelope_bound(envelope, true, span, &call->error) : NULL;
    const bool ok = highest != NULL;
    *celsius = ok ? (Range){lowest->range.low, highest->range.high} : EMPTY_RANGE;
    map_release(lowest);
    map_release(highest);
    return ok;
}

static bool run_info(Call *call, void *arguments)
{
    (void)arguments;
    const Envelope *envelope = call->self->data;
    Range celsius;
    if (!find_extremes(call, envelope, &celsius)) {
        return false;
    }
    Tcl_Obj *info = Tcl_NewDictObj(), *ranges = new_list();
    double lows = 0;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        const Range watts = envelope->blocks[i].watts;
        Tcl_Obj *range = new_list();
        list_append(range, new_text(names_text(&envelope->names, i)));
        list_append(range, new_number(call, watts.low));
        list_append(range, new_number(call, watts.high));
        list_append(ranges, range);
        lows += watts.low;
    }
    dict_put(info, "die", new_box(call, envelope->chip.die));
    dict_put(info, "rows", new_count(envelope->centre->y.count));
    dict_put(info, "columns", new_count(envelope->centre->x.count));
    dict_put_number(call, info, "min", celsius.low);
    dict_put_number(call, info, "max", celsius.high);
    dict_put(info, "ranges", ranges);
    dict_put_number(call, info, "total", lows + envelope->spare);
    call->warnings = envelope->warnings;
    return call_return_dict(call, info);
}

static const ResultKey info_keys[] = {
    {"die", "um", "the box that its maps cover"},
    {"rows", NULL, "cells along y"},
    {"columns", NULL, "cells along x"},
    {"min", "C", "lowest temperature in any of its maps; with leakage, by the linear model"},
    {"max", "C", "highest temperature, likewise"},
    {"ranges", "W", "a list of {BLOCK LOW HIGH}, for every block"},
    {"total", "W", "the most that the blocks take together"},
    {"warnings", NULL, "what was assumed in making the envelope"},
    {NULL},
};

static const Command info_method = {
    .name = "info",
    .summary = "Describes the envelope.",
    .run = run_info,
    .returns = "a dict",
    .keys = info_keys,
};

static const Option map_options[] = {
    {"POWERS", &value_type, 0, "{BLOCK W ...}", REQUIRED,
     "as clock_skew gives them; a block that is left out is at its low"},
    PROGRESS_OPTION,
    {NULL},
};

static bool parse_powers(Call *call, const Envelope *envelope, Tcl_Obj *value, double *watts)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count % 2) {
        return fail_expected(call, "{BLOCK W ...}", value);
    }
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        watts[i] = envelope->blocks[i].watts.low;
    }
    for (size_t i = 0; i < words.count; i += 2) {
        size_t block;
        if (!parse_block(call, envelope, words.items[i], &block)) {
            return false;
        }
        if (!parse_as(call, &nonnegative_type, words.items[i + 1], &watts[block])) {
            return fail_within(&call->error, "block \"%.200s\"",
                               names_text(&envelope->names, block));
        }
    }
    return true;
}

static void warn_if_outside(const Envelope *envelope, const double *watts, Warnings *warnings)
{
    const double rounding = 1 + 1e-9;
    bool inside = true;
    double sum = 0;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        const Range range = envelope->blocks[i].watts;
        inside = inside && watts[i] * rounding >= range.low && watts[i] <= range.high * rounding;
        sum += watts[i];
    }
    if (!inside || sum > envelope->total * rounding) {
        warn(warnings, "these powers are outside the envelope");
    }
}

static bool run_map(Call *call, void *arguments)
{
    const Envelope *envelope = call->self->data;
    double *watts;
    if (!ALLOCATE(watts, envelope_size(envelope), &call->error)) {
        return false;
    }
    bool ok = parse_powers(call, envelope, *(Tcl_Obj **)arguments, watts) ||
              fail_within(&call->error, "POWERS");
    if (ok) {
        call->warnings = envelope->warnings;
        warn_if_outside(envelope, watts, &call->warnings);
        ok = call_return_map(
            call, envelope_map(envelope, watts, call_stage(call, "temperatures"), &call->error));
    }
    free(watts);
    return ok;
}

static const Command map_method = {
    .name = "map",
    .summary = "Makes the map of one workload, such as the worst that clock_skew has found.",
    .options = map_options,
    .size = sizeof(Tcl_Obj *),
    .run = run_map,
    .returns = "a map",
};

static void release_envelope(void *data)
{
    envelope_release(data);
}

const ObjectClass envelope_class = {
    {
        .name = "envelope",
        .summary = "Every map that a chip's blocks can make within their ranges of power.",
        .subcommands = (const Command *const[]){&info_method, &map_method, &destroy_method, NULL},
    },
    release_envelope,
};
