/* The heat that a clock's own current leaves in its wires.
 *
 * Each edge moves the charge C V through a wire, C being all that lies beyond it. The current is
 * that of the clock's ramp through one time constant a stage: the Elmore delay averaged over the
 * stage's capacitance, with which a step leaves just C V^2 / 2 in the driver and the wires. Heat
 * flows through taps; a wire's end at a driver, a gate or a sink is insulated. */
#pragma once

#include "timing/timing.h"
#include "wire/lifetime.h"

/* The caller provides the arrays, of one item a wire. */
typedef struct {
    Resistance *added;  /* to each wire's resistance */
    WireStress *stress; /* or NULL; currents are at a wire's start, where they are greatest */
    double peak;        /* C, of the hottest metal */
    double generated;   /* W */
    double to_die;      /* W */
} TreeHeat;

/* Iterates current, temperature and delay to agreement. `load` is as in Timing, and the tree has
 * passed tree_check_temperature. */
bool tree_solve_heat(const Tree *tree, Conditions conditions, const Analysis *analysis,
                     const double *load, TreeHeat *heat, Warnings *warnings, Error *error);

/* Given timing->load, allocates and fills timing->heating and sets timing->peak. */
bool tree_self_heat(const Tree *tree, Conditions conditions, const Analysis *analysis,
                    Timing *timing, Warnings *warnings, Error *error);
