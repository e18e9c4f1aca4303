/* The power of one workload, as thermal_map solve takes it. */
#pragma once

#include "base/work_span.h"
#include "design/design.h"
#include "tcl/binding/values.h"
#include "thermal/floorplan.h"
#include "thermal/raster.h"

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

/* `own`, with each option that it lacks taken from `common`. It borrows from both. */
Workload workload_merge(const Workload *own, const Workload *common);

/* Puts a workload's watts on zeroed cells. The floorplan and the design may be NULL. */
bool workload_spread(Call *call, const Workload *workload, const Floorplan *floorplan,
                     const Design *design, const Raster *power, WorkSpan span);
