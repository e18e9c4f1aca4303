#include "wire/delay.h"

const char *const model_names[] = {"elmore", "rlc", "transient", "nldm", NULL};

bool model_check_layer(DelayModel model, const Layer *layer, Error *error)
{
    return model != MODEL_RLC || given(layer->inductance) ||
           fail(error, ERROR_USAGE, "-model rlc needs a layer with -inductance");
}

void rlc_warn_range(const Layer *layer, Resistance r, double length, double load,
                    Warnings *warnings)
{
    if (elmore_delay(layer, r, length, 0) > 0.25 * rlc_delay(layer, r, length, load)) {
        warn(warnings, "-model rlc ignores a wire's own RC, which here is over a quarter of its "
                       "delay: use -model transient");
    }
    if (load > 8 * layer->capacitance * length) {
        warn(warnings, "-model rlc overstates the delay of a wire whose load is over 8 times its "
                       "own capacitance, as here: use -model transient");
    }
}

void rlc_warn_driver(const Layer *layer, double driver, Warnings *warnings)
{
    if (driver > line_impedance(layer)) {
        warn(warnings, "-model rlc ignores the time that the driver takes to charge the wire, and "
                       "this driver is above the line's impedance: use -model transient");
    }
}
