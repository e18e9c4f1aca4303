/* The power of one workload, as thermal_map solve takes it. */
#pragma once

#include "formats/power/power_trace.h"
#include "tcl/thermal/chip_setup.h"

typedef struct {
    Box box;
    double watts;
} PowerBox;

typedef struct {
    PowerBox *items;
    size_t count;
} PowerBoxes;

/* Sources of power, which add. */
typedef struct {
    char *trace_path, *report_path;
    int row;
    PowerBoxes boxes;
    double scale;
} Workload;

extern const Option workload_options[];

/* Calls `take` for each of a list of dicts of those options, merged with `common`. */
typedef bool WorkloadTask(void *context, const Workload *workload, WorkSpan span);
bool workloads_visit(Call *call, Tcl_Obj *list, const Workload *common, WorkloadTask *take,
                     void *context, WorkSpan span);

/* Fails if a source of power lacks the floorplan or design that it needs. */
bool workload_check(const Workload *workload, const ChipModel *chip, const Design *design,
                    Error *error);

/* Whether the workload, or else the chip's layer file, names a power trace. */
bool workload_has_trace(const Workload *workload, const ChipModel *chip);

/* Puts the W of a workload's report and boxes on the zeroed cells of a field of powered layers. The
 * design may be NULL. */
bool workload_spread_constant(Call *call, const Workload *workload, const ChipModel *chip,
                              const Design *design, const StackField *power, WorkSpan span);

/* The same with those of its trace. */
bool workload_spread(Call *call, const Workload *workload, const ChipModel *chip,
                     const Design *design, const StackField *power, WorkSpan span);

/* Fails, as off the map, unless a box lies on the die. */
bool check_box_on_die(Box box, Box die, Error *error);
