/* Buffers as plain values; see tcl/binding/values.h for the notation. */
#pragma once

#include "synthesis/buffering.h"
#include "tcl/binding/command.h"

extern const Command clock_buffer_command;

extern const OptionType buffer_type; /* Gate, linear; capacitance is NAN */

/* -buffer, -max_load and -max_slew, into a Buffering. */
extern const Option buffering_options[];

/* The linear model of a gate, as the dict that clock_buffer returns. */
Tcl_Obj *new_buffer(Call *call, const Gate *gate);
