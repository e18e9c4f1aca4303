#include "base/memory.h"
#include "support.h"
#include "wire/delay.h"
#include "wire/transient.h"

static Resistance uniform_resistance(const void *lines, size_t line, double from, double to)
{
    const double total = ((const Line *)lines)[line].layer->resistance * (to - from);
    return (Resistance){total, total * (to - from) / 2};
}

static Circuit uniform_circuit(const Line *lines, size_t count, double driver, double slew)
{
    return (Circuit){lines, count, driver, slew, uniform_resistance, lines};
}

static SimulatedEdge line_edge(Layer layer, double length, double load, double driver, double slew)
{
    const Line line = {NONE, &layer, length, load};
    const Circuit circuit = uniform_circuit(&line, 1, driver, slew);
    SimulatedEdge edge;
    Error error;
    assert_ok(circuit_simulate(&circuit, &edge, (WorkSpan){0}, &error), error);
    return edge;
}

static const Layer rc_layer = {.resistance = 0.1, .capacitance = 0.2, .inductance = NAN};
static const Layer rlc_layer = {.resistance = 0.03, .capacitance = 0.2, .inductance = 0.5};

START_TEST(one_pole_has_its_closed_form)
{
    const SimulatedEdge step = line_edge(rc_layer, 0, 500, 200, 0);
    ck_assert_double_eq_tol(step.delay, 100 * log(2), 1e-3);
    ck_assert_double_eq_tol(step.slew, 100 * log(9), 1e-2);
    const double after_ramp = 100 * log(2 * 100 * expm1(0.6) / 60) - 30;
    ck_assert_double_eq_tol(line_edge(rc_layer, 0, 500, 200, 60).delay, after_ramp, 1e-3);
    ck_assert_double_eq_tol(line_edge(rc_layer, 0, 500, 200, 1e6).delay, 100, 1e-3);
}
END_TEST

START_TEST(a_lossless_resonator_has_its_closed_form)
{
    Node nodes[] = {{NONE}, {SOURCE_NODE, 0, 1000, 100}};
    int32_t end = DRIVER_NODE;
    const Network network = {nodes, 2, 2, &end, 1, 1e-6};
    SimulatedEdge edge;
    Error error;
    assert_ok(network_simulate(&network, &edge, (WorkSpan){0}, &error), error);
    ck_assert_double_eq_tol(edge.delay, 10 * acos(0.5), 1e-4);
    ck_assert_double_eq_tol(edge.slew, 10 * (acos(0.1) - acos(0.9)), 1e-4);
}
END_TEST

/* The diffusion equation's series, at the open end, less a half. */
static double open_line_response(double time, void *unused)
{
    (void)unused;
    double sum = 0.5;
    for (int k = 1; k < 40; k += 2) {
        sum -= (k % 4 == 1 ? 4 : -4) / (k * M_PI) * exp(-square(k * M_PI / 2) * time);
    }
    return sum;
}

START_TEST(lines_have_their_closed_forms)
{
    const double half =
        find_root(open_line_response, NULL, (Sample){0.1, open_line_response(0.1, NULL)},
                  (Sample){1, open_line_response(1, NULL)}, 1e-12);
    ck_assert_double_eq_tol(line_edge(rc_layer, 5000, 0, 0, 0).delay / (500 * half), 1, 1e-3);

    const Layer lossless = {.resistance = 1e-12, .capacitance = 0.2, .inductance = 0.5};
    const SimulatedEdge matched = line_edge(lossless, 5000, 0, line_impedance(&lossless), 20);
    ck_assert_double_eq_tol(matched.delay / 50, 1, 2e-3);
    ck_assert_double_eq_tol(matched.slew / 16, 1, 2e-2);
}
END_TEST

START_TEST(nothing_takes_no_time)
{
    const SimulatedEdge edge = line_edge(rlc_layer, 0, 0, 0, 20);
    ck_assert_double_eq_tol(edge.delay, 0, 1e-9);
    ck_assert_double_eq_tol(edge.slew, 16, 1e-9);
    ck_assert_double_eq_tol(line_edge(rlc_layer, 0, 0, 0, 0).delay, 0, 1e-9);
    ck_assert_double_eq_tol(line_edge(rc_layer, 1e-200, 0, 1e-200, 0).delay, 0, 1e-9);
}
END_TEST

