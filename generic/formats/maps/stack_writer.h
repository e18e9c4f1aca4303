/* Every layer of a stack as HotSpot writes it: kelvin to two decimals, from the top row down. */
#pragma once

#include "formats/text/output.h"
#include "thermal/stack_field.h"

/* As -grid_steady_file, from the rise above the air in every layer. */
void stack_write_hotspot(const StackField *rise, const DieStack *stack, Output *output);

/* The heading of a step of -grid_transient_file. HotSpot gives the time, in s, at which the step
 * began, though its temperatures are those of its end. */
void stack_write_time(double start, Output *output);
