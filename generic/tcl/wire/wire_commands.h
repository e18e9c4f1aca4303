/* What the commands about layers and single wires share. */
#pragma once

#include "tcl/commands.h"
#include "tcl/physical_values.h"
#include "wire/electromigration.h"
#include "wire/segment.h"

extern const Command wire_layer_command, wire_materials_command, wire_segment_command;
extern const Command thermal_profile_command, wire_delay_command, clock_tap_command;
extern const Command wire_limits_command, wire_lifetime_command;

enum { SETTING_COUNT = 12 };

/* The data of a segment object. It owns all that `segment` points to. */
typedef struct {
    Segment segment;
    PointList points;
    Tcl_Obj *settings[SETTING_COUNT]; /* as the user gave them, or NULL */
    Tcl_Obj *doubts[SETTING_COUNT];   /* that each setting raised */
    Tcl_Obj *inherited;               /* the doubts of its tree */
    Tree *tree;                       /* retained, if this is one of its segments; else NULL */
    size_t wire;                      /* that ends on the segment's tap */
} SegmentObject;

/* A segment along `points`, which it takes even when it fails; NULL then. */
SegmentObject *segment_object_along(const Layer *layer, PointList points, Error *error);

extern const OptionType segment_type; /* Object * */
extern const OptionType heat_type;    /* Profile, in W/um; zero */

typedef struct {
    Object *object;
    Temperature temperature;
} SegmentQuery;

/* SEGMENT and -temperature, into a SegmentQuery. */
extern const Option segment_options[];

/* The call's temperature if it gives one, else the segment's own. */
static inline const Temperature *query_die(const SegmentQuery *query)
{
    const SegmentObject *object = query->object->data;
    return query->temperature.kind == TEMPERATURE_REFERENCE ? &object->segment.temperature
                                                            : &query->temperature;
}

/* -j0, -j0_temperature, -activation and -exponent, into a MigrationRule. */
extern const Option rule_options[];
