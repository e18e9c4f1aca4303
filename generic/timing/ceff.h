/* A gate or a port that drives a resistive net, as a static timer has it.
 *
 * A gate follows Dartu, Menezes and Pileggi (IEEE Transactions on CAD 15(5), 1996): it is a ramp
 * behind a resistor, fitted to its tables at the effective capacitance (Ceff), which draws the same
 * charge as the net. docs/models.md gives the choices that the paper leaves open. */
#pragma once

#include "clock/gate.h"
#include "timing/rc_tree.h"
#include "timing/waveform.h"

/* Whose choices to follow: those of OpenSTA 3, or of its release 2.0.17. */
typedef enum { TIMER_OPENSTA3, TIMER_OPENSTA2 } TimerRelease;

/* The levels at which an edge is measured. */
typedef enum { LEVEL_LOW, LEVEL_MIDDLE, LEVEL_HIGH, LEVEL_COUNT } Level;

typedef struct {
    const Thresholds *thresholds;
    Edge edge; /* on the net */
    bool is_port;
    bool unfitted;    /* no ramp fits the tables, so a net that would shield was lumped */
    double effective; /* fF */
    GateTimes times;  /* from the gate's input to its output */
    Waveform wave;    /* at the output; with no poles where the net is taken as a capacitor */
    double crossings[LEVEL_COUNT]; /* ps from its ramp's start */
    bool has_rival; /* another arc of the gate gives its wires more delay, by this wave: */
    Waveform rival_wave;
    double rival_crossing; /* ps, of the middle level */
} NetDriver;

/* What reaches a gate. */
typedef struct {
    Edge edge;
    double slew; /* ps */
    double celsius;
} GateInput;

NetDriver gate_driver(const Gate *gate, GateInput input, Admittance net, TimerRelease release);
NetDriver port_driver(const Thresholds *thresholds, Edge edge, double slew);

/* From the gate's input, or the port, to a pin whose Elmore delay is `elmore` ps. The pin measures
 * by its `thresholds`, or with NULL as the driver does. */
GateTimes driver_at_pin(const NetDriver *driver, double elmore, const Thresholds *thresholds);
