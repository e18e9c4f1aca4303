/* The closed-form delays of a wire. */
#pragma once

#include "base/units.h"
#include "wire/resistance.h"

/* NLDM is for whole trees. MODEL_DEFAULT leaves the choice to the tree. */
typedef enum {
    MODEL_DEFAULT = -1,
    MODEL_ELMORE,
    MODEL_RLC,
    MODEL_TRANSIENT,
    MODEL_NLDM
} DelayModel;

extern const char *const model_names[]; /* ends with NULL */

#define DEFAULT_SLEW 20.0 /* ps, 0 to 100 %, of the transient model's ramp */

/* Elmore delay (ps) of `length` um of wire into `load` fF. */
static inline double elmore_delay(const Layer *layer, Resistance r, double length, double load)
{
    const double c = layer->capacitance;
    return PS_PER_OHM_FF * ((load + c * length) * r.total - c * r.moment);
}

/* Time of flight, in ps/um: pH fF is 1e-3 ps^2. */
static inline double flight_time(const Layer *layer)
{
    return sqrt(1e-3 * layer->inductance * layer->capacitance);
}

/* Characteristic impedance, in ohm: pH/fF is 1e3 ohm^2. */
static inline double line_impedance(const Layer *layer)
{
    return sqrt(1e3 * layer->inductance / layer->capacitance);
}

/* Wang et al.'s delay (ps) with inductance. A driver adds RLC_DRIVER_WEIGHT R_driver C_load. */
static inline double rlc_delay(const Layer *layer, Resistance r, double length, double load)
{
    return length * flight_time(layer) +
           PS_PER_OHM_FF * load * (0.693 * r.total + 0.25 * line_impedance(layer));
}

#define RLC_DRIVER_WEIGHT 0.45

/* Fails, naming the option, if `layer` lacks what `model` needs. */
bool model_check_layer(DelayModel model, const Layer *layer, Error *error);

/* Warns if a wire is outside the range of rlc_delay, which ignores the wire's own RC and takes it
 * for a transmission line. */
void rlc_warn_range(const Layer *layer, Resistance r, double length, double load,
                    Warnings *warnings);

/* Warns of a driver too weak for rlc_delay, in which the first wave carries the load past 50 %. */
void rlc_warn_driver(const Layer *layer, double driver, Warnings *warnings);
