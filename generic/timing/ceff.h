/* A gate with tables driving a resistive net, by the effective capacitance of Dartu, Menezes and
 * Pileggi (IEEE Transactions on CAD 15(5), 1996): the gate is a ramp behind a resistor, fitted to
 * its tables at the capacitance that draws the same charge as the net. */
#pragma once

#include "clock/gate.h"

/* The first three moments of an RC tree's admittance: Y(s) = y1 s + y2 s^2 + y3 s^3. */
typedef struct {
    double y1, y2, y3; /* fF, fF ps, fF ps^2 */
} Admittance;

/* The same tree seen through a resistor. */
Admittance admittance_behind(Admittance y, double ohms);

enum { MAX_POLES = 3 };

/* A ramp through a filter whose step response is 1 - sum of weight exp(-t / lag). */
typedef struct {
    double ramp; /* ps, 0 to 100 % */
    size_t count;
    double weights[MAX_POLES], lags[MAX_POLES]; /* lags in ps */
} Waveform;

typedef struct {
    const Gate *gate;
    GateTimes times; /* from the gate's input to its output, before any tc */
    Waveform output; /* with no poles where the net's resistance is too small to shape it */
    double crossing; /* ps from the ramp's start to the output's threshold */
} GateOutput;

GateOutput gate_drive(const Gate *gate, double celsius, double input_slew, Admittance net);

/* From the gate's output to a pin whose Elmore delay is `elmore` ps. */
GateTimes drive_at_pin(const GateOutput *drive, double elmore);
