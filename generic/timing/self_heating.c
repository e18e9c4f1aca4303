#include "timing/self_heating.h"

#include "base/memory.h"
#include "timing/heated_wire.h"

#define AGREEMENT 1e-8 /* between a stage's time constant and the one that its heat gives */

enum { MAX_ROUNDS = 60, USUAL_ROUNDS = 3, WIRES_A_REPORT = 1024 };

/* One driver and the wires that it charges. */
typedef struct {
    double capacitance; /* fF */
    double driver;      /* ps: its own share of the time constant */
    double cold;        /* ps: the time constant without self-heating */
    double ringing;     /* ps^2: the like of `cold`, with inductance for resistance */
    double tau;         /* ps: the present estimate */
    double rate;        /* mA RMS for each fF charged */
    double generated;   /* W in its wires */
    HeatLoad beyond;    /* seen from the driver */
} HeatedStage;

typedef struct {
    const Tree *tree;
    Conditions conditions;
    const Analysis *analysis;
    const double *load;
    HeatedStage *stages;
    size_t stage_count;
    int32_t *stage_of; /* each wire */
    HeatLoad *beyond;  /* each wire's end */
    double *rise;      /* K at each wire's end */
    HeatedWire wire;
} Solver;

static double half_period(Activity activity)
{
    return 0.5e6 / activity.frequency;
}

/* The part of vdd through which a stage swings. */
static double swing(Activity activity, double tau)
{
    return tanh(half_period(activity) / (2 * tau));
}

/* The integral of i^2 over one edge, for a unit charge, in 1/ps. */
static double edge_action(double ramp, double tau)
{
    const double z = ramp / tau;
    return z < 1e-4 ? (0.5 - z / 6) / tau : (1 + expm1(-z) / z) / ramp;
}

/* fF V / ps is mA. */
static double rms_rate(const Analysis *analysis, double tau)
{
    const Activity activity = analysis->activity;
    return activity.vdd * sqrt(swing(activity, tau) * edge_action(analysis_ramp(analysis), tau) /
                               half_period(activity));
}

static void open_stage(Solver *solver, double driver, double capacitance)
{
    const double own = PS_PER_OHM_FF * driver * capacitance;
    solver->stages[solver->stage_count++] = (HeatedStage){capacitance, own, own};
}

/* In ps, of a stage whose wires' resistances, each times the square of what it charges, sum to
 * `weight` ohm fF^2. */
static double wire_share(const HeatedStage *stage, double weight)
{
    return stage->capacitance > 0 ? PS_PER_OHM_FF * weight / stage->capacitance : 0;
}

static void find_stages(Solver *solver)
{
    const Tree *tree = solver->tree;
    open_stage(solver, tree->driver, wire_capacitance(tree, 0) + solver->load[0]);
    for (size_t i = 0; i < tree->wire_count; i++) {
        HeatedStage *stage = &solver->stages[solver->stage_of[i]];
        const double end = solver->load[i], start = end + wire_capacitance(tree, i);
        const double resistance = wire_resistance(tree, i, solver->conditions.wires).total;
        const double mean_square = (square(start) + start * end + square(end)) / 3;
        const double inductance =
            given_or(tree_layer(tree, i)->inductance, 0) * path_length(tree_path(tree, i));
        stage->cold += wire_share(stage, resistance * mean_square);
        stage->ringing += wire_share(stage, inductance * mean_square);
        const Gate *gate = tree_gate(tree, i);
        if (gate) {
            const double celsius =
                temperature_at(solver->conditions.gates, tree_end(tree, i), gate->tref);
            open_stage(solver, gate->resistance * gate_heating(gate, celsius),
                       driven_load(tree, solver->load, i));
        }
        FOR_CHILDREN (child, tree, i) {
            solver->stage_of[child] = gate ? (int32_t)solver->stage_count - 1 : solver->stage_of[i];
        }
    }
    for (HeatedStage *stage = solver->stages; stage < solver->stages + solver->stage_count;
         stage++) {
        stage->tau = stage->cold = larger(stage->cold, 1e-9);
    }
}

static HeatedStage *stage_of(const Solver *solver, size_t wire)
{
    return &solver->stages[solver->stage_of[wire]];
}

