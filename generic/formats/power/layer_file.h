/* The layers of a stack. HotSpot's file (.lcf) has seven lines for each, and PACT's a row. */
#pragma once

#include "formats/power/materials_file.h"
#include "thermal/die_stack.h"

/* Gives a stack its layers, each with the path of its floorplan. What PACT's leave open is NAN.
 * Free the stack whether or not this succeeds. */
bool layer_file_read(TextReader *reader, const Materials *materials, DieStack *stack,
                     bool *from_pact, Warnings *warnings, Error *error);

/* The same, with the floorplans read and the die found. */
bool layer_file_load(const char *path, const Materials *materials, DieStack *stack, bool *from_pact,
                     const Work *work, Warnings *warnings, Error *error);
