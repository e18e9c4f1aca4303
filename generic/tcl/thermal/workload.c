#include "tcl/thermal/workload.h"

#include "base/memory.h"
#include "formats/power/power_report.h"
#include "formats/power/power_trace.h"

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
     "a HotSpot or PACT power trace for the blocks of -floorplan"},
    {"-row", &index_type, offsetof(Workload, row), NULL, NULL,
     "one row of the trace, or column of PACT's, from 0; otherwise the mean of all"},
    {"-power_report", &file_type, offsetof(Workload, report_path), NULL, NULL,
     "OpenSTA's report_power -instances, for the instances of -design"},
    {"-boxes", &power_boxes_type, offsetof(Workload, boxes), NULL, NULL,
     "power spread over boxes of the die, added to any other"},
    {"-power_scale", &nonnegative_type, offsetof(Workload, scale), NULL, NULL,
     "factor on all of that power"},
    {NULL},
};

Workload workload_merge(const Workload *own, const Workload *common)
{
    return (Workload){
        .trace_path = own->trace_path ? own->trace_path : common->trace_path,
        .report_path = own->report_path ? own->report_path : common->report_path,
        .row = own->row != NONE ? own->row : common->row,
        .boxes = own->boxes.items ? own->boxes : common->boxes,
        .scale = given_or(own->scale, common->scale),
    };
}

static bool check_sources(const Workload *workload, bool has_blocks, bool has_instances,
                          Error *error)
{
    if (workload->trace_path && !has_blocks) {
        return fail(error, ERROR_USAGE, "-power needs the -floorplan of its blocks");
    }
    if (workload->report_path && !has_instances) {
        return fail(error, ERROR_USAGE, "-power_report needs the -design of its instances");
    }
    if (workload->row != NONE && !workload->trace_path) {
        return fail(error, ERROR_USAGE, "-row needs -power");
    }
    return workload->trace_path || workload->report_path || workload->boxes.items ||
           fail(error, ERROR_USAGE, "there is no power: give -power, -power_report or -boxes");
}

static bool add_boxes(PowerBoxes boxes, const Raster *power, WorkSpan span, Error *error)
{
    const Box die = power->die;
    const double rounding = 1e-9 * (die.x1 - die.x0 + die.y1 - die.y0);
    const size_t period = 1 + CELLS_A_BOX_REPORT / (power->rows * power->columns);
    for (size_t i = 0; i < boxes.count; i++) {
        if (!work_step(span, i, boxes.count, period, error)) {
            return false;
        }
        const Box box = boxes.items[i].box;
        if (larger(larger(die.x0 - box.x0, box.x1 - die.x1),
                   larger(die.y0 - box.y0, box.y1 - die.y1)) > rounding) {
            return fail(error, ERROR_OFF_MAP, "-boxes: " BOX_FORMAT " is off the die " BOX_FORMAT,
                        BOX_VALUES(box), BOX_VALUES(die));
        }
        raster_spread(power, box, boxes.items[i].watts);
    }
    return true;
}

bool workload_spread(Call *call, const Workload *workload, const Floorplan *floorplan,
                     const Design *design, const Raster *power, WorkSpan span)
{
    Warnings *warnings = &call->warnings;
    Error *error = &call->error;
    TextReader trace = {0}, report = {0};
    const bool ok =
        check_sources(workload, floorplan != NULL, design != NULL, error) &&
        (!workload->trace_path || (text_open(&trace, workload->trace_path, error) &&
                                   power_trace_read(&trace, floorplan, workload->row, power,
                                                    work_part(span, 0, 0.4), warnings, error))) &&
        (!workload->report_path ||
         (text_open(&report, workload->report_path, error) &&
          power_report_read(&report, design, power, work_part(span, 0.4, 0.8), warnings, error))) &&
        add_boxes(workload->boxes, power, work_part(span, 0.8, 1), error);
    text_close(&trace);
    text_close(&report);
    for (size_t i = 0; given(workload->scale) && i < power->rows * power->columns; i++) {
        power->cells[i] *= workload->scale;
    }
    return ok;
}