/* Gives the current with the one at which a long wire runs away: its neighbours only add to that.
 */
static bool fail_runaway(const Solver *solver, size_t wire, Error *error)
{
    const Layer *layer = &solver->wire.layer;
    const double critical = sqrt(lateral_conductance(layer, layer_conductance(layer)) /
                                 (joule_heat(1, layer->resistance) * layer->tcr));
    return fail(error, ERROR_RUNAWAY,
                "thermal runaway at wire %zu, which carries %.4g mA RMS; the critical current of a "
                "long wire there is %.4g mA: lower -frequency or -vdd, or widen the wire",
                wire, stage_of(solver, wire)->rate * solver->wire.start, critical);
}

/* Lays out a wire and makes the first sweep along it, leaving in `seen` what its start sees. */
static bool reduce_wire(Solver *solver, size_t wire, HeatLoad *seen, Error *error)
{
    *seen = solver->beyond[wire];
    return heated_wire_lay(&solver->wire, solver->tree, wire, solver->conditions.wires,
                           solver->load[wire], stage_of(solver, wire)->rate, error) &&
           (heat_line_reduce(&solver->wire.line, seen) || fail_runaway(solver, wire, error));
}

static bool sweep_to_drivers(Solver *solver, WorkSpan span, Error *error)
{
    const Tree *tree = solver->tree;
    for (HeatedStage *stage = solver->stages; stage < solver->stages + solver->stage_count;
         stage++) {
        stage->rate = rms_rate(solver->analysis, stage->tau);
        stage->generated = 0;
        stage->beyond = (HeatLoad){0, 0};
    }
    for (size_t i = 0; i < tree->wire_count; i++) {
        solver->beyond[i] = (HeatLoad){0, 0};
    }
    for (size_t i = tree->wire_count; i-- > 0;) {
        HeatLoad seen;
        if (!work_step(span, tree->wire_count - 1 - i, tree->wire_count, WIRES_A_REPORT, error) ||
            !reduce_wire(solver, i, &seen, error)) {
            return false;
        }
        HeatLoad *junction = starts_stage(tree, i) ? &stage_of(solver, i)->beyond
                                                   : &solver->beyond[tree->wires[i].parent];
        *junction = heat_loads_joined(*junction, seen);
    }
    return true;
}

static WireStress stress_of(const Solver *solver, size_t wire, Sample peak)
{
    const HeatedStage *stage = stage_of(solver, wire);
    const Activity activity = solver->analysis->activity;
    const double charge = solver->wire.start * activity.vdd * swing(activity, stage->tau);
    TraceReader die = trace_reader(&solver->wire.die);
    return (WireStress){stage->rate * solver->wire.start, charge / half_period(activity), peak,
                        trace_read(&die, peak.x)};
}

static void record_wire(Solver *solver, size_t wire, TreeHeat *heat)
{
    const HeatLine *line = &solver->wire.line;
    const WireHeat sum = heated_wire_sum(&solver->wire);
    const Sample peak = heat_line_peak(line, heat->stress ? -INFINITY : heat->peak);
    solver->rise[wire] = line->nodes[line->count - 1].rise;
    stage_of(solver, wire)->generated += sum.generated;
    heat->added[wire] = sum.added;
    heat->generated += sum.generated;
    heat->to_die += sum.to_die;
    heat->peak = larger(heat->peak, peak.y);
    if (heat->stress) {
        heat->stress[wire] = stress_of(solver, wire, peak);
    }
}

/* Each wire is laid out again, which costs less than keeping every node of a large tree. */
static bool sweep_to_sinks(Solver *solver, TreeHeat *heat, WorkSpan span, Error *error)
{
    const Tree *tree = solver->tree;
    *heat = (TreeHeat){heat->added, heat->stress, -INFINITY};
    for (size_t i = 0; i < tree->wire_count; i++) {
        HeatLoad seen;
        double rise;
        if (!work_step(span, i, tree->wire_count, WIRES_A_REPORT, error) ||
            !reduce_wire(solver, i, &seen, error)) {
            return false;
        }
        if (!starts_stage(tree, i)) {
            rise = solver->rise[tree->wires[i].parent];
        } else if (!heat_settle(stage_of(solver, i)->beyond, &rise)) {
            return fail_runaway(solver, i, error);
        }
        heat_line_spread(&solver->wire.line, rise);
        record_wire(solver, i, heat);
    }
    return true;
}

