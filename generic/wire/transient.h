/* The transient model: a simulation of an RC or RLC tree, at O(n) a step. */
#pragma once

#include "base/work_span.h"
#include "wire/network.h"

enum { MAX_TRANSIENT_STEPS = 20000 };

/* A rising edge, by its first crossings. */
typedef struct {
    double delay; /* ps from the ramp's 50 % point to its own */
    double slew;  /* ps from 10 to 90 % */
} SimulatedEdge;

/* Both fill in the edge at the end of each line. */
bool circuit_simulate(const Circuit *circuit, SimulatedEdge *edges, WorkSpan span, Error *error);
bool network_simulate(const Network *network, SimulatedEdge *edges, WorkSpan span, Error *error);
