#include "synthesis/synthesis.h"

#include "base/memory.h"
#include "synthesis/topology.h"
#include "timing/tree_timing.h"

static bool check_on_die(const SynthesisPlan *plan, Error *error)
{
    const SinkSet *sinks = plan->sinks;
    for (size_t i = 0; given(plan->die.x0) && i < sinks->count; i++) {
        const Point at = sinks->items[i].at;
        if (!box_holds(plan->die, at)) {
            return fail(error, ERROR_VALUE,
                        "sink \"%.200s\" at (%g, %g) um is off -die " BOX_FORMAT,
                        names_text(&sinks->names, i), at.x, at.y, BOX_VALUES(plan->die));
        }
    }
    return !given(plan->die.x0) || !given(plan->source.x) || box_holds(plan->die, plan->source) ||
           fail(error, ERROR_VALUE, "-source at (%g, %g) um is off -die " BOX_FORMAT,
                plan->source.x, plan->source.y, BOX_VALUES(plan->die));
}

/* Checks each scenario on a tree that has no wires yet. */
static bool check_scenarios(const SynthesisPlan *plan, Tree *tree, Error *error)
{
    tree->bounds = sinks_bounds(plan->sinks);
    for (size_t i = 0; i < plan->goal.scenarios.count; i++) {
        const Temperature *scenario = &plan->goal.scenarios.items[i];
        if (!tree_check_temperature(tree, scenario, error)) {
            return false;
        }
        if (scenario->map && given(plan->source.x) && !map_holds(scenario->map, plan->source)) {
            return map_fail_outside(scenario->map, "-source", plan->source,
                                    box_with(tree->bounds, plan->source), error);
        }
    }
    return true;
}

/* With no die and no map, wires keep among the pins. */
static RoutingRegion routing_region_for(const SynthesisPlan *plan, const Tree *tree)
{
    const Box region = tree_routing_region(tree, plan->goal.scenarios);
    const Box box = isfinite(region.x0) ? region : tree->bounds;
    return (RoutingRegion){given(plan->source.x) ? box_with(box, plan->source) : box,
                           isfinite(region.x0)};
}

static Tree *empty_tree(const SynthesisPlan *plan, Error *error)
{
    Tree *tree = tree_create(plan->sinks, error);
    if (!tree || !tree_add_layer(tree, &plan->layer, error) ||
        !buffering_apply(&plan->buffering, tree, error) || !check_scenarios(plan, tree, error)) {
        tree_release(tree);
        return NULL;
    }
    tree->driver = plan->driver;
    if (analysis_model(&plan->goal.analysis, tree) == MODEL_NLDM) {
        tree->input_slew = analysis_root_slew(&plan->goal.analysis, tree);
    }
    tree->fixed_source = given(plan->source.x);
    tree->die = given(plan->die.x0) ? plan->die : EMPTY_BOX;
    return tree;
}

/* The most by which any scenario lengthens the delay of a wire or a buffer. */
static double worst_heating(const SynthesisPlan *plan)
{
    const GateList kinds = plan->buffering.kinds;
    double worst = 1;
    for (size_t i = 0; i < plan->goal.scenarios.count; i++) {
        const Range celsius = temperature_range(&plan->goal.scenarios.items[i], plan->layer.tref);
        worst = larger(worst, larger(layer_heating(&plan->layer, celsius.low),
                                     layer_heating(&plan->layer, celsius.high)));
        for (size_t k = 0; k < kinds.count; k++) {
            worst = larger(worst, larger(gate_heating(&kinds.items[k], celsius.low),
                                         gate_heating(&kinds.items[k], celsius.high)));
        }
    }
    return worst;
}

static bool connect(Topology *topology, const SynthesisPlan *plan, double share, const Work *work,
                    Error *error)
{
    if (plan->buffering.kinds.count == 0) {
        const Merging merging = {UNLIMITED_DRIVE, plan->source, plan->goal.effort, "topology"};
        return topology_merge(topology, &merging, work, error);
    }
    const BufferPlan buffers = {sizer_for(&plan->buffering, worst_heating(plan), share),
                                plan->driver, plan->source, plan->goal.effort};
    return topology_buffer(topology, &buffers, work, error);
}

/* Any buffers are planned to `share` of their limits. */
static Tree *blind_tree(const SynthesisPlan *plan, double share, const Work *work, Error *error)
{
    Topology topology = {0};
    Tree *tree = empty_tree(plan, error);
    const bool ok =
        tree && topology_init(&topology, plan->sinks, &plan->layer, error) &&
        connect(&topology, plan, share, work, error) &&
        topology_embed(&topology, plan->source, routing_region_for(plan, tree), tree, work, error);
    topology_free(&topology);
    return tree_finished(tree, ok, error);
}

/* The topology is balanced by the linear model. Under NLDM the heat-blind tree, from which the wire
 * budget counts, is the one that the tables find balanced too. Takes over the reference to `tree`.
 */
static Tree *balance_by_tables(Tree *tree, const BalanceGoal *goal, const Work *work, Error *error)
{
    if (!tree || analysis_model(&goal->analysis, tree) != MODEL_NLDM) {
        return tree;
    }
    const BalanceGoal blind = {.analysis = analysis_idle(goal->analysis), .wire_budget = NAN};
    BalanceReport unread;
    Tree *balanced = tree_balance(tree, &blind, work, &unread, NULL, error);
    tree_release(tree);
    if (balanced) {
        balanced->blind_length = balanced->length;
    }
    return balanced;
}

static bool needs_balancing(const BalanceGoal *goal, const Tree *tree)
{
    const Activity activity = goal->analysis.activity;
    const DelayModel model = analysis_model(&goal->analysis, tree);
    return goal->scenarios.count > 0 || (model != MODEL_ELMORE && model != MODEL_NLDM) ||
           given(activity.frequency) || given(activity.vdd);
}

static Tree *balanced_tree(const SynthesisPlan *plan, double share, const Work *work,
                           BalanceReport *report, Warnings *warnings, Error *error)
{
    Tree *blind = balance_by_tables(blind_tree(plan, share, work, error), &plan->goal, work, error);
    if (!blind || (!report && !needs_balancing(&plan->goal, blind))) {
        return blind;
    }
    BalanceReport unread;
    BalanceGoal goal = plan->goal;
    goal.may_regroup = true;
    Tree *tree = tree_balance(blind, &goal, work, report ? report : &unread, warnings, error);
    tree_release(blind);
    return tree;
}

Tree *tree_synthesize(const SynthesisPlan *plan, const Work *work, BalanceReport *report,
                      Warnings *warnings, Error *error)
{
    /* Balancing loads the buffers with wire. If that overfills one, they all get more headroom. */
    static const double shares[] = {USUAL_SHARE, 0.7, 0.55, 0.4};
    if (!check_on_die(plan, error) ||
        !model_check_layer(plan->goal.analysis.model, &plan->layer, error)) {
        return NULL;
    }
    double fill = 0;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        Warnings noted = *warnings;
        Tree *tree = balanced_tree(plan, shares[i], work, report, &noted, error);
        if (!tree || !tree_limit_share(tree, plan->goal.scenarios, &fill, error)) {
            tree_release(tree);
            return NULL;
        }
        if (fill <= 1 + 1e-9) {
            *warnings = noted;
            return tree;
        }
        tree_release(tree);
    }
    error_set(error, ERROR_UNSOLVED,
              "balancing takes a stage %.3g %% past -max_load or -max_slew: raise the limit, or "
              "lower -wire_budget",
              100 * (fill - 1));
    return NULL;
}