/* Moves each time constant toward the one that the heated wires give, and says whether all agreed.
 * A slower stage draws less current and cools, so a full step would overshoot. */
static bool update_stages(Solver *solver)
{
    bool agreed = true;
    for (HeatedStage *stage = solver->stages; stage < solver->stages + solver->stage_count;
         stage++) {
        const double weight = stage->generated / joule_heat(stage->rate, 1);
        const double tau = larger(stage->driver + wire_share(stage, weight), 1e-9);
        agreed = agreed && fabs(tau - stage->tau) <= AGREEMENT * tau;
        stage->tau = blend(stage->tau, tau, smaller(stage->cold / tau, 1));
    }
    return agreed;
}

static bool iterate(Solver *solver, TreeHeat *heat, Error *error)
{
    find_stages(solver);
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        const WorkSpan span = work_open_part(solver->analysis->progress, round, USUAL_ROUNDS);
        if (!sweep_to_drivers(solver, work_part(span, 0, 0.5), error) ||
            !sweep_to_sinks(solver, heat, work_part(span, 0.5, 1), error)) {
            return false;
        }
        if (update_stages(solver)) {
            return true;
        }
    }
    return fail(error, ERROR_RUNAWAY,
                "current and temperature do not settle, with metal at %.0f C: the wires are close "
                "to their critical current",
                heat->peak);
}

static void warn_of_assumptions(const Solver *solver, const TreeHeat *heat, Warnings *warnings)
{
    const Activity activity = solver->analysis->activity;
    double slowest = 0;
    bool rings = false;
    for (size_t i = 0; i < solver->stage_count; i++) {
        slowest = larger(slowest, solver->stages[i].tau);
        rings = rings || 4 * solver->stages[i].ringing > square(solver->stages[i].tau);
    }
    if (rings) {
        warn(warnings, "self-heating takes currents from the RC tree, but this tree rings: they "
                       "may be a quarter higher");
    }
    if (swing(activity, slowest) < 0.9 || analysis_ramp(solver->analysis) > half_period(activity)) {
        warn(warnings, "the clock does not swing fully at this -frequency, so its current is only "
                       "roughly known");
    }
    for (size_t i = 0; i < solver->tree->layer_count; i++) {
        heat_warn(&solver->tree->layers[i], heat->peak, warnings);
    }
}

/* Only the layers that wires lie on need be able to shed heat. */
static bool check_layers(const Tree *tree, Error *error)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        const Layer *layer = tree_layer(tree, i);
        if (!heat_check_layer(layer, error)) {
            return *layer->name && fail_within(error, "layer %s", layer->name);
        }
    }
    return true;
}

bool tree_solve_heat(const Tree *tree, Conditions conditions, const Analysis *analysis,
                     const double *load, TreeHeat *heat, Warnings *warnings, Error *error)
{
    Solver solver = {tree, conditions, analysis, load};
    const bool ok = check_layers(tree, error) &&
                    ALLOCATE(solver.stages, tree_gate_instances(tree) + 1, error) &&
                    ALLOCATE(solver.stage_of, tree->wire_count, error) &&
                    ALLOCATE(solver.beyond, tree->wire_count, error) &&
                    ALLOCATE(solver.rise, tree->wire_count, error) && iterate(&solver, heat, error);
    if (ok) {
        warn_of_assumptions(&solver, heat, warnings);
    }
    free(solver.stages);
    free(solver.stage_of);
    free(solver.beyond);
    free(solver.rise);
    heated_wire_free(&solver.wire);
    return ok;
}

bool tree_self_heat(const Tree *tree, Conditions conditions, const Analysis *analysis,
                    Timing *timing, Warnings *warnings, Error *error)
{
    if (!ALLOCATE(timing->heating, tree->wire_count, error)) {
        return false;
    }
    TreeHeat heat = {timing->heating};
    const bool ok =
        tree_solve_heat(tree, conditions, analysis, timing->load, &heat, warnings, error);
    timing->peak = heat.peak;
    return ok;
}
