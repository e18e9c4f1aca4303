#include "synthesis/synthesis.h"

#include "balance/guarantee.h"
#include "base/memory.h"
#include "synthesis/skew_schedule.h"
#include "synthesis/topology.h"
#include "timing/tree_timing.h"

enum { BOUNDED_ATTEMPTS = 3 };

/* How much of each limit one attempt at a tree may use. */
typedef struct {
    double share; /* of the load and slew limits, that buffers are planned to */
    SkewAllowance skew;
} Attempt;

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

static bool check_in_outline(const SynthesisPlan *plan, const Work *work, Error *error)
{
    const Keepouts *keepouts = &plan->keepouts;
    for (size_t i = 0; i < plan->sinks->count; i++) {
        const Point at = plan->sinks->items[i].at;
        if (!work_check_at(work, i, error)) {
            return false;
        }
        if (boxes_meet(&keepouts->notches, box_between(at, at))) {
            return fail(error, ERROR_VALUE,
                        "sink \"%.200s\" at (%g, %g) um is off the outline of -die",
                        names_text(&plan->sinks->names, i), at.x, at.y);
        }
    }
    return !given(plan->source.x) ||
           !boxes_meet(&keepouts->notches, box_between(plan->source, plan->source)) ||
           fail(error, ERROR_VALUE, "-source at (%g, %g) um is off the outline of -die",
                plan->source.x, plan->source.y);
}

