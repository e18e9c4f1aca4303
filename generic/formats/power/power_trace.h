/* A power trace. HotSpot's (.ptrace) is a row of blocks' names, then a row of their watts for each
 * step. PACT's is the transpose. */
#pragma once

#include "base/work_span.h"
#include "formats/text/text.h"
#include "thermal/floorplan.h"
#include "thermal/raster.h"

/* Adds one step, counted from 0, or with NONE the mean of all. The floorplan is laid over the die
 * of `power`. */
bool power_trace_read(TextReader *reader, const Floorplan *floorplan, int row, const Raster *power,
                      WorkSpan span, Warnings *warnings, Error *error);
