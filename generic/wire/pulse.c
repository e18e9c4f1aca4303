/* The metal has one enthalpy. Its heat diffuses into a sheath of dielectric whose girth starts as
 * the metal's perimeter and grows as a cylinder's does, and whose depth gives it the layer's steady
 * conductance. Time advances by the second-order backward difference.
 *
 * Everything here is in SI units, for a cubic metre of metal, and above the die's temperature. */
#include "wire/pulse.h"

enum { SHELLS = 64, STEPS = 1000, MAX_STEPS = 20000, MAX_DOUBLINGS = 400 };

#define SHELL_GROWTH 1.12
#define STEP_GROWTH 1.03 /* from a fraction of the line's time constant to one of the pulse */
#define HBM_DECAYS 5.0   /* simulated, by when the heat is spent */

/* The metal's state is linear in its enthalpy between these. */
enum { COLD, MELTING, MOLTEN, OPENING, BEYOND, PHASES };

typedef struct {
    double enthalpy, rise, resistivity;
} MetalState;

/* Link i leads into shell i from the inside; the last leads to the die. */
typedef struct {
    double capacity[SHELLS], link[SHELLS + 1];
} Sheath;

static MetalState solid_at(const Pulse *pulse, double celsius)
{
    const Layer *layer = &pulse->layer;
    const double rise = celsius - pulse->die;
    return (MetalState){layer->cv_metal * rise, rise,
                        1e-8 * layer->resistivity * layer_heating(layer, celsius)};
}

static MetalState liquid_at(const Pulse *pulse, double celsius)
{
    MetalState state = solid_at(pulse, celsius);
    state.enthalpy += pulse->layer.latent_heat;
    state.resistivity *= pulse->liquid_ratio;
    return state;
}

static void find_phases(const Pulse *pulse, MetalState phases[PHASES])
{
    const double melting = pulse->layer.melting_point, opening = given_or(pulse->opening, melting);
    phases[COLD] = solid_at(pulse, pulse->die);
    phases[MELTING] = solid_at(pulse, melting);
    phases[MOLTEN] = liquid_at(pulse, melting);
    phases[OPENING] = liquid_at(pulse, opening);
    /* Only the searches go further, and they need no runaway. */
    phases[BEYOND] = liquid_at(pulse, opening + 1000);
    phases[BEYOND].resistivity = phases[OPENING].resistivity;
}

/* Shells reach as far as heat does in `seconds`; the rest of the sheath only resists. */
static void cut_sheath(const Layer *layer, double seconds, Sheath *sheath)
{
    const double area = 1e-12 * layer_area(layer);
    const double inner = 1e-6 * (layer->width + layer->thickness) / M_PI;
    const double per_fold = 2 * M_PI * layer->k_dielectric / area; /* across an e-fold of radius */
    const double folds = per_fold / layer_conductance(layer);
    const double reach = 6 * sqrt(layer->k_dielectric / layer->cv_dielectric * seconds);
    const double span = smaller(folds, log1p(reach / inner));
    double width = span * (SHELL_GROWTH - 1) / (pow(SHELL_GROWTH, SHELLS) - 1);
    double edge = 0, middle = 0;
    for (int i = 0; i < SHELLS; i++) {
        const double shell_area = M_PI * square(inner * exp(edge)) * expm1(2 * width);
        sheath->capacity[i] = layer->cv_dielectric * shell_area / area;
        sheath->link[i] = per_fold / (edge + width / 2 - middle);
        middle = edge + width / 2;
        edge += width;
        width *= SHELL_GROWTH;
    }
    sheath->link[SHELLS] = per_fold / (folds - middle);
}

static MetalState state_between(MetalState a, MetalState b, double fraction)
{
    return (MetalState){blend(a.enthalpy, b.enthalpy, fraction), blend(a.rise, b.rise, fraction),
                        blend(a.resistivity, b.resistivity, fraction)};
}

/* The coolest state in which rate H + loss T = supply + j^2 rho. */
static MetalState balance_metal(const MetalState phases[PHASES], double rate, double loss,
                                double supply, double j_squared)
{
    double before = -supply - j_squared * phases[COLD].resistivity;
    for (int i = MELTING; i < BEYOND; i++) {
        const double excess = rate * phases[i].enthalpy + loss * phases[i].rise - supply -
                              j_squared * phases[i].resistivity;
        if (excess > 0) {
            return before >= 0
                       ? phases[i - 1]
                       : state_between(phases[i - 1], phases[i], before / (before - excess));
        }
        before = excess;
    }
    const MetalState last = phases[OPENING], next = phases[BEYOND];
    const double slope = rate * (next.enthalpy - last.enthalpy) + loss * (next.rise - last.rise);
    return state_between(last, next, -before / slope);
}

/* Of the shells, and last the metal's enthalpy. */
typedef struct {
    double now[SHELLS + 1], before[SHELLS + 1];
} History;

/* `growth` is the step over the one before; 0 makes the first step backward Euler. */
static MetalState take_step(const Sheath *sheath, const MetalState phases[PHASES], History *history,
                            double step, double growth, double j_squared)
{
    const double rate = (1 + 2 * growth) / ((1 + growth) * step);
    const double of_now = (1 + growth) / step, of_before = square(growth) / ((1 + growth) * step);
    double past[SHELLS + 1], stored[SHELLS], total[SHELLS];
    for (int i = 0; i <= SHELLS; i++) {
        past[i] = of_now * history->now[i] - of_before * history->before[i];
        history->before[i] = history->now[i];
    }
    double loss = sheath->link[SHELLS], supply = 0;
    for (int i = SHELLS; i-- > 0;) {
        const double own = loss + rate * sheath->capacity[i];
        stored[i] = supply + sheath->capacity[i] * past[i];
        total[i] = own + sheath->link[i];
        loss = own * (sheath->link[i] / total[i]);
        supply = stored[i] * (sheath->link[i] / total[i]);
    }
    const MetalState metal = balance_metal(phases, rate, loss, supply + past[SHELLS], j_squared);
    history->now[SHELLS] = metal.enthalpy;
    for (int i = 0; i < SHELLS; i++) {
        const double inside = i == 0 ? metal.rise : history->now[i - 1];
        history->now[i] = (stored[i] + sheath->link[i] * inside) / total[i];
    }
    return metal;
}

