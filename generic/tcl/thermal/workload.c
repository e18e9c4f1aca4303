#include "tcl/thermal/workload.h"

#include "base/memory.h"
#include "formats/power/power_report.h"

enum { CELLS_A_BOX_REPORT = 1 << 21 }; /* were each box to cover the whole die */

static bool parse_power_box(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    double n[5];
    if (!parse_numbers(call, value, &number_type, COUNT_OF(n), type->form, n)) {
        return false;
    }
    *(PowerBox *)field = (PowerBox){{n[0], n[1], n[2], n[3]}, n[4]};
    if (!(n[0] < n[2] && n[1] < n[3])) {
        return fail_expected(call, "a box with x0 < x1 and y0 < y1", value);
    }
    return n[4] >= 0 || fail_expected(call, "a power that is not negative", value);
}

static bool parse_power_boxes(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    static const OptionType each = {"{x0 y0 x1 y1 W}", parse_power_box};
    PowerBoxes *boxes = field;
    bool ok;
    boxes->items = parse_array(call, value, &each, sizeof(PowerBox), &boxes->count, &ok);
    return ok;
}

static void release_power_boxes(void *field)
{
    free(((PowerBoxes *)field)->items);
}

static const OptionType power_boxes_type = {"{{x0 y0 x1 y1 W} ...}", parse_power_boxes, NULL,
                                            release_power_boxes};

const Option workload_options[] = {
    {"-power", &file_type, offsetof(Workload, trace_path), NULL, NULL,
     "a HotSpot or PACT power trace for the blocks of -floorplan or -stack"},
    {"-row", &index_type, offsetof(Workload, row), NULL, NULL,
     "one row of the trace, or column of PACT's, from 0; otherwise all, of which a steady state "
     "takes the mean"},
    {"-power_report", &file_type, offsetof(Workload, report_path), NULL, NULL,
     "OpenSTA's report_power -instances, for the instances of -design"},
    {"-boxes", &power_boxes_type, offsetof(Workload, boxes), NULL, NULL,
     "power spread over boxes of the die, added to any other"},
    {"-power_scale", &nonnegative_type, offsetof(Workload, scale), NULL, NULL,
     "factor on all of that power"},
    {NULL},
};

/* `own`, with each option that it lacks taken from `common`. It borrows from both. */
static Workload workload_merge(const Workload *own, const Workload *common)
{
    return (Workload){
        .trace_path = own->trace_path ? own->trace_path : common->trace_path,
        .report_path = own->report_path ? own->report_path : common->report_path,
        .row = own->row != NONE ? own->row : common->row,
        .boxes = own->boxes.items ? own->boxes : common->boxes,
        .scale = given_or(own->scale, common->scale),
    };
}

bool workloads_visit(Call *call, Tcl_Obj *list, const Workload *common, WorkloadTask *take,
                     void *context, WorkSpan span)
{
    Words workloads;
    if (!parse_words(call, list, &workloads)) {
        return fail_within(&call->error, "-workloads");
    }
    for (size_t i = 0; i < workloads.count; i++) {
        Workload own = {0};
        /* A callback may have used the list as another type, which frees its items. */
        bool ok = parse_words(call, list, &workloads) &&
                  options_parse_dict(call, workload_options, workloads.items[i], &own);
        if (ok) {
            const Workload merged = workload_merge(&own, common);
            ok = take(context, &merged, work_share(span, i, workloads.count));
        }
        options_release(workload_options, &own);
        if (!ok) {
            return fail_within(&call->error, "-workloads: workload %zu", i);
        }
    }
    return true;
}

bool workload_has_trace(const Workload *workload, const ChipModel *chip)
{
    return workload->trace_path || stack_names_traces(&chip->stack);
}

bool workload_check(const Workload *workload, const ChipModel *chip, const Design *design,
                    Error *error)
{
    if (workload->trace_path && chip->stack.blocks.names.count == 0) {
        return fail(error, ERROR_USAGE, "-power needs the -floorplan of its blocks");
    }
    if (workload->report_path && !design) {
        return fail(error, ERROR_USAGE, "-power_report needs the -design of its instances");
    }
    return workload->row == NONE || workload_has_trace(workload, chip) ||
           fail(error, ERROR_USAGE, "-row needs -power");
}

bool check_box_on_die(Box box, Box die, Error *error)
{
    const double rounding = 1e-9 * (die.x1 - die.x0 + die.y1 - die.y0);
    return larger(larger(die.x0 - box.x0, box.x1 - die.x1),
                  larger(die.y0 - box.y0, box.y1 - die.y1)) <= rounding ||
           fail(error, ERROR_OFF_MAP, BOX_FORMAT " is off the die " BOX_FORMAT, BOX_VALUES(box),
                BOX_VALUES(die));
}

static bool add_boxes(PowerBoxes boxes, const Raster *power, WorkSpan span, Error *error)
{
    const size_t period = 1 + CELLS_A_BOX_REPORT / (power->rows * power->columns);
    for (size_t i = 0; i < boxes.count; i++) {
        if (!work_step(span, i, boxes.count, period, error)) {
            return false;
        }
        if (!check_box_on_die(boxes.items[i].box, power->die, error)) {
            return fail_within(error, "-boxes");
        }
        raster_spread(power, boxes.items[i].box, boxes.items[i].watts);
    }
    return true;
}

bool workload_spread_constant(Call *call, const Workload *workload, const ChipModel *chip,
                              const Design *design, const StackField *power, WorkSpan span)
{
    Error *error = &call->error;
    const Raster cells = chip_raster(chip, power->layers[chip->power_layer]);
    TextReader report = {0};
    const bool ok =
        (!workload->report_path ||
         (text_open_within(&report, workload->report_path, work_part(span, 0, 0.7), error) &&
          power_report_read(&report, design, &cells, NULL, &call->warnings, error))) &&
        add_boxes(workload->boxes, &cells, work_part(span, 0.7, 1), error);
    text_close(&report);
    for (size_t i = 0; given(workload->scale) && i < cells.rows * cells.columns; i++) {
        cells.cells[i] *= workload->scale;
    }
    return ok;
}

bool workload_spread(Call *call, const Workload *workload, const ChipModel *chip,
                     const Design *design, const StackField *power, WorkSpan span)
{
    Error *error = &call->error;
    const bool traced = workload_has_trace(workload, chip);
    if (!workload_check(workload, chip, design, error)) {
        return false;
    }
    if (!traced && !workload->report_path && !workload->boxes.items) {
        return fail(error, ERROR_USAGE, "there is no power: give -power, -power_report or -boxes");
    }
    PowerTrace trace = {workload->row};
    const bool ok =
        power_trace_read_files(workload->trace_path, &chip->stack, &trace, work_part(span, 0, 0.4),
                               &call->warnings, error) &&
        workload_spread_constant(call, workload, chip, design, power, work_part(span, 0.4, 1));
    if (ok && traced) {
        field_add_blocks(power, &chip->stack, trace.sums,
                         power_trace_weight(&trace) * given_or(workload->scale, 1));
    }
    power_trace_free(&trace);
    return ok;
}
