/* A piece of a net's wiring, with its resistance and capacitance. */
#pragma once

#include <stdint.h>

#include "base/geometry.h"

/* A wire from its parent's end, first along x and then along y. A via has no length. */
typedef struct {
    int32_t parent; /* comes before it; NONE for run 0, which stands at the root pin */
    Point end;
    int32_t layer;      /* NONE if the LEF has no routing layer */
    float width;        /* um; 0 for the layer's own */
    double resistance;  /* ohm at tref */
    double capacitance; /* fF at its end */
    int32_t connection; /* the pin at its end, or NONE */
    int32_t resistor;   /* of its net in the SPEF, of which it is a part, or NONE */
} Run;
