/* Which pin of which instance a sink's name stands for. */
#pragma once

#include "design/netlist.h"

typedef struct {
    char instance[MAX_NAME_BYTES];
    const char *pin;
    int32_t original, cell_pin; /* the two in the design, or NONE */
} SinkTerminal;

static inline const char *usual_sink_pin(const NetlistNames *names)
{
    return *names->sink_pin ? names->sink_pin : "CLK";
}

/* `design` may be NULL. The pin's text lasts as long as the arguments do. */
void find_sink_terminal(const Design *design, const NetlistNames *names, const char *sink,
                        SinkTerminal *terminal, Warnings *warnings);
