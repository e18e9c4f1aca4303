#include "wire/arms.h"

#include "wire/transient.h"

static const Layer *arm_layer(const Arm *arm)
{
    return &arm->wire->segment->layer;
}

/* Without the detour. */
static double direct_length(const Arm *arm)
{
    return arm->side == SIDE_START ? arm->tap : arm->wire->segment->length - arm->tap;
}

static double arm_length(const Arm *arm)
{
    return direct_length(arm) + (arm->detour ? arm->detour->segment->length : 0);
}

static Resistance direct_resistance(const Arm *arm, double from, double to)
{
    if (arm->side == SIDE_END) {
        return settled_resistance(arm->wire, arm->tap + from, arm->tap + to);
    }
    return resistance_reversed(settled_resistance(arm->wire, arm->tap - to, arm->tap - from),
                               to - from);
}

/* A LineResistance, of an array of arms. */
static Resistance arm_resistance(const void *arms, size_t index, double from, double to)
{
    const Arm *arm = (const Arm *)arms + index;
    const double turn = direct_length(arm);
    const double near = smaller(from, turn), far = smaller(to, turn);
    const Resistance direct = direct_resistance(arm, near, far);
    if (!arm->detour || to <= turn) {
        return direct;
    }
    return resistance_joined(direct, far - near,
                             settled_resistance(arm->detour, larger(from - turn, 0), to - turn));
}

static void delay_elmore(const Arm *arms, size_t count, double driver, double *delays)
{
    double driven = 0;
    for (size_t i = 0; i < count; i++) {
        driven += arms[i].load + arm_layer(arms)->capacitance * arm_length(&arms[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const double length = arm_length(&arms[i]);
        delays[i] =
            PS_PER_OHM_FF * driver * driven +
            elmore_delay(arm_layer(arms), arm_resistance(arms, i, 0, length), length, arms[i].load);
    }
}

/* As in Wang et al., the driver meets each arm's load alone. */
static void delay_rlc(const Arm *arms, size_t count, double driver, double *delays,
                      Warnings *warnings)
{
    const Layer *layer = arm_layer(arms);
    rlc_warn_driver(layer, driver, warnings);
    for (size_t i = 0; i < count; i++) {
        const double length = arm_length(&arms[i]);
        const Resistance r = arm_resistance(arms, i, 0, length);
        rlc_warn_range(layer, r, length, arms[i].load, warnings);
        delays[i] = rlc_delay(layer, r, length, arms[i].load) +
                    PS_PER_OHM_FF * RLC_DRIVER_WEIGHT * driver * arms[i].load;
    }
}

static bool delay_transient(const Arm *arms, size_t count, Drive drive, double *delays,
                            Error *error)
{
    Line lines[SIDE_COUNT];
    SimulatedEdge edges[SIDE_COUNT];
    for (size_t i = 0; i < count; i++) {
        lines[i] = (Line){NONE, arm_layer(arms), arm_length(&arms[i]), arms[i].load};
    }
    const Circuit circuit = {lines, count, drive.driver, drive.slew, arm_resistance, arms};
    if (!circuit_simulate(&circuit, edges, drive.progress, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        delays[i] = edges[i].delay;
    }
    return true;
}

bool arms_delay(const Arm *arms, size_t count, Drive drive, double *delays, Warnings *warnings,
                Error *error)
{
    if (!model_check_layer(drive.model, arm_layer(arms), error)) {
        return false;
    }
    switch (drive.model) {
    case MODEL_TRANSIENT:
        return delay_transient(arms, count, drive, delays, error);
    case MODEL_RLC:
        delay_rlc(arms, count, drive.driver, delays, warnings);
        return true;
    default:
        delay_elmore(arms, count, drive.driver, delays);
        return true;
    }
}
