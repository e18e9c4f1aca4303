#include "tcl/wire/planning_commands.h"

const Command *const planning_commands[] = {
    &wire_conductance_command, &wire_repeaters_command,   &wire_pulse_command,
    &chip_power_command,       &chip_temperature_command, NULL,
};
