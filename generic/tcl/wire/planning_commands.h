/* The commands that size a wire or a chip before it is laid out. */
#pragma once

#include "tcl/commands.h"

extern const Command wire_conductance_command, wire_repeaters_command, wire_pulse_command;
extern const Command chip_power_command, chip_temperature_command;
