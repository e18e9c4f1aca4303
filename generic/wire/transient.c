/* With B one backward-Euler step of length tau, the state of a linear network a time t later is
 *
 *     x(t) = sum over n of (L[n] - L[n - 1])(t / tau) (1 - B)^n x(0)
 *
 * for the Laguerre polynomials L. Cut after ORDER terms and taken at a root of L[ORDER], the series
 * is an L-stable step of that order. Its last term estimates the error, and between steps it is the
 * waveform in which crossings are found. On a tree, B is one sweep to the root and one back.
 *
 * Step lengths are continuous in the network's values, so delays are too. */
#include "wire/transient.h"

#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "base/vector.h"

enum {
    ORDER = 8,
    TERMS = ORDER + 1,
    LOOKS = 4,
    LEVELS = 3,
    MAX_RETRIES = 16,
    MAX_NEWTON_ROUNDS = 50
};

#define STEP_IN_TAUS 4.266700170287659 /* the root of L[8] at which the step is A-stable */

/* Of the swing, on the last term at any node. Errors in a wave add up; in diffusion they fade. */
#define RINGING_TOLERANCE 1e-4
#define CALM_TOLERANCE 1e-3

static const double levels[LEVELS] = {0.1, 0.5, 0.9};
static const double precisions[LEVELS] = {1e-4, 1e-10,
                                          1e-4}; /* taus: only delays are iterated on */

/* The end of a line that has a level still to cross. */
typedef struct {
    int32_t line, node;
    int crossed;
    double times[LEVELS]; /* ps */
} Probe;

/* Resistance is in kilohm, so that with fF and ps no equation needs a factor. */
typedef struct {
    size_t count; /* of nodes */
    bool inductive;
    size_t size; /* of a state: the voltages, then with inductance the currents */
    int32_t *parent;
    double *capacitance, *resistance, *inductance;

    double tau;
    double *admittance; /* of a node and all below it */
    double *divider;    /* its voltage over its parent's, with no charge stored */
    double *sweep;
    double *terms[TERMS]; /* (1 - B)^n x */
    double *ahead;        /* the state at the step's end */
    double *highest;      /* voltage within the step, where lines can ring */

    double tolerance, time;
    int steps;
    double powers[TERMS][TERMS];
    double weights[LOOKS][TERMS]; /* of the terms, at even times through a step */
    Probe *probes;
    size_t probe_count;
    WorkSpan span;
} Simulation;

/* Fills in powers[n][k], the coefficient of (t / tau)^k in the weight of term n. */
static void expand_weights(double powers[TERMS][TERMS])
{
    powers[0][0] = 1;
    for (int n = 1; n < TERMS; n++) {
        powers[n][1] = -1;
        for (int k = 2; k <= n; k++) {
            powers[n][k] = -powers[n][k - 1] * (n - k + 1) / (k * (k - 1));
        }
    }
}

/* A polynomial's value and slope, by Horner's rule. */
typedef struct {
    double value, slope;
} Tangent;

static inline Tangent tangent_at(const double coefficients[TERMS], double x)
{
    Tangent tangent = {coefficients[ORDER], 0};
#pragma GCC unroll TERMS
    for (int k = ORDER - 1; k >= 0; k--) {
        tangent = (Tangent){tangent.value * x + coefficients[k], tangent.slope * x + tangent.value};
    }
    return tangent;
}

/* Starts a sweep with the current that stored charge drives. */
WIDEST_VECTORS static void release_charge(const Simulation *s, const double *x)
{
    const double rate = 1 / s->tau, *capacitance = s->capacitance;
    double *sweep = s->sweep;
#pragma omp simd
    for (size_t i = 0; i < s->count; i++) {
        sweep[i] = rate * capacitance[i] * x[i];
    }
}

WIDEST_VECTORS static double largest_size(const double *values, size_t count)
{
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (size_t i = 0; i < count; i++) {
        largest = larger(fabs(values[i]), largest);
    }
    return largest;
}

