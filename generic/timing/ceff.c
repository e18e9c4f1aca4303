#include "timing/ceff.h"

#include "base/units.h"

#define NEGLIGIBLE 1e-3 /* a ratio of resistances, capacitances or times */
#define PRECISION 1e-9  /* of each root, relative to its bracket */

Admittance admittance_behind(Admittance y, double ohms)
{
    const double r = PS_PER_OHM_FF * ohms;
    return (Admittance){y.y1, y.y2 - r * square(y.y1),
                        y.y3 - 2 * r * y.y1 * y.y2 + square(r * y.y1) * y.y1};
}

/* The circuit with the same three moments (O'Brien and Savarino). */
typedef struct {
    double near, far;  /* fF */
    double resistance; /* ps/fF */
} PiLoad;

static PiLoad pi_load(Admittance y)
{
    if (!(y.y2 < 0 && y.y3 > 0)) {
        return (PiLoad){y.y1, 0, 0};
    }
    const double lag = -y.y3 / y.y2, far = smaller(-y.y2 / lag, y.y1);
    return (PiLoad){y.y1 - far, far, lag / far};
}

/* The response to a ramp of unit slope that never ends. */
static double endless_ramp(const Waveform *wave, double t)
{
    double value = larger(t, 0);
    for (size_t i = 0; t > 0 && i < wave->count; i++) {
        value += wave->weights[i] * wave->lags[i] * expm1(-t / wave->lags[i]);
    }
    return value;
}

typedef struct {
    const Waveform *wave;
    double level;
} Crossing;

static double above_level(double t, void *context)
{
    const Crossing *crossing = context;
    const Waveform *wave = crossing->wave;
    return (endless_ramp(wave, t) - endless_ramp(wave, t - wave->ramp)) / wave->ramp -
           crossing->level;
}

/* The root of `f` on a range, or the end nearer to one. */
static double solve(Function *f, void *context, double low, double high)
{
    const Sample a = {low, f(low, context)}, b = {high, f(high, context)};
    if (!(a.y * b.y < 0)) {
        return fabs(a.y) < fabs(b.y) ? low : high;
    }
    return find_root(f, context, a, b, PRECISION * (high - low));
}

static double crossing_time(const Waveform *wave, double level)
{
    double latest = wave->ramp;
    for (size_t i = 0; i < wave->count; i++) {
        latest += 5 * wave->lags[i];
    }
    return solve(above_level, &(Crossing){wave, level}, 0, latest);
}

/* As the gate's tables measure it. */
static double waveform_slew(const Waveform *wave, const Gate *gate)
{
    return (crossing_time(wave, gate->slew_high) - crossing_time(wave, gate->slew_low)) /
           gate->slew_scale;
}

static Waveform with_pole(Waveform wave, double lag)
{
    for (size_t i = 0; i < wave.count; i++) {
        /* A double pole has no such form, but one beside it does as well. */
        lag *= fabs(lag / wave.lags[i] - 1) < 1e-5 ? 1 + 1e-4 : 1;
    }
    double rest = 1;
    for (size_t i = 0; i < wave.count; i++) {
        wave.weights[i] *= wave.lags[i] / (wave.lags[i] - lag);
        rest -= wave.weights[i];
    }
    wave.weights[wave.count] = rest;
    wave.lags[wave.count++] = lag;
    return wave;
}

/* At the near end of a pi load, behind `driver` ps/fF. The ramp is left to be set. */
static Waveform pi_response(PiLoad pi, double driver)
{
    const double zero = pi.resistance * pi.far;
    const double sum = driver * (pi.near + pi.far) + zero, product = driver * pi.near * zero;
    const double slow = (sum + sqrt(square(sum) - 4 * product)) / 2;
    const double fast = larger(product / slow, PRECISION * slow);
    const double weight = (slow - zero) / (slow - fast);
    return (Waveform){NAN, 2, {weight, 1 - weight}, {slow, fast}};
}

