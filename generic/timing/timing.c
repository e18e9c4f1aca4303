#include "timing/timing.h"

#include "base/memory.h"
#include "timing/nldm.h"
#include "timing/self_heating.h"
#include "timing/transient_delay.h"

/* Names a sink where one is off the map, and otherwise a wire. */
static bool check_on_map(const Tree *tree, const ThermalMap *map, Error *error)
{
    const Box bounds = tree->bounds;
    if (map_holds(map, (Point){bounds.x0, bounds.y0}) &&
        map_holds(map, (Point){bounds.x1, bounds.y1})) {
        return true;
    }
    for (size_t i = 0; i < tree->sinks->count; i++) {
        if (!map_holds(map, tree->sinks->items[i].at)) {
            char what[256];
            format_text(what, sizeof what, "sink \"%.200s\"", names_text(&tree->sinks->names, i));
            return map_fail_outside(map, what, tree->sinks->items[i].at, bounds, error);
        }
    }
    for (size_t i = 0; i < tree->wire_count; i++) {
        const Path path = tree_path(tree, i);
        for (size_t k = 0; k < path.count; k++) {
            if (!map_holds(map, path.points[k])) {
                return map_fail_outside(map, "a wire", path.points[k], bounds, error);
            }
        }
    }
    return true;
}

bool tree_check_temperature(const Tree *tree, const Temperature *temperature, Error *error)
{
    if (temperature->kind == TEMPERATURE_PROFILE) {
        return fail(error, ERROR_VALUE,
                    "a profile runs along one segment; a tree needs a number or a map");
    }
    for (size_t i = 0; i < tree->layer_count; i++) {
        const Layer *layer = &tree->layers[i];
        if (!layer_check_range(layer, temperature_range(temperature, layer->tref), error)) {
            return false;
        }
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        const Gate *gate = &tree->gates[i];
        const Range celsius = temperature_range(temperature, gate->tref);
        const double worst = gate->tc > 0 ? celsius.low : celsius.high;
        if (gate_heating(gate, worst) <= 0) {
            return fail(error, ERROR_VALUE, "a tc of %g leaves gate \"%s\" no delay at %g C",
                        gate->tc, gate->name, worst);
        }
    }
    return temperature->kind != TEMPERATURE_MAP || check_on_map(tree, temperature->map, error);
}

double wire_end_capacitance(const Tree *tree, size_t wire)
{
    const Sink *sink = tree_sink(tree, wire);
    const Gate *gate = tree_gate(tree, wire);
    return (sink ? sink->load : 0) + (gate ? gate->capacitance : 0) +
           (tree->parasitics ? tree->parasitics[wire].capacitance : 0);
}

double driven_load(const Tree *tree, const double *load, size_t wire)
{
    double sum = 0;
    FOR_CHILDREN (child, tree, wire) {
        sum += wire_capacitance(tree, child) + load[child];
    }
    return sum;
}

void tree_loads(const Tree *tree, double *load)
{
    for (size_t i = tree->wire_count; i-- > 0;) {
        load[i] =
            wire_end_capacitance(tree, i) + (tree_gate(tree, i) ? 0 : driven_load(tree, load, i));
    }
}

Resistance wire_resistance(const Tree *tree, size_t wire, const Temperature *temperature)
{
    const Layer *layer = tree_layer(tree, wire);
    const Path path = tree_path(tree, wire);
    const Resistance drawn = path_resistance(layer, path, temperature);
    if (!tree->parasitics) {
        return drawn;
    }
    const double length = path_length(path);
    const double heating =
        length > 1e-6
            ? drawn.total / (layer->resistance * length)
            : layer_heating(layer, temperature_at(temperature, path.points[0], layer->tref));
    const double total = tree->parasitics[wire].resistance * heating;
    return (Resistance){total, total * length / 2};
}

Resistance timed_resistance(const Tree *tree, const Timing *timing, size_t wire,
                            const Temperature *temperature)
{
    Resistance r = wire_resistance(tree, wire, temperature);
    if (timing->heating) {
        r.total += timing->heating[wire].total;
        r.moment += timing->heating[wire].moment;
    }
    return r;
}

static double closed_form_delay(const Tree *tree, size_t wire, DelayModel model, Resistance r,
                                double load, Warnings *warnings)
{
    if (tree->parasitics) {
        return PS_PER_OHM_FF * r.total * load;
    }
    const Layer *layer = tree_layer(tree, wire);
    const double length = path_length(tree_path(tree, wire));
    if (model == MODEL_ELMORE) {
        return elmore_delay(layer, r, length, load);
    }
    if (wire == 0 && length == 0) {
        return 0;
    }
    rlc_warn_range(layer, r, length, load, warnings);
    return rlc_delay(layer, r, length, load);
}

static void time_closed_form(const Tree *tree, Conditions conditions, DelayModel model,
                             Timing *timing, Warnings *warnings)
{
    const double weight = model == MODEL_RLC ? RLC_DRIVER_WEIGHT : 1;
    const double *load = timing->load;
    /* Until its turn, a wire's arrival holds the time at its start. */
    double *arrival = timing->arrival;
    arrival[0] = PS_PER_OHM_FF * weight * tree->driver * (wire_capacitance(tree, 0) + load[0]);
    for (size_t i = 0; i < tree->wire_count; i++) {
        const Resistance r = timed_resistance(tree, timing, i, conditions.wires);
        arrival[i] += closed_form_delay(tree, i, model, r, load[i], warnings);
        double departure = arrival[i];
        const Gate *gate = tree_gate(tree, i);
        if (gate) {
            const double celsius = temperature_at(conditions.gates, tree_end(tree, i), gate->tref);
            departure += gate_delay(gate, celsius, weight * driven_load(tree, load, i));
        }
        FOR_CHILDREN (child, tree, i) {
            arrival[child] = departure;
        }
    }
}