static void factor(Simulation *s, double tau)
{
    const double rate = 1 / tau;
    s->tau = tau;
    for (size_t i = 0; i < s->count; i++) {
        s->admittance[i] = rate * s->capacitance[i];
    }
    for (size_t i = s->count; --i > 0;) {
        s->divider[i] = 1 / (1 + (s->resistance[i] + rate * s->inductance[i]) * s->admittance[i]);
        s->admittance[s->parent[i]] += s->divider[i] * s->admittance[i];
    }
}

/* next = (1 - B) x, where B raises the source by `rise`. Going up, `sweep` gathers the current that
 * stored charge drives; coming down, it takes the voltages. */
static void difference_rc(const Simulation *s, const double *x, double rise, double *next)
{
    double *sweep = s->sweep;
    release_charge(s, x);
    for (size_t i = s->count; --i > 0;) {
        sweep[s->parent[i]] += s->divider[i] * sweep[i];
    }
    sweep[SOURCE_NODE] = x[SOURCE_NODE] + rise;
    next[SOURCE_NODE] = -rise;
    for (size_t i = 1; i < s->count; i++) {
        sweep[i] = s->divider[i] * (sweep[s->parent[i]] + s->resistance[i] * sweep[i]);
        next[i] = x[i] - sweep[i];
    }
}

/* The same, where stored flux pushes each branch too. */
static void difference_rlc(const Simulation *s, const double *x, double rise, double *next)
{
    const double rate = 1 / s->tau, *current = x + s->count;
    double *sweep = s->sweep;
    release_charge(s, x);
    for (size_t i = s->count; --i > 0;) {
        const double push = rate * s->inductance[i] * current[i];
        sweep[s->parent[i]] += s->divider[i] * (sweep[i] - s->admittance[i] * push);
    }
    sweep[SOURCE_NODE] = x[SOURCE_NODE] + rise;
    next[SOURCE_NODE] = -rise;
    for (size_t i = 1; i < s->count; i++) {
        const double reactance = rate * s->inductance[i], stored = sweep[i];
        const double own = reactance * current[i] + (s->resistance[i] + reactance) * stored;
        sweep[i] = s->divider[i] * (sweep[s->parent[i]] + own);
        next[i] = x[i] - sweep[i];
        next[s->count + i] = current[i] - (s->admittance[i] * sweep[i] - stored);
    }
}

/* Finds the terms for a step of `length` ps, and returns its error over the tolerance. */
static double expand(Simulation *s, double length, double slope)
{
    factor(s, length / STEP_IN_TAUS);
    for (int n = 0; n < ORDER; n++) {
        (s->inductive ? difference_rlc : difference_rc)(s, s->terms[n], n == 0 ? slope * s->tau : 0,
                                                        s->terms[n + 1]);
    }
    return largest_size(s->terms[ORDER], s->count) / s->tolerance;
}

/* Newton's method, held between two samples on either side of `level` by bisection. */
static double find_crossing(const double waveform[TERMS], double level, Sample below, Sample above,
                            double precision)
{
    double x = blend(below.x, above.x, (level - below.y) / (above.y - below.y));
    for (int round = 0; round < MAX_NEWTON_ROUNDS; round++) {
        const Tangent tangent = tangent_at(waveform, x);
        const double next = x - (tangent.value - level) / tangent.slope;
        if (square(next - x) < precision) {
            return next; /* the error left is about that square */
        }
        *(tangent.value < level ? &below.x : &above.x) = x;
        x = next > below.x && next < above.x ? next : (below.x + above.x) / 2;
    }
    return x;
}

