/* From the options and files that describe a chip to its model. */
#pragma once

#include "design/design.h"
#include "formats/power/hotspot_config.h"
#include "tcl/binding/object.h"
#include "tcl/binding/values.h"
#include "thermal/chip_model.h"

typedef struct {
    char *floorplan_path, *config_path, *materials_path;
    Object *design;
    Box die;
    int layer, power_layer;
    SolverSettings settings;
    Leakage leakage;
    bool in_time; /* the command has the options of heat capacity, start and interval */
} ChipQuery;

/* Into a ChipQuery; and, for a transient, into its Package. */
extern const Option chip_options[], capacity_options[];

/* Completes the query's settings too. Free the chip whether or not this succeeds. */
bool chip_set_up(Call *call, ChipQuery *query, ChipModel *chip);

/* Or NULL. */
static inline const Design *chip_design(const ChipQuery *query)
{
    return query->design ? query->design->data : NULL;
}