/* Checks each scenario on a tree that has no wires yet. */
static bool check_scenarios(const SynthesisPlan *plan, Tree *tree, Error *error)
{
    tree->bounds = sinks_bounds(plan->sinks);
    for (size_t i = 0; i < plan->borne.count; i++) {
        const Temperature *scenario = &plan->borne.items[i];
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

/* With no die and no map, wires keep among the pins, and buffers may step out of any blockage. */
static RoutingRegion routing_region_for(const SynthesisPlan *plan, const Tree *tree)
{
    const Box region = tree_routing_region(tree, plan->borne);
    const BoxList *barred = &tree->keepouts.barred;
    Box box = isfinite(region.x0) ? region : tree->bounds;
    for (size_t i = 0; !isfinite(region.x0) && tree->gate_count > 0 && i < barred->count; i++) {
        box = box_with(box, (Point){barred->items[i].x0, barred->items[i].y0});
        box = box_with(box, (Point){barred->items[i].x1, barred->items[i].y1});
    }
    return (RoutingRegion){given(plan->source.x) ? box_with(box, plan->source) : box,
                           isfinite(region.x0)};
}

static Tree *empty_tree(const SynthesisPlan *plan, Error *error)
{
    Tree *tree = tree_create(plan->sinks, error);
    if (!tree || !keepouts_copy(&plan->keepouts, &tree->keepouts, error) ||
        !tree_add_layer(tree, &plan->layer, error) ||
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
    for (size_t i = 0; i < plan->borne.count; i++) {
        const Range celsius = temperature_range(&plan->borne.items[i], plan->layer.tref);
        worst = larger(worst, larger(layer_heating(&plan->layer, celsius.low),
                                     layer_heating(&plan->layer, celsius.high)));
        for (size_t k = 0; k < kinds.count; k++) {
            worst = larger(worst, larger(gate_heating(&kinds.items[k], celsius.low),
                                         gate_heating(&kinds.items[k], celsius.high)));
        }
    }
    return worst;
}

static bool connect(Topology *topology, const SynthesisPlan *plan, Attempt attempt, Box room,
                    const Work *work, Error *error)
{
    const double heating = worst_heating(plan);
    topology->skew_bound = attempt.skew.scheduled / heating;
    if (plan->buffering.kinds.count == 0) {
        const Merging merging = {UNLIMITED_DRIVE, plan->source, plan->goal.effort, "topology"};
        return topology_merge(topology, &merging, work, error);
    }
    const BufferPlan buffers = {sizer_for(&plan->buffering, heating, attempt.share),
                                plan->driver,
                                plan->source,
                                plan->goal.effort,
                                &plan->keepouts,
                                room};
    return topology_buffer(topology, &buffers, work, error);
}

static Tree *blind_tree(const SynthesisPlan *plan, Attempt attempt, const Work *work, Error *error)
{
    Topology topology = {0};
    Tree *tree = empty_tree(plan, error);
    const bool ok =
        tree && topology_init(&topology, plan->sinks, &plan->layer, error) &&
        connect(&topology, plan, attempt, routing_region_for(plan, tree).box, work, error) &&
        topology_embed(&topology, plan->source, routing_region_for(plan, tree), tree, work, error);
    topology_free(&topology);
    return tree_finished(tree, ok, error);
}

/* The topology is balanced by the linear model, on a die with no notches. The heat-blind tree, from
 * which the wire budget counts, is balanced as it is drawn, and under NLDM by the tables. Takes
 * over the reference to `tree`. */
static Tree *balance_as_drawn(Tree *tree, const BalanceGoal *goal, SkewAllowance skew,
                              const Work *work, Error *error)
{
    const bool by_tables = tree && analysis_model(&goal->analysis, tree) == MODEL_NLDM;
    if (!tree || (!by_tables && tree->keepouts.notches.count == 0)) {
        return tree;
    }
    BalanceGoal blind = {.analysis = analysis_idle(goal->analysis), .wire_budget = NAN};
    blind.analysis.model = by_tables ? MODEL_NLDM : MODEL_ELMORE;
    BalanceReport unread;
    Tree *balanced = tree_balance_within(tree, &blind, skew, work, &unread, NULL, error);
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
    return goal->scenarios.count + goal->envelopes.count > 0 ||
           (model != MODEL_ELMORE && model != MODEL_NLDM) || given(activity.frequency) ||
           given(activity.vdd);
}

/* An envelope leaves skew that only wire can cure. So a topology is sought at high effort, and what
 * it saves on the heat-blind tree is spent too. Returns a new reference, to `blind` if that is
 * best. */
static Tree *shorter_tree(const SynthesisPlan *plan, Tree *blind, Attempt attempt, const Work *work,
                          Error *error)
{
    SynthesisPlan thorough = *plan;
    thorough.goal.effort = EFFORT_HIGH;
    Tree *tree = balance_as_drawn(blind_tree(&thorough, attempt, work, error), &plan->goal,
                                  attempt.skew, work, error);
    if (tree && tree->length >= blind->length) {
        tree_release(tree);
        return tree_retain(blind);
    }
    if (tree) {
        tree->blind_length = blind->blind_length;
    }
    return tree;
}

/* Balances the shorter tree in place of `blind`, and reports as if it had been that one. Where
 * buffers happen to stand matters as much as wire does, so with them both trees are tried. */
static Tree *balance_shorter(const SynthesisPlan *plan, Tree *blind, const BalanceGoal *goal,
                             Attempt attempt, const Work *work, BalanceReport *report,
                             Warnings *warnings, Error *error)
{
    BalanceGoal watched = *goal;
    watched.analysis.progress = work_quietly(work);
    Warnings own_warnings = *warnings;
    Tree *start = shorter_tree(plan, blind, attempt, work, error);
    Tree *tree = start ? tree_balance(start, goal, work, report, warnings, error) : NULL;
    const bool same = start == blind;
    tree_release(start);
    if (!tree || !goal_score(blind, &watched, &report->before, NULL, error)) {
        tree_release(tree);
        return NULL;
    }
    if (same || (blind->gate_count == 0 && report->after.worst <= report->before.worst)) {
        return tree;
    }
    BalanceReport own_report;
    Tree *own = tree_balance(blind, goal, work, &own_report, &own_warnings, error);
    if (own && own_report.after.worst >= report->after.worst) {
        tree_release(own);
        return tree;
    }
    tree_release(tree);
    if (own) {
        *report = own_report;
        *warnings = own_warnings;
    }
    return own;
}

static Tree *balanced_tree(const SynthesisPlan *plan, Attempt attempt, const Work *work,
                           BalanceReport *report, Warnings *warnings, Error *error)
{
    Tree *blind = balance_as_drawn(blind_tree(plan, attempt, work, error), &plan->goal,
                                   attempt.skew, work, error);
    if (!blind || (!report && !needs_balancing(&plan->goal, blind))) {
        return blind;
    }
    BalanceReport unread;
    BalanceGoal goal = plan->goal;
    goal.may_regroup = true;
    report = report ? report : &unread;
    const bool seeks_wire =
        goal.envelopes.count > 0 && goal.effort == EFFORT_NORMAL && attempt.skew.most == 0;
    Tree *tree =
        seeks_wire ? balance_shorter(plan, blind, &goal, attempt, work, report, warnings, error)
                   : tree_balance_within(blind, &goal, attempt.skew, work, report, warnings, error);
    tree_release(blind);
    return tree;
}

static Tree *tree_within_limits(const SynthesisPlan *plan, SkewAllowance skew, const Work *work,
                                BalanceReport *report, Warnings *warnings, Error *error)
{
    /* Balancing loads the buffers with wire. If that overfills one, they all get more headroom. */
    static const double shares[] = {USUAL_SHARE, 0.7, 0.55, 0.4};
    double fill = 0;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        Warnings noted = *warnings;
        Tree *tree = balanced_tree(plan, (Attempt){shares[i], skew}, work, report, &noted, error);
        if (!tree || !tree_limit_share(tree, plan->borne, &fill, error)) {
            tree_release(tree);
            return NULL;
        }
        if (fill <= 1 + 1e-9) {
            *warnings = noted;
            return tree;
        }
        tree_release(tree);
    }
    const bool barred = plan->keepouts.barred.count > 0;
    error_set(error, ERROR_UNSOLVED,
              "%s a stage %.3g %% past -max_load or -max_slew: raise the limit%s",
              barred ? "keeping buffers on -die and out of -blockages takes" : "balancing takes",
              100 * (fill - 1), barred ? "" : ", or lower -wire_budget");
    return NULL;
}

/* A tree, with all that is to be said of it. */
typedef struct {
    Tree *tree;
    BalanceReport report;
    Warnings warnings;
} Outcome;

/* Replaces the tree of least skew, in `best`, by a shorter one that keeps the bound, if one is
 * found. What heat leaves in the first, it will add to the others, so only the rest is scheduled.
 */
static bool spend_skew(const SynthesisPlan *plan, const Warnings *earlier, Outcome *best,
                       const Work *work, Error *error)
{
    const double rounding = 1e-9 * plan->max_skew + 1e-12 * fabs(best->report.after.latencies[0]);
    SkewAllowance skew = {plan->max_skew,
                          plan->max_skew - 1.1 * best->report.after.worst - rounding};
    for (int i = 0; i < BOUNDED_ATTEMPTS && skew.scheduled > 0; i++) {
        Outcome next = {NULL, best->report, *earlier};
        Error cause = {0};
        next.tree = tree_within_limits(plan, skew, work, &next.report, &next.warnings, &cause);
        if (!next.tree && cause.kind != ERROR_UNSOLVED) {
            *error = cause;
            return false;
        }
        const bool shorter = next.tree && next.tree->length < best->tree->length;
        const double excess = next.report.after.worst - plan->max_skew;
        if (shorter && excess <= 0) {
            tree_release(best->tree);
            *best = next;
            return true;
        }
        tree_release(next.tree);
        skew.scheduled =
            shorter ? larger(skew.scheduled - 2 * excess - 0.01 * i * skew.most, skew.scheduled / 4)
                    : skew.scheduled / 2;
    }
    return true;
}

static bool check_skew(const SynthesisPlan *plan, const Score *score, Error *error)
{
    return score->worst <= larger(plan->max_skew, SETTLED * fabs(score->latencies[0])) ||
           fail(error, ERROR_UNSOLVED,
                "the least skew found is %.6g ps, past -max_skew %g: raise that%s", score->worst,
                plan->max_skew,
                score->count > 1 || plan->goal.envelopes.count > 0 || given(plan->goal.wire_budget)
                    ? " or -wire_budget"
                    : "");
}

static Tree *bounded_tree(const SynthesisPlan *plan, const Work *work, BalanceReport *report,
                          Warnings *warnings, Error *error)
{
    Outcome best = {.warnings = *warnings};
    best.tree =
        tree_within_limits(plan, (SkewAllowance){0}, work, &best.report, &best.warnings, error);
    if (!best.tree || !check_skew(plan, &best.report.after, error) ||
        !spend_skew(plan, warnings, &best, work, error)) {
        tree_release(best.tree);
        return NULL;
    }
    if (report) {
        *report = best.report;
    }
    *warnings = best.warnings;
    return best.tree;
}

Tree *tree_synthesize(const SynthesisPlan *plan, const Work *work, BalanceReport *report,
                      Warnings *warnings, Error *error)
{
    if (!check_on_die(plan, error) || !check_in_outline(plan, work, error) ||
        !model_check_layer(plan->goal.analysis.model, &plan->layer, error)) {
        return NULL;
    }
    SynthesisPlan full = *plan;
    Tree *tree = NULL;
    if (envelopes_bounds(&plan->goal.envelopes, plan->goal.scenarios, &full.borne,
                         work_quietly(work), error)) {
        tree = given(plan->max_skew)
                   ? bounded_tree(&full, work, report, warnings, error)
                   : tree_within_limits(&full, (SkewAllowance){0}, work, report, warnings, error);
    }
    scenarios_free(&full.borne);
    return tree;
}