/* Looks inside the step too, where a ringing node may cross a level and come back. */
static void watch(const Simulation *s, Probe *probe)
{
    if ((s->inductive ? s->highest : s->ahead)[probe->node] < levels[probe->crossed]) {
        return;
    }
    double terms[TERMS], waveform[TERMS]; /* the latter in powers of t / tau */
#pragma GCC unroll TERMS
    for (int k = ORDER; k >= 0; k--) {
        terms[k] = s->terms[k][probe->node];
        double sum = 0;
#pragma GCC unroll TERMS
        for (int n = k; n < TERMS; n++) {
            sum += s->powers[n][k] * terms[n];
        }
        waveform[k] = sum;
    }
    Sample before = {0, terms[0]};
    for (int look = 0; look < LOOKS; look++) {
        const double taus = STEP_IN_TAUS * (look + 1) / LOOKS;
        const Sample after = {taus, tangent_at(waveform, taus).value};
        while (probe->crossed < LEVELS && after.y >= levels[probe->crossed]) {
            const double level = levels[probe->crossed];
            const double crossing = before.y < level ? find_crossing(waveform, level, before, after,
                                                                     precisions[probe->crossed])
                                                     : before.x;
            probe->times[probe->crossed++] = s->time + crossing * s->tau;
        }
        before = after;
    }
}

/* Drops the probes that have seen their whole edge. */
static void watch_probes(Simulation *s, double ramp, SimulatedEdge *edges)
{
    size_t kept = 0;
    for (size_t i = 0; i < s->probe_count; i++) {
        Probe *probe = &s->probes[i];
        watch(s, probe);
        if (probe->crossed < LEVELS) {
            s->probes[kept++] = *probe;
        } else {
            edges[probe->line] =
                (SimulatedEdge){probe->times[1] - ramp / 2, probe->times[2] - probe->times[0]};
        }
    }
    s->probe_count = kept;
}

/* The first `count` values of the state at one look. */
WIDEST_VECTORS static void sum_series(const Simulation *s, int look, size_t count, double *state)
{
    const Simulation local = *s; /* which no store can change, so its pointers stay in registers */
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        double sum = local.terms[0][i];
#pragma GCC unroll TERMS
        for (int n = 1; n < TERMS; n++) {
            sum += local.weights[look][n] * local.terms[n][i];
        }
        state[i] = sum;
    }
}

WIDEST_VECTORS static void raise_to(double *highest, const double *values, size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        highest[i] = larger(highest[i], values[i]);
    }
}

static void advance(Simulation *s, double ramp, SimulatedEdge *edges)
{
    sum_series(s, LOOKS - 1, s->size, s->ahead);
    if (s->inductive) {
        memcpy(s->highest, s->ahead, s->count * sizeof *s->highest);
        for (int look = 0; look < LOOKS - 1; look++) {
            sum_series(s, look, s->count, s->sweep);
            raise_to(s->highest, s->sweep, s->count);
        }
    }
    watch_probes(s, ramp, edges);
    double *spent = s->terms[0];
    s->terms[0] = s->ahead;
    s->ahead = spent;
}

static double eighth_root(double value)
{
    return sqrt(sqrt(sqrt(value)));
}

/* Reports about once in a millisecond of work, however large the network is. */
static bool report_step(const Simulation *s, Error *error)
{
    enum { NODE_STEPS_A_REPORT = 1 << 14, USUAL_STEPS = 16 };
    const size_t step = (size_t)s->steps;
    return work_step(s->span, step, step + USUAL_STEPS, NODE_STEPS_A_REPORT / s->count + 1, error);
}

/* Runs while the source has one slope, until `end` or until every probe is done. */
static bool run_until(Simulation *s, double end, double slope, double ramp, SimulatedEdge *edges,
                      Error *error)
{
    double length = ramp / 16;
    while (s->probe_count > 0 && s->time < end) {
        if (!report_step(s, error)) {
            return false;
        }
        if (++s->steps > MAX_TRANSIENT_STEPS) {
            return fail(error, ERROR_LIMIT,
                        "the wires ring for over %d steps before the last load switches: give "
                        "the driver some resistance or a longer -slew",
                        MAX_TRANSIENT_STEPS);
        }
        const double left = end - s->time;
        length = smaller(length, left);
        double excess = expand(s, length, slope);
        /* A step that only just fails is only just shortened. */
        for (int retry = 1; excess > 1 && retry <= MAX_RETRIES; retry++) {
            if (!work_check(s->span.work, error)) {
                return false;
            }
            length /= smaller(1 + retry * retry * (sqrt(sqrt(excess)) - 1), 16);
            excess = expand(s, length, slope);
        }
        advance(s, ramp, edges);
        s->time = length == left ? end : s->time + length;
        length /= larger(eighth_root(2 * excess), 0.25);
    }
    return true;
}