static double zero_or_decades(Random *random, double low, double high)
{
    return random_below(random, 5) ? pow(10, random_between(random, low, high)) : 0;
}

/* In an RC tree, a 50 % delay lies between 0 and the Elmore delay. */
START_TEST(stiff_trees_stay_within_elmore)
{
    enum { COUNT = 24 };
    Random random = {3};
    for (int trial = 0; trial < 60; trial++) {
        Line lines[COUNT];
        double load[COUNT] = {0}, elmore[COUNT], total = 0;
        for (size_t i = 0; i < COUNT; i++) {
            lines[i] = (Line){(int32_t)random_below(&random, i + 1) - 1, &rc_layer,
                              zero_or_decades(&random, -6, 5), zero_or_decades(&random, -6, 6)};
        }
        for (size_t i = COUNT; i-- > 0;) {
            load[i] += lines[i].load;
            *(lines[i].parent == NONE ? &total : &load[lines[i].parent]) +=
                load[i] + 0.2 * lines[i].length;
        }
        const double driver = zero_or_decades(&random, -3, 4);
        const Circuit circuit =
            uniform_circuit(lines, COUNT, driver, zero_or_decades(&random, -3, 4));
        SimulatedEdge edges[COUNT];
        Error error;
        assert_ok(circuit_simulate(&circuit, edges, (WorkSpan){0}, &error), error);
        for (size_t i = 0; i < COUNT; i++) {
            elmore[i] =
                (lines[i].parent == NONE ? 1e-3 * driver * total : elmore[lines[i].parent]) +
                1e-4 * lines[i].length * (load[i] + 0.1 * lines[i].length);
            const double slack = 1e-5 * edges[i].slew;
            ck_assert_double_le(edges[i].delay, elmore[i] + slack);
            ck_assert_double_ge(edges[i].delay, -slack);
        }
    }
}
END_TEST

/* Second differences show a jump, as the numbers of sections and of steps change. */
static double roughness(Layer layer)
{
    double last[2] = {0, 0}, worst = 0;
    for (int k = 0; k < 1000; k++) {
        const double delay = line_edge(layer, 1000 + k, 100, 30, 20).delay;
        worst = k < 2 ? 0 : larger(worst, fabs(delay - 2 * last[1] + last[0]) / delay);
        last[0] = last[1];
        last[1] = delay;
    }
    return worst;
}

START_TEST(delay_is_smooth_in_length)
{
    ck_assert_double_lt(roughness(rc_layer), 5e-6);
    ck_assert_double_lt(roughness(rlc_layer), 5e-6);
}
END_TEST

/* Branch points of unequal arms, from lines that ring to lines that only diffuse. */
START_TEST(sections_are_fine_enough)
{
    Random random = {5};
    for (int trial = 0; trial < 30; trial++) {
        const Layer layer = {.resistance = pow(10, random_between(&random, -2, 0)),
                             .capacitance = 0.2,
                             .inductance = trial % 3 ? 0.5 : NAN};
        Line lines[3];
        for (int i = 0; i < 3; i++) {
            lines[i] = (Line){i ? 0 : NONE, &layer, random_between(&random, 1000, 4000),
                              random_between(&random, 0, 300)};
        }
        const Circuit circuit = uniform_circuit(lines, 3, random_between(&random, 0, 60), 30);
        Network fine;
        SimulatedEdge edges[3], fine_edges[3];
        Error error;
        assert_ok(circuit_simulate(&circuit, edges, (WorkSpan){0}, &error), error);
        assert_ok(network_cut(&fine, &circuit, 6, &error), error);
        fine.calm = 1;
        assert_ok(network_simulate(&fine, fine_edges, (WorkSpan){0}, &error), error);
        network_free(&fine);
        for (int i = 1; i < 3; i++) {
            ck_assert_double_eq_tol(edges[i].delay / fine_edges[i].delay, 1, 5e-3);
        }
    }
}
END_TEST

