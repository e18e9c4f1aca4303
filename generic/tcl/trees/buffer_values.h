/* Buffers as plain values; see tcl/binding/values.h for the notation. */
#pragma once

#include "synthesis/buffering.h"
#include "tcl/binding/command.h"

extern const Command clock_buffer_command;

/* -buffer, -max_load and -max_slew, into a Buffering. */
extern const Option buffering_options[];

/* A gate as the dict that clock_buffer returns, with its tables and without. */
Tcl_Obj *new_buffer(Call *call, const Gate *gate);
Tcl_Obj *new_linear_buffer(Call *call, const Gate *gate);
