#include "timing/tree_timing.h"

#include "base/memory.h"
#include "timing/calculator.h"
#include "timing/self_heating.h"

static const DelayCalculator *const calculators[] = {
    [MODEL_ELMORE] = &elmore_calculator,
    [MODEL_RLC] = &rlc_calculator,
    [MODEL_TRANSIENT] = &transient_calculator,
    [MODEL_NLDM] = &nldm_calculator,
};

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

static bool check_analysis(const Tree *tree, const Analysis *analysis, DelayModel model,
                           Error *error)
{
    if (given(analysis->activity.frequency) != given(analysis->activity.vdd)) {
        return fail(error, ERROR_USAGE, "self-heating needs both -frequency and -vdd");
    }
    char job[32];
    format_text(job, sizeof job, "-model %s", model_names[model]);
    if (calculators[model]->needs_layers && !tree_check_built(tree, job, error)) {
        return false;
    }
    for (size_t i = 0; i < tree->layer_count; i++) {
        if (!model_check_layer(model, &tree->layers[i], error)) {
            return false;
        }
    }
    return true;
}

/* A tree in mm is at most a thousandth as wide as its map; a small block on a large die is wider.
 */
static void warn_of_scale(const Tree *tree, const ThermalMap *map, Warnings *warnings)
{
    enum { MOST_RATIO = 400 };
    const Box own = tree->bounds, die = map->die;
    const double size = larger(own.x1 - own.x0, own.y1 - own.y0);
    const double map_size = larger(die.x1 - die.x0, die.y1 - die.y0);
    if (size > 0 && map_size > MOST_RATIO * size) {
        warn(warnings,
             "the tree is %g um across and the map %g um, so the tree covers only %.1g of the map: "
             "are the tree's -die or sinks in mm, or the map's lengths in nm?",
             size, map_size, square(size / map_size));
    }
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
    if (temperature->kind == TEMPERATURE_MAP) {
        warn_of_scale(tree, temperature->map, warnings);
    }
    for (size_t i = 0; i < tree->layer_count; i++) {
        if (tree->layers[i].tcr == 0) {
            warn(warnings, "a layer has no -tcr, so heat does not change its resistance");
        }
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        if (tree->gates[i].tc == 0 && tree->gates[i].arcs->corner_count < 2) {
            warn(warnings, GATES_HELD_WARNING);
        }
    }
}

static bool time_stages(const DelayCalculator *calculator, TimingRun run, Error *error)
{
    run.workspace = allocate(1, calculator->workspace_size + 1, error);
    if (!run.workspace) {
        return false;
    }
    bool ok = calculator->time_stage(&run, NONE, error);
    for (size_t i = 0; ok && run.tree->gate_count > 0 && i < run.tree->wire_count; i++) {
        ok = !tree_gate(run.tree, i) || calculator->time_stage(&run, (int32_t)i, error);
    }
    if (calculator->release) {
        calculator->release(run.workspace);
    }
    free(run.workspace);
    return ok;
}

bool tree_time(const Tree *tree, Conditions conditions, const Analysis *analysis, Timing *timing,
               Warnings *warnings, Error *error)
{
    const DelayModel model = analysis_model(analysis, tree);
    const DelayCalculator *calculator = calculators[model];
    *timing = (Timing){.peak = NAN};
    if (!check_analysis(tree, analysis, model, error) ||
        !tree_check_temperature(tree, conditions.wires, error) ||
        !ALLOCATE(timing->load, tree->wire_count, error) ||
        !ALLOCATE(timing->arrival, tree->wire_count, error) ||
        (calculator->gives_slews && !ALLOCATE(timing->slew, tree->wire_count, error))) {
        return false;
    }
    warn_of_assumptions(tree, conditions.wires, warnings);
    tree_loads(tree, timing->load);
    const bool heats = given(analysis->activity.frequency);
    const double share = heats ? 0.8 : 0; /* of the work, that self-heating takes */
    const Analysis heating = analysis_part(*analysis, 0, share);
    const Analysis stages = analysis_part(*analysis, share, 1);
    return (!heats || tree_self_heat(tree, conditions, &heating, timing, warnings, error)) &&
           time_stages(calculator, (TimingRun){tree, conditions, &stages, timing, warnings},
                       error) &&
           work_reach(analysis->progress, 1, error);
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
        double onward =
            lag[i] + elmore_delay(tree_layer(tree, i), r, path_length(tree_path(tree, i)), load[i]);
        worst->slew = larger(worst->slew, log(9) * onward);
        const Gate *gate = tree_gate(tree, i);
        if (gate) {
            const double driven = driven_load(tree, load, i);
            const double celsius = gate_celsius(tree, i, everything_at(temperature));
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
