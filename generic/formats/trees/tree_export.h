/* A timed tree for other programs to read. */
#pragma once

#include "formats/text/output.h"
#include "timing/timing.h"

/* One row a wire. */
void tree_write_csv(const Tree *tree, const Timing *timing, Output *output);

void tree_write_json(const Tree *tree, const Timing *timing, Output *output);

/* At a wire's end, with the delay of any sink there. */
static inline double exported_arrival(const Tree *tree, const Timing *timing, size_t wire)
{
    return tree_sink(tree, wire) ? sink_arrival(tree, timing, wire) : timing->arrival[wire];
}
