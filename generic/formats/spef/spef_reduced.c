/* An *R_NET: the pi model that its driver sees, and the Elmore delay to each load.
 *
 * It is kept as a star of resistors that a timer would reduce to the same. Each load has an arm
 * with its own delay, and one more arm, to REDUCED_FAR_NODE, makes up the rest of the pi's three
 * moments. Those are the sums over all capacitors of C, C T and C T^2, with T the Elmore delay. */
#include "base/units.h"
#include "formats/spef/spef_reader.h"

#define LEAST_LOAD 1e-3 /* fF, so that an arm can have a delay */
enum { MAX_HALVINGS = 10 };

typedef struct {
    double m0, m1, m2; /* fF, fF ps, fF ps^2 */
} Moments;

static Resistor *arm_at(const Spef *spef, size_t arm)
{
    return &spef->parasitics->resistors[spef->net.first_resistor + arm];
}

static double load_at(const Spef *spef, int32_t node)
{
    return larger(spef_pin_capacitance(spef, node), LEAST_LOAD);
}

/* What is left of the pi when the loads' arms carry `share` of their pins' capacitance. */
static Moments remainder_of(const Spef *spef, Moments pi, double share)
{
    for (size_t i = 1; i < spef->net.resistor_count; i++) {
        const Resistor *arm = arm_at(spef, i);
        const double load = arm->a == arm->b ? 0 : share * load_at(spef, arm->b);
        pi = (Moments){pi.m0 - load, pi.m1 - load * arm->ohms, pi.m2 - load * square(arm->ohms)};
    }
    return pi;
}

static bool is_realizable(Moments m)
{
    return m.m1 > 0 && m.m2 > 0 && square(m.m1) <= m.m0 * m.m2;
}

/* Until now each load's arm holds its ps. As in OpenSTA, the pi includes the pins, unless it is too
 * small for that. */
static void make_star(Spef *spef, double near, double far)
{
    const double lag = PS_PER_OHM_FF * arm_at(spef, 0)->ohms * far;
    Moments pi = {near + far, far * lag, far * square(lag)};
    const double pins = pi.m0 - remainder_of(spef, pi, 1).m0;
    pi.m0 += pi.m0 < pins ? pins : 0;
    double share = 1;
    for (int i = 0; i < MAX_HALVINGS && !is_realizable(remainder_of(spef, pi, share)); i++) {
        share /= 2;
    }
    const Moments rest = remainder_of(spef, pi, share);
    const double shielded = is_realizable(rest) ? square(rest.m1) / rest.m2 : smaller(far, rest.m0);
    if (is_realizable(rest)) {
        arm_at(spef, 0)->ohms = rest.m1 / square(shielded) / PS_PER_OHM_FF;
    }
    spef_node_at(spef, 0)->capacitance = (float)(rest.m0 - shielded);
    spef_node_at(spef, REDUCED_FAR_NODE)->capacitance = (float)shielded;
    for (size_t i = 1; i < spef->net.resistor_count; i++) {
        Resistor *arm = arm_at(spef, i);
        if (arm->a != arm->b) {
            const double load = share * load_at(spef, arm->b);
            spef_node_at(spef, arm->b)->capacitance = (float)load;
            arm->ohms = smaller(arm->ohms / load / PS_PER_OHM_FF, MAX_PARASITIC);
        }
    }
}

static double take_capacitance(Spef *spef)
{
    const double capacitance = spef_take_value(spef, spef->femtofarads);
    if (capacitance < 0) {
        token_fail_expected(&spef->tokens, "a capacitance of 0 or more");
    }
    return capacitance;
}

/* The values of any further driver are kept only for heat to scale, as resistors that lead nowhere.
 */
static void read_load(Spef *spef, bool counts)
{
    Tokens *t = &spef->tokens;
    if (spef->picoseconds == 0) {
        token_fail(t, "*T_UNIT must come before a reduced net");
    }
    const size_t known = spef->net.node_count;
    const int32_t node = spef_take_pin(spef, false);
    spef_take_resistance(spef, (Link){0, counts && (size_t)node == known ? node : 0},
                         spef->picoseconds);
}

void spef_read_reduced_net(Spef *spef)
{
    Tokens *t = &spef->tokens;
    size_t drivers = 0;
    double near = 0, far = 0;
    while (spef_next_in_net(t)) {
        const bool has_pi = spef->net.resistor_count > 0;
        if (token_is(t, "*DRIVER") && drivers++ == 0) {
            spef_take_pin(spef, false);
            spef_add_node(spef, &(SpefName){"\n"}); /* which no token can hold */
        } else if (token_is(t, "*C2_R1_C1") && drivers > 0) {
            const double first = take_capacitance(spef);
            spef_take_resistance(spef, (Link){0, has_pi ? 0 : REDUCED_FAR_NODE}, spef->ohms);
            const double second = take_capacitance(spef);
            near = has_pi ? near : first;
            far = has_pi ? far : second;
        } else if (token_is(t, "*RC") && has_pi) {
            read_load(spef, drivers == 1);
        } else if (token_is(t, "*RC") || token_is(t, "*C2_R1_C1")) {
            token_fail_expected(t, drivers > 0 ? "*C2_R1_C1" : "*DRIVER");
        } else if (token_is(t, "*Q")) {
            warn(&spef->design->warnings, "the poles and residues of the SPEF's reduced nets are "
                                          "not used, and heat does not change them");
        }
    }
    if (drivers > 0 && spef->net.resistor_count == 0) {
        token_fail(t, "the reduced net that ends here has no *C2_R1_C1");
    }
    if (drivers > 0 && !t->failed) {
        spef->net.reduced = spef->net.holds_pins = true;
        make_star(spef, near, far);
    }
}