static bool check_analysis(const Tree *tree, const Analysis *analysis, Error *error)
{
    if (given(analysis->activity.frequency) != given(analysis->activity.vdd)) {
        return fail(error, ERROR_USAGE, "self-heating needs both -frequency and -vdd");
    }
    if (analysis->model != MODEL_ELMORE &&
        !tree_check_built(tree, analysis->model == MODEL_RLC ? "-model rlc" : "-model transient",
                          error)) {
        return false;
    }
    for (size_t i = 0; i < tree->layer_count; i++) {
        if (!model_check_layer(analysis->model, &tree->layers[i], error)) {
            return false;
        }
    }
    return true;
}

static void warn_of_assumptions(const Tree *tree, const Temperature *temperature,
                                Warnings *warnings)
{
    for (size_t i = 0; i < tree->notes.count; i++) {
        warn(warnings, "%s", names_text(&tree->notes, i));
    }
    if (temperature->kind == TEMPERATURE_REFERENCE) {
        return;
    }
    temperature_warn(temperature, warnings);
    for (size_t i = 0; i < tree->layer_count; i++) {
        if (tree->layers[i].tcr == 0) {
            warn(warnings, "a layer has no -tcr, so heat does not change its resistance");
        }
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        if (tree->gates[i].tc == 0 && tree->gates[i].corner_count < 2) {
            warn(warnings, GATES_HELD_WARNING);
        }
    }
}

bool tree_time(const Tree *tree, Conditions conditions, const Analysis *analysis, Timing *timing,
               Warnings *warnings, Error *error)
{
    *timing = (Timing){.peak = NAN};
    if (!check_analysis(tree, analysis, error) ||
        !tree_check_temperature(tree, conditions.wires, error) ||
        !ALLOCATE(timing->load, tree->wire_count, error) ||
        !ALLOCATE(timing->arrival, tree->wire_count, error)) {
        return false;
    }
    warn_of_assumptions(tree, conditions.wires, warnings);
    tree_loads(tree, timing->load);
    if (given(analysis->activity.frequency) &&
        !tree_self_heat(tree, conditions, analysis, timing, warnings, error)) {
        return false;
    }
    if (analysis->model == MODEL_TRANSIENT) {
        return tree_simulate(tree, conditions, analysis->slew, timing, error);
    }
    if (tree->parasitics) {
        return tree_time_by_tables(tree, conditions, timing, warnings, error);
    }
    time_closed_form(tree, conditions, analysis->model, timing, warnings);
    return true;
}

void timing_free(Timing *timing)
{
    free(timing->load);
    free(timing->arrival);
    free(timing->slew);
    free(timing->heating);
    *timing = (Timing){0};
}

void timing_by_sink(const Tree *tree, const Timing *timing, double *arrivals)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i)) {
            arrivals[tree->wires[i].sink] = sink_arrival(tree, timing, i);
        }
    }
}

Skew timing_skew(const Tree *tree, const Timing *timing)
{
    Skew skew = {EMPTY_RANGE};
    bool first = true;
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i)) {
            const double arrival = sink_arrival(tree, timing, i);
            skew.earliest = first || arrival < skew.arrivals.low ? i : skew.earliest;
            skew.latest = first || arrival > skew.arrivals.high ? i : skew.latest;
            skew.arrivals = range_with(skew.arrivals, arrival);
            first = false;
        }
    }
    return skew;
}

bool tree_worst_stage(const Tree *tree, const Temperature *temperature, StageLimits *worst,
                      Error *error)
{
    double *load = NULL, *lag = NULL; /* lag: ps from the inside of a wire's driver */
    const bool ok =
        ALLOCATE(load, tree->wire_count, error) && ALLOCATE(lag, tree->wire_count, error);
    if (ok) {
        tree_loads(tree, load);
        *worst = (StageLimits){wire_capacitance(tree, 0) + load[0], 0};
        lag[0] = PS_PER_OHM_FF * tree->driver * worst->load;
    }
    for (size_t i = 0; ok && i < tree->wire_count; i++) {
        const Resistance r = wire_resistance(tree, i, temperature);
        double onward = lag[i] + closed_form_delay(tree, i, MODEL_ELMORE, r, load[i], NULL);
        worst->slew = larger(worst->slew, log(9) * onward);
        const Gate *gate = tree_gate(tree, i);
        if (gate) {
            const double driven = driven_load(tree, load, i);
            const double celsius = temperature_at(temperature, tree_end(tree, i), gate->tref);
            onward = PS_PER_OHM_FF * gate->resistance * gate_heating(gate, celsius) * driven;
            worst->load = larger(worst->load, driven);
        }
        FOR_CHILDREN (child, tree, i) {
            lag[child] = onward;
        }
    }
    free(load);
    free(lag);
    return ok;
}