START_TEST(endless_ringing_is_refused)
{
    Node nodes[] = {{NONE}, {SOURCE_NODE, 0, 1, 1}, {SOURCE_NODE, 1e9, 0, 1e3}};
    int32_t end = 2;
    const Network network = {nodes, 3, 3, &end, 1, 1e-3};
    SimulatedEdge edge;
    Error error;
    ck_assert(!network_simulate(&network, &edge, (WorkSpan){0}, &error));
    ck_assert_int_eq(error.kind, ERROR_LIMIT);
}
END_TEST

typedef struct {
    Layer layer;
    Temperature temperature;
    double load, driver, tap, delay;
} TappedLine;

static Resistance arm_resistance(const void *context, size_t arm, double from, double to)
{
    const TappedLine *t = context;
    const Point ends[] = {{0, 0}, {2000, 0}};
    const Path path = {ends, 2};
    return arm ? resistance_between(&t->layer, path, &t->temperature, t->tap + from, t->tap + to)
               : resistance_reversed(resistance_between(&t->layer, path, &t->temperature,
                                                        t->tap - to, t->tap - from),
                                     to - from);
}

static double tap_skew(double tap, void *context)
{
    TappedLine *t = context;
    t->tap = tap;
    const Line arms[] = {{NONE, &t->layer, tap, t->load}, {NONE, &t->layer, 2000 - tap, t->load}};
    const Circuit circuit = {arms, 2, t->driver, 20, arm_resistance, t};
    SimulatedEdge edges[2];
    Error error;
    assert_ok(circuit_simulate(&circuit, edges, (WorkSpan){0}, &error), error);
    t->delay = edges[0].delay;
    return edges[0].delay - edges[1].delay;
}

static void assert_taps_at(TappedLine t, Profile profile, Sample expected)
{
    t.temperature = (Temperature){TEMPERATURE_PROFILE, .profile = profile};
    const double tap = find_root(tap_skew, &t, (Sample){800, tap_skew(800, &t)},
                                 (Sample){1200, tap_skew(1200, &t)}, 1e-4);
    ck_assert_double_eq_tol(tap, expected.x, 0.1);
    ck_assert_double_eq_tol(t.delay / expected.y, 1, 1e-3);
}

/* Taps and delays from ngspice 39, with 60 sections an arm. */
START_TEST(taps_agree_with_ngspice)
{
    const TappedLine alcu = {
        {.resistance = 0.240625, .capacitance = 0.268, .tcr = 3e-3, .tref = 25, .inductance = NAN},
        .load = 1000,
        .driver = 10};
    const TappedLine copper = {{.resistance = 0.0175 / 0.54,
                                .capacitance = 0.2,
                                .tcr = 4.3e-3,
                                .tref = 20,
                                .inductance = 4.895},
                               .load = 380,
                               .driver = 50};
    const struct {
        Profile profile;
        Sample rc, rlc;
    } rows[] = {
        {{PROFILE_LINEAR, 90, 170}, {1038.73, 271.19}, {1017.65, 72.13}},
        {{PROFILE_LINEAR, 130, 170}, {1018.54, 282.70}, {1008.83, 72.75}},
        {{PROFILE_EXPONENTIAL, 170, 90}, {961.05, 268.69}, {982.48, 72.00}},
        {{PROFILE_EXPONENTIAL, 170, 150}, {990.92, 288.34}, {995.59, 73.06}},
        {{PROFILE_GAUSSIAN, 0, 0, 100, 0, 2000, 1000}, {1059.35, 230.75}, {1022.67, 70.01}},
        {{PROFILE_GAUSSIAN, 0, 0, 100, 0, 500, 400}, {916.97, 222.34}, {969.33, 69.58}},
        {{PROFILE_GAUSSIAN, 0, 0, 100, 0, 300, 700}, {927.83, 229.68}, {972.43, 69.95}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_taps_at(alcu, rows[i].profile, rows[i].rc);
        assert_taps_at(copper, rows[i].profile, rows[i].rlc);
    }
}
END_TEST

SUITE(transient, one_pole_has_its_closed_form, a_lossless_resonator_has_its_closed_form,
      lines_have_their_closed_forms, nothing_takes_no_time, stiff_trees_stay_within_elmore,
      delay_is_smooth_in_length, sections_are_fine_enough, endless_ringing_is_refused,
      taps_agree_with_ngspice)
