/* chip_power and chip_temperature. */
#include "base/limits.h"
#include "tcl/binding/values.h"
#include "tcl/wire/planning_commands.h"
#include "thermal/chip.h"

#define HOTTEST_CHIP 200.0 /* C */

typedef struct {
    double capacitance, vdd, frequency, activity, short_circuit, leakage, standing;
} PowerQuery;

static const Option power_options[] = {
    {"-capacitance", &nonnegative_type, offsetof(PowerQuery, capacitance), "fF", REQUIRED,
     "the total capacitance that switches", &total_load_quantity},
    {"-vdd", &positive_type, offsetof(PowerQuery, vdd), "V", REQUIRED, "the supply voltage"},
    {"-frequency", &nonnegative_type, offsetof(PowerQuery, frequency), "MHz", REQUIRED,
     "the clock frequency"},
    {"-activity", &nonnegative_type, offsetof(PowerQuery, activity), NULL, REQUIRED,
     "the transitions per cycle: up to 1 for data, and 2 for a clock"},
    {"-i_short", &nonnegative_type, offsetof(PowerQuery, short_circuit), "mA", "0",
     "the mean short-circuit current"},
    {"-i_leak", &nonnegative_type, offsetof(PowerQuery, leakage), "mA", "0", "the leakage current"},
    {"-i_static", &nonnegative_type, offsetof(PowerQuery, standing), "mA", "0",
     "the current of circuits that always conduct"},
    {NULL},
};

static const ResultKey power_keys[] = {
    {"power", "W", "the total power: the sum of the next four"},
    {"switching", "W", "the switching power, 0.5 activity C V^2 f"},
    {"short_circuit", "W", "the power of -i_short"},
    {"leakage", "W", "the power of -i_leak"},
    {"static", "W", "the power of -i_static"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

static bool run_power(Call *call, void *arguments)
{
    const PowerQuery *query = arguments;
    const double switching =
        switching_power(query->activity, query->capacitance, query->vdd, query->frequency);
    const double current = query->short_circuit + query->leakage + query->standing;
    if (query->activity > 2) {
        warn(&call->warnings, "-activity %g is more than a clock's 2: is it in percent?",
             query->activity);
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "power", switching + supply_power(current, query->vdd));
    dict_put_number(call, dict, "switching", switching);
    dict_put_number(call, dict, "short_circuit", supply_power(query->short_circuit, query->vdd));
    dict_put_number(call, dict, "leakage", supply_power(query->leakage, query->vdd));
    dict_put_number(call, dict, "static", supply_power(query->standing, query->vdd));
    return call_return_dict(call, dict);
}

const Command chip_power_command = {
    .name = "chip_power",
    .summary = "Estimates the mean power of a chip or a block.",
    .options = power_options,
    .size = sizeof(PowerQuery),
    .run = run_power,
    .returns = "a dict",
    .keys = power_keys,
};

typedef struct {
    double power, area, ambient, resistance;
    Box die;
} TemperatureQuery;

static const Option temperature_options[] = {
    {"-power", &nonnegative_type, offsetof(TemperatureQuery, power), "W", REQUIRED,
     "the chip's power"},
    {"-die", &box_type, offsetof(TemperatureQuery, die), NULL, NULL, "the chip's outline"},
    {"-area", &positive_type, offsetof(TemperatureQuery, area), "um^2", NULL,
     "the chip's area, in place of -die"},
    {"-ambient", &celsius_type, offsetof(TemperatureQuery, ambient), "C", "25",
     "the temperature around the package"},
    {"-thermal_resistance", &positive_type, offsetof(TemperatureQuery, resistance), "cm^2 C/W",
     NULL,
     "the thermal resistance of substrate and package; by default 4.75, as in the example of "
     "Banerjee et al."},
    {NULL},
};

static const ResultKey temperature_keys[] = {
    {"temperature", "C", "the mean temperature of the die"},
    {"rise", "C", "the rise of that temperature above the ambient"},
    {"power_density", "W/cm^2", "the power divided by the area"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

static bool run_temperature(Call *call, void *arguments)
{
    const TemperatureQuery *query = arguments;
    const Box die = query->die;
    if (given(query->area) == given(die.x0)) {
        return fail(&call->error, ERROR_USAGE, "give one of -die and -area");
    }
    const double area = given_or(query->area, box_area(die));
    const double density = power_density(query->power, area);
    const double rise = given_or(query->resistance, 4.75) * density;
    if (!(query->ambient + rise <= MAX_CELSIUS)) {
        return fail(&call->error, ERROR_VALUE,
                    "%g W over %g um^2 would heat the chip by %g C: is %s?", query->power, area,
                    rise, given(query->area) ? "-area in um^2" : "-die in um");
    }
    if (!given(query->resistance)) {
        warn(&call->warnings,
             "the package is a 180 nm example's, 4.75 cm^2 C/W: give -thermal_resistance");
    }
    if (query->ambient + rise > HOTTEST_CHIP) {
        warn(&call->warnings, "no ordinary chip works above %g C", HOTTEST_CHIP);
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "temperature", query->ambient + rise);
    dict_put_number(call, dict, "rise", rise);
    dict_put_number(call, dict, "power_density", density);
    return call_return_dict(call, dict);
}

const Command chip_temperature_command = {
    .name = "chip_temperature",
    .summary = "Estimates a chip's mean temperature from its power.",
    .options = temperature_options,
    .size = sizeof(TemperatureQuery),
    .run = run_temperature,
    .returns = "a dict",
    .keys = temperature_keys,
};
