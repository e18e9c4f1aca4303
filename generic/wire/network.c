#include "wire/network.h"

#include "base/memory.h"
#include "wire/delay.h"

#define RC_SECTIONS 10.0 /* of a line whose own RC equals the edge that it carries */
#define LC_SECTIONS 56.0 /* of a line whose time of flight equals the sharpest edge */
#define MAX_SECTIONS 256.0
#define LEAST_TIME 1e-9 /* ps */

/* What a first look at a line tells about how finely to cut it. */
typedef struct {
    Resistance resistance;
    double load;  /* fF at and beyond its end */
    double delay; /* ps to its end: Elmore's, and the time of flight */
    bool continues;
} LineSurvey;

static double line_capacitance(const Line *line)
{
    return line->layer->capacitance * line->length;
}

static double line_flight(const Line *line)
{
    return given(line->layer->inductance) ? flight_time(line->layer) * line->length : 0;
}

/* Returns the delay to the nearest far end, in ps. */
static double survey_lines(const Circuit *circuit, LineSurvey *snapshots)
{
    double driven = 0, nearest = INFINITY;
    for (size_t i = circuit->count; i-- > 0;) {
        const Line *line = &circuit->lines[i];
        snapshots[i].load += line->load;
        if (line->parent == NONE) {
            driven += snapshots[i].load + line_capacitance(line);
        } else {
            snapshots[line->parent].load += snapshots[i].load + line_capacitance(line);
            snapshots[line->parent].continues = true;
        }
    }
    for (size_t i = 0; i < circuit->count; i++) {
        const Line *line = &circuit->lines[i];
        LineSurvey *snapshot = &snapshots[i];
        const double start = line->parent == NONE ? PS_PER_OHM_FF * circuit->driver * driven
                                                  : snapshots[line->parent].delay;
        if (line->length > 0) {
            snapshot->resistance = circuit->resistance(circuit->context, i, 0, line->length);
        }
        snapshot->delay =
            start + line_flight(line) +
            elmore_delay(line->layer, snapshot->resistance, line->length, snapshot->load);
        nearest = snapshot->continues ? nearest : smaller(nearest, snapshot->delay);
    }
    return circuit->count ? nearest : 0;
}

/* Waves fade as exp(-r t / 2 l), and the nearest load moves after about a quarter of its delay. */
static double calm_of(const Circuit *circuit, const LineSurvey *snapshots, double ramp,
                      double nearest)
{
    double damping = INFINITY; /* r / l, in 1/ps */
    for (size_t i = 0; i < circuit->count; i++) {
        const Line *line = &circuit->lines[i];
        if (line_flight(line) > 0) {
            damping = smaller(damping, snapshots[i].resistance.total /
                                           (line->layer->inductance * line->length));
        }
    }
    if (isinf(damping)) {
        return INFINITY;
    }
    const double fading = damping * larger(nearest / 4 - ramp, 0) / 4;
    return 1 + fading + square(fading) / 2;
}

static void find_time_scales(Network *network, const Circuit *circuit, const LineSurvey *snapshots,
                             double nearest)
{
    network->ramp = larger(circuit->slew, larger(1e-3 * nearest, LEAST_TIME));
    network->calm = calm_of(circuit, snapshots, network->ramp, nearest);
    /* Under a slow ramp, the sharpest wave is the network's own ringing; under a step, it need only
     * be brief beside the delay. A faint wave may be followed as loosely as a blunt one. */
    const double edge = clamp(network->ramp, nearest / 25, nearest / 2);
    network->wave = larger(edge, LEAST_TIME) * network->calm;
}

/* Not a whole number: the last section grows from nothing, so that no delay jumps. */
static double sections_needed(const Line *line, const LineSurvey *snapshot, const Network *network,
                              double nearest)
{
    const double own = PS_PER_OHM_FF * snapshot->resistance.total * line_capacitance(line);
    const double for_diffusion = RC_SECTIONS * sqrt(own / (nearest + network->ramp / 4));
    const double for_waves = LC_SECTIONS * line_flight(line) / network->wave;
    return clamp(larger(for_diffusion, for_waves), 1, MAX_SECTIONS);
}

static bool add_node(Network *network, Node node, Error *error)
{
    if (network->count == MAX_NETWORK_NODES) {
        return fail(error, ERROR_LIMIT, "one driver's network would have over %d nodes",
                    MAX_NETWORK_NODES);
    }
    if (!RESERVE(network->nodes, network->capacity, network->count + 1, error)) {
        return false;
    }
    network->nodes[network->count++] = node;
    return true;
}

/* Extends the network from node `*end`. Sharing the capacitance about the resistance's centroid
 * keeps the Elmore delay. */
static bool add_section(Network *network, int32_t *end, const Layer *layer, double length,
                        Resistance r, Error *error)
{
    const double centroid = r.total > 0 ? clamp(r.moment / r.total, 0, length) : length / 2;
    const Node node = {*end, larger(r.total, 0), given_or(layer->inductance, 0) * length,
                       layer->capacitance * (length - centroid)};
    network->nodes[*end].capacitance += layer->capacitance * centroid;
    *end = (int32_t)network->count;
    return add_node(network, node, error);
}

static bool add_line(Network *network, const Circuit *circuit, size_t index, Resistance whole,
                     double sections, Error *error)
{
    const Line *line = &circuit->lines[index];
    int32_t end = line->parent == NONE ? DRIVER_NODE : network->ends[line->parent];
    double from = 0;
    for (int k = 1; from < line->length; k++) {
        const double to = line->length * smaller(k / sections, 1);
        const Resistance r =
            sections > 1 ? circuit->resistance(circuit->context, index, from, to) : whole;
        if (!add_section(network, &end, line->layer, to - from, r, error)) {
            return false;
        }
        from = to;
    }
    network->nodes[end].capacitance += line->load;
    network->ends[index] = end;
    return true;
}

bool network_cut(Network *network, const Circuit *circuit, double fineness, Error *error)
{
    *network = (Network){.end_count = circuit->count};
    LineSurvey *snapshots = NULL;
    bool ok = ALLOCATE(snapshots, circuit->count, error) &&
              ALLOCATE(network->ends, circuit->count, error) &&
              add_node(network, (Node){NONE}, error) &&
              add_node(network, (Node){SOURCE_NODE, circuit->driver}, error);
    const double nearest = ok ? survey_lines(circuit, snapshots) : 0;
    if (ok) {
        find_time_scales(network, circuit, snapshots, nearest);
    }
    for (size_t i = 0; ok && i < circuit->count; i++) {
        const double sections =
            fineness * sections_needed(&circuit->lines[i], &snapshots[i], network, nearest);
        ok = add_line(network, circuit, i, snapshots[i].resistance, sections, error);
    }
    free(snapshots);
    return ok;
}

void network_free(Network *network)
{
    free(network->nodes);
    free(network->ends);
    *network = (Network){0};
}
