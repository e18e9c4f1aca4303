#include "tcl/wire/wire_commands.h"

const Command *const wire_commands[] = {
    &wire_layer_command,      &wire_materials_command, &wire_segment_command,
    &thermal_profile_command, &wire_delay_command,     &clock_tap_command,
    &wire_limits_command,     &wire_lifetime_command,  NULL,
};

const OptionType segment_type = OBJECT_TYPE("SEGMENT", &segment_class);

const Option segment_options[] = {
    {"SEGMENT", &segment_type, offsetof(SegmentQuery, object), NULL, REQUIRED, "the wire"},
    {"-temperature", &temperature_type, offsetof(SegmentQuery, temperature), NULL, NULL,
     "the die's temperature, in place of the segment's own"},
    {NULL},
};