typedef struct {
    const Gate *gate;
    double celsius, input_slew;
    double driver;   /* ps/fF */
    Waveform output; /* into the net */
} LoadedGate;

static GateTimes times_into(const LoadedGate *stage, double load)
{
    return gate_times(stage->gate, stage->celsius, stage->input_slew, load);
}

/* The 0 to 100 % time of the straight edge that has the table's slew. */
static double edge_time(const LoadedGate *stage, double load)
{
    const Gate *gate = stage->gate;
    return times_into(stage, load).slew * gate->slew_scale / (gate->slew_high - gate->slew_low);
}

typedef struct {
    const Gate *gate;
    double lag, edge; /* ps */
} RampFit;

/* By how much the climb from the lower slew point to the threshold outlasts the table's. */
static double climb_excess(double ramp, void *context)
{
    const RampFit *fit = context;
    const Gate *gate = fit->gate;
    const Waveform wave = {ramp, 1, {1}, {fit->lag}};
    return crossing_time(&wave, gate->threshold) - crossing_time(&wave, gate->slew_low) -
           fit->edge * (gate->threshold - gate->slew_low);
}

static double fitted_ramp(const LoadedGate *stage, double load)
{
    RampFit fit = {stage->gate, stage->driver * load, edge_time(stage, load)};
    return solve(climb_excess, &fit, NEGLIGIBLE * fit.edge, fit.edge);
}

/* In proportion to the charge that has crossed the driver's resistor by time `t` of the ramp. */
static double charge_by(const Waveform *wave, double t)
{
    double charge = 0;
    for (size_t i = 0; i < wave->count; i++) {
        const double lag = wave->lags[i];
        charge += wave->weights[i] * lag * (t + lag * expm1(-t / lag));
    }
    return charge;
}

static double charge_excess(double load, void *context)
{
    const LoadedGate *stage = context;
    const double t = smaller(edge_time(stage, load), 1.4 * fitted_ramp(stage, load));
    const Waveform lumped = {NAN, 1, {1}, {stage->driver * load}};
    return charge_by(&lumped, t) / charge_by(&stage->output, t) - 1;
}

GateOutput gate_drive(const Gate *gate, double celsius, double input_slew, Admittance net)
{
    const PiLoad pi = pi_load(net);
    LoadedGate stage = {gate, celsius, input_slew};
    GateOutput drive = {gate, times_into(&stage, net.y1)};
    const double light = 0.75 * net.y1, heavy = 1.1 * light;
    stage.driver =
        fabs(times_into(&stage, heavy).delay - times_into(&stage, light).delay) / (heavy - light);
    const double least = larger(pi.near, NEGLIGIBLE * net.y1);
    if (!(stage.driver > 0 && pi.resistance > NEGLIGIBLE * stage.driver &&
          pi.far > NEGLIGIBLE * pi.near && edge_time(&stage, least) > 0 && drive.times.slew > 0)) {
        drive.times.slew = larger(drive.times.slew, 0);
        return drive;
    }
    stage.output = pi_response(pi, stage.driver);
    const double effective = solve(charge_excess, &stage, least, net.y1);
    drive.output = stage.output;
    drive.output.ramp = fitted_ramp(&stage, effective);
    drive.crossing = crossing_time(&drive.output, gate->threshold);
    drive.times =
        (GateTimes){times_into(&stage, effective).delay, waveform_slew(&drive.output, gate)};
    return drive;
}

GateTimes drive_at_pin(const GateOutput *drive, double elmore)
{
    if (drive->output.count == 0 || elmore <= NEGLIGIBLE * drive->times.slew) {
        return (GateTimes){elmore, drive->times.slew};
    }
    const Waveform wave = with_pole(drive->output, elmore);
    return (GateTimes){crossing_time(&wave, drive->gate->threshold) - drive->crossing,
                       larger(waveform_slew(&wave, drive->gate), drive->times.slew)};
}
