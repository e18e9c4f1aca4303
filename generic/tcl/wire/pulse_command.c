/* wire_pulse. */
#include "tcl/physical_values.h"
#include "tcl/wire/planning_commands.h"
#include "wire/electromigration.h"
#include "wire/pulse.h"

typedef struct {
    Pulse pulse;
    double voltage;
} PulseQuery;

static const OptionType shape_type = CHOICE_TYPE("rectangular", "hbm");

static const Option pulse_options[] = {
    {"LAYER", &layer_type, offsetof(PulseQuery, pulse.layer), NULL, REQUIRED,
     "the layer of the line"},
    {"-shape", &shape_type, offsetof(PulseQuery, pulse.shape), NULL, "rectangular",
     "the pulse's shape; hbm is the human-body model of ESD: 100 pF through 1500 ohm"},
    {"-duration", &positive_type, offsetof(PulseQuery, pulse.duration), "ps", NULL,
     "a rectangle's length, or the time constant of hbm, which is by default 150000"},
    {"-current", &positive_type, offsetof(PulseQuery, pulse.current), "mA", NULL,
     "the peak current; without it, only the limits are found"},
    {"-voltage", &positive_type, offsetof(PulseQuery, voltage), "V", NULL,
     "the voltage of hbm, in place of -current"},
    {"-temperature", &celsius_type, offsetof(PulseQuery, pulse.die), "C", NULL,
     "the temperature of the die and the line before the pulse; by default the layer's tref"},
    {"-opening_temperature", &celsius_type, offsetof(PulseQuery, pulse.opening), "C", NULL,
     "the temperature that the melt must reach for the line to open; by default it opens once "
     "wholly molten"},
    {"-liquid_ratio", &positive_type, offsetof(PulseQuery, pulse.liquid_ratio), NULL, "1",
     "the resistivity of the melt, as a multiple of the solid's; about 2 in bulk aluminium and "
     "copper"},
    {NULL},
};

static const ResultKey pulse_keys[] = {
    {"melting_current", "mA",
     "the peak current at which the metal begins to melt, which weakens it"},
    {"opening_current", "mA", "the peak current at which the line opens"},
    {"j_melting", "MA/cm^2", "the current density of melting_current"},
    {"j_opening", "MA/cm^2", "the current density of opening_current"},
    {"melting_voltage", "V", "the hbm voltage that gives melting_current"},
    {"opening_voltage", "V", "the hbm voltage that gives opening_current"},
    {"state", NULL,
     "the line's state after the pulse: intact, melted or open. This key and the next four need a "
     "current"},
    {"peak_temperature", "C", "the highest temperature, up to that at which the line opens"},
    {"molten", NULL, "the fraction of the metal that melts"},
    {"j_peak", "MA/cm^2", "the peak current density"},
    {"least_width", "um", "the least width at which the line does not begin to melt"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

static bool complete_pulse(Call *call, PulseQuery *query)
{
    Pulse *pulse = &query->pulse;
    if (given(query->voltage) && (pulse->shape != PULSE_HBM || given(pulse->current))) {
        return fail(&call->error, ERROR_USAGE, "-voltage needs -shape hbm, and no -current");
    }
    if (pulse->shape == PULSE_RECTANGULAR && !given(pulse->duration)) {
        return fail(&call->error, ERROR_USAGE, "a rectangular pulse needs -duration");
    }
    pulse->current = given_or(pulse->current, 1e3 * query->voltage / HBM_RESISTANCE);
    pulse->duration = given_or(pulse->duration, HBM_DECAY);
    pulse->die = given_or(pulse->die, pulse->layer.tref);
    layer_warn_cooling(&pulse->layer, &call->warnings);
    if (pulse->layer.tcr == 0) {
        warn(&call->warnings, "a layer has no -tcr, so heat does not change its resistance");
    }
    if (given(pulse->current) && given(pulse->layer.conductance)) {
        warn(&call->warnings, "least_width takes the layer's -conductance to hold at any width");
    }
    return true;
}

static bool run_pulse(Call *call, void *arguments)
{
    static const char *const states[] = {"intact", "melted", "open"};
    PulseQuery *query = arguments;
    const Pulse *pulse = &query->pulse;
    const Layer *layer = &pulse->layer;
    PulseOutcome outcome;
    if (!complete_pulse(call, query) || !pulse_solve(pulse, &outcome, &call->error)) {
        return false;
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "melting_current", outcome.melting_current);
    dict_put_number(call, dict, "opening_current", outcome.opening_current);
    dict_put_number(call, dict, "j_melting", current_density(layer, outcome.melting_current));
    dict_put_number(call, dict, "j_opening", current_density(layer, outcome.opening_current));
    if (pulse->shape == PULSE_HBM) {
        const double volts = 1e-3 * HBM_RESISTANCE;
        dict_put_number(call, dict, "melting_voltage", volts * outcome.melting_current);
        dict_put_number(call, dict, "opening_voltage", volts * outcome.opening_current);
    }
    if (given(pulse->current)) {
        dict_put(dict, "state", new_text(states[outcome.state]));
        dict_put_number(call, dict, "peak_temperature", outcome.peak);
        dict_put_number(call, dict, "molten", outcome.molten);
        dict_put_number(call, dict, "j_peak", current_density(layer, pulse->current));
        dict_put_number(call, dict, "least_width", outcome.least_width);
    }
    return call_return_dict(call, dict);
}

const Command wire_pulse_command = {
    .name = "wire_pulse",
    .summary =
        "Finds what a short pulse, such as an electrostatic discharge (ESD), does to a line.",
    .options = pulse_options,
    .size = sizeof(PulseQuery),
    .run = run_pulse,
    .returns = "a dict",
    .keys = pulse_keys,
};