static MetalState hottest_state(const Pulse *pulse, const MetalState phases[PHASES])
{
    const double decays = pulse->shape == PULSE_HBM ? HBM_DECAYS : 0;
    const double seconds = 1e-12 * pulse->duration * larger(decays, 1);
    const double j = 1e9 * pulse->current / layer_area(&pulse->layer);
    Sheath sheath;
    cut_sheath(&pulse->layer, seconds, &sheath);
    History history = {0};
    MetalState hottest = phases[COLD];
    const double settling = pulse->layer.cv_metal / layer_conductance(&pulse->layer);
    double step = smaller(settling, seconds) / STEPS, growth = 0, time = 0;
    for (int k = 0; k < MAX_STEPS && time < seconds; k++) {
        time = time + step < (1 - 1e-9) * seconds ? time + step : seconds;
        const MetalState metal = take_step(&sheath, phases, &history, step, growth,
                                           square(j * exp(-decays * time / seconds)));
        if (metal.enthalpy <= hottest.enthalpy) {
            break;
        }
        hottest = metal;
        growth = smaller(STEP_GROWTH, smaller(seconds / STEPS, seconds - time) / step);
        step *= growth;
    }
    return hottest;
}

/* A search for the value of one of a pulse's numbers at which the metal just reaches a phase. */
typedef struct {
    Pulse pulse;
    double *unknown;
    const MetalState *phases;
    int phase;
} PulseSearch;

static double overshoot(double logarithm, void *context)
{
    PulseSearch *search = context;
    *search->unknown = exp(logarithm);
    const double reached = hottest_state(&search->pulse, search->phases).enthalpy;
    return log(larger(reached / search->phases[search->phase].enthalpy, 1e-300));
}

/* `hotter` is 1 if the metal grows hotter with the unknown, and -1 if cooler. NAN if none. */
static double find_threshold(PulseSearch *search, double guess, double hotter)
{
    Sample near = {log(guess), overshoot(log(guess), search)};
    const double stride = (near.y < 0 ? hotter : -hotter) * M_LN2;
    for (int k = 0; k < MAX_DOUBLINGS && given(near.y); k++) {
        const Sample far = {near.x + stride, overshoot(near.x + stride, search)};
        if ((far.y < 0) != (near.y < 0)) {
            return exp(find_root(overshoot, search, near, far, 1e-9));
        }
        near = far;
    }
    return NAN;
}

static double current_to_reach(const Pulse *pulse, const MetalState phases[PHASES], int phase)
{
    PulseSearch search = {*pulse, &search.pulse.current, phases, phase};
    return find_threshold(&search, 500 * layer_area(&pulse->layer), 1);
}

static bool check_pulse(const Pulse *pulse, Error *error)
{
    const Layer *layer = &pulse->layer;
    if (!layer_require(layer, NEED_COOLING | NEED_K_DIELECTRIC | NEED_MELTING, "a pulse", error)) {
        return false;
    }
    if (pulse->die >= layer->melting_point) {
        return fail(error, ERROR_VALUE, "-temperature %g is not below the melting point, %g C",
                    pulse->die, layer->melting_point);
    }
    if (pulse->opening < layer->melting_point) {
        return fail(error, ERROR_VALUE, "-opening_temperature %g is below the melting point, %g C",
                    pulse->opening, layer->melting_point);
    }
    return layer_check_range(
        layer, (Range){pulse->die, given_or(pulse->opening, layer->melting_point)}, error);
}

static void apply_current(const Pulse *pulse, const MetalState phases[PHASES],
                          PulseOutcome *outcome)
{
    const MetalState hottest = hottest_state(pulse, phases);
    const double past_melting = hottest.enthalpy - phases[MELTING].enthalpy;
    outcome->state = hottest.enthalpy >= phases[OPENING].enthalpy ? LINE_OPEN
                     : past_melting > 0                           ? LINE_MELTED
                                                                  : LINE_INTACT;
    outcome->peak = pulse->die + smaller(hottest.rise, phases[OPENING].rise);
    outcome->molten = clamp(past_melting / pulse->layer.latent_heat, 0, 1);
    PulseSearch search = {*pulse, &search.pulse.layer.width, phases, MELTING};
    const double in_proportion = pulse->layer.width * pulse->current / outcome->melting_current;
    outcome->least_width = find_threshold(&search, in_proportion, -1);
}

bool pulse_solve(const Pulse *pulse, PulseOutcome *outcome, Error *error)
{
    if (!check_pulse(pulse, error)) {
        return false;
    }
    MetalState phases[PHASES];
    find_phases(pulse, phases);
    *outcome = (PulseOutcome){current_to_reach(pulse, phases, MELTING),
                              current_to_reach(pulse, phases, OPENING)};
    if (given(pulse->current)) {
        apply_current(pulse, phases, outcome);
    }
    return given(outcome->melting_current + outcome->opening_current + outcome->least_width) ||
           fail(error, ERROR_UNSOLVED,
                "the pulse is too extreme to solve: is -duration in ps, and -current in mA?");
}