static bool has_inductance(const Network *network)
{
    for (size_t i = 0; i < network->count; i++) {
        if (network->nodes[i].inductance > 0) {
            return true;
        }
    }
    return false;
}

/* Numbers the nodes by depth. Then no node of a sweep waits for the one before it. */
static bool number_by_depth(const Network *network, int32_t *number, Error *error)
{
    int32_t *first = NULL; /* the next free number at each depth */
    if (!ALLOCATE(first, network->count + 1, error)) {
        return false;
    }
    for (size_t i = 0; i < network->count; i++) {
        number[i] = i == SOURCE_NODE ? 0 : number[network->nodes[i].parent] + 1;
        first[number[i] + 1]++;
    }
    for (size_t depth = 1; depth < network->count; depth++) {
        first[depth] += first[depth - 1];
    }
    for (size_t i = 0; i < network->count; i++) {
        number[i] = first[number[i]]++;
    }
    free(first);
    return true;
}

static bool allocate_simulation(Simulation *s, const Network *network, Error *error)
{
    const bool inductive = has_inductance(network);
    const size_t count = network->count, size = inductive ? 2 * count : count;
    *s = (Simulation){count, inductive, size, .probe_count = network->end_count};
    if (!ALLOCATE(s->parent, count, error) || !ALLOCATE(s->probes, s->probe_count, error) ||
        !ALLOCATE(s->capacitance, 7 * count + (TERMS + 1) * size, error)) {
        return false;
    }
    s->tolerance = clamp(RINGING_TOLERANCE * network->calm, RINGING_TOLERANCE, CALM_TOLERANCE);
    s->resistance = s->capacitance + count;
    s->inductance = s->resistance + count;
    s->admittance = s->inductance + count;
    s->divider = s->admittance + count;
    s->sweep = s->divider + count;
    s->highest = s->sweep + count;
    s->ahead = s->highest + count;
    for (int n = 0; n < TERMS; n++) {
        s->terms[n] = s->ahead + (n + 1) * size;
    }
    return true;
}

static bool prepare(Simulation *s, const Network *network, Error *error)
{
    int32_t *number = NULL;
    const bool ok = allocate_simulation(s, network, error) &&
                    ALLOCATE(number, network->count, error) &&
                    number_by_depth(network, number, error);
    for (size_t i = DRIVER_NODE; ok && i < s->count; i++) {
        const Node *node = &network->nodes[i];
        s->parent[number[i]] = number[node->parent];
        s->capacitance[number[i]] = node->capacitance;
        s->resistance[number[i]] = PS_PER_OHM_FF * node->resistance;
        s->inductance[number[i]] = PS_PER_OHM_FF * node->inductance;
    }
    for (size_t i = 0; ok && i < s->probe_count; i++) {
        s->probes[i] = (Probe){(int32_t)i, number[network->ends[i]]};
    }
    expand_weights(s->powers);
    for (int look = 0; look < LOOKS; look++) {
        for (int n = 0; n < TERMS; n++) {
            s->weights[look][n] = tangent_at(s->powers[n], STEP_IN_TAUS * (look + 1) / LOOKS).value;
        }
    }
    free(number);
    return ok;
}

bool network_simulate(const Network *network, SimulatedEdge *edges, WorkSpan span, Error *error)
{
    const double ramp = network->ramp;
    Simulation s;
    const bool prepared = prepare(&s, network, error);
    s.span = span;
    const bool ok = prepared && run_until(&s, ramp, 1 / ramp, ramp, edges, error) &&
                    run_until(&s, INFINITY, 0, ramp, edges, error);
    free(s.parent);
    free(s.probes);
    free(s.capacitance);
    return ok;
}

bool circuit_simulate(const Circuit *circuit, SimulatedEdge *edges, WorkSpan span, Error *error)
{
    Network network;
    const bool ok =
        network_cut(&network, circuit, 1, error) && network_simulate(&network, edges, span, error);
    network_free(&network);
    return ok;
}
