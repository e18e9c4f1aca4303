#include "balance/balance.h"

#include "balance/anneal.h"
#include "balance/guarantee.h"
#include "base/memory.h"
#include "timing/tree_timing.h"

#define EXACT 1e-9 /* of the latency: a skew that counts as none */
#define LAVISH 0.1 /* of the blind length: extra wire that nobody would spend unasked */

/* The skew after a pass over that before it, below which another pass follows. */
#define WORTH_A_PASS 0.98

enum { ANNEALING_ROUNDS = 4, BUFFER_PASSES = 4 };

bool tree_limit_share(const Tree *tree, Scenarios scenarios, double *share, Error *error)
{
    *share = 0;
    for (size_t i = 0; tree->gate_count > 0 && (i == 0 || i < scenarios.count); i++) {
        StageLimits worst;
        if (!tree_worst_stage(tree, scenarios.count ? &scenarios.items[i] : &(Temperature){0},
                              &worst, error)) {
            return false;
        }
        *share = larger(*share, larger(worst.load / given_or(tree->limits.load, INFINITY),
                                       worst.slew / given_or(tree->limits.slew, INFINITY)));
    }
    return true;
}

/* Whether taps alone must leave some skew. */
static bool has_several(const Balancer *balancer)
{
    return balancer->swings || balancer->scenarios.count > 1;
}

/* A grafted tree is exact already, unless it has output wires to snake or offsets to settle. */
static bool finish_graft(Balancer *balancer, Tree *grafted, Candidate *result, Error *error)
{
    if (balancer->swings) {
        /* The trunk has slid its taps already, and has counted on snaking for the rest. */
        const double slide = balancer->plan.tapper.buffered_slide;
        balancer->plan.tapper.buffered_slide = 0;
        const bool ok = settle_over_envelopes(balancer, grafted, result, error);
        balancer->plan.tapper.buffered_slide = slide;
        return ok;
    }
    if (balancer->offsets || grafted->gate_count > 0) {
        return settle(balancer, grafted, result, error);
    }
    result->tree = tree_retain(grafted);
    return tree_score(grafted, balancer->scenarios, &balancer->goal->analysis, &result->score, NULL,
                      NULL, error);
}

static AnnealPlan plan_annealing(const Balancer *balancer, const Tree *tree)
{
    const double budget =
        clamp(balancer->most_length - tree->blind_length, 1e-3 * tree->length, tree->length / 4);
    return (AnnealPlan){.most_length = balancer->most_length - 0.01 * budget,
                        .budget = budget,
                        .labour = balancer->goal->effort == EFFORT_HIGH ? 8 : 1,
                        .may_regroup = balancer->goal->may_regroup};
}

/* Takes over the reference to `tapped`, and lets it go early so that few copies of a large tree
 * live at once. The trunk only estimates what snaking and offsets will cost, so a result that is
 * over the budget is annealed again toward less wire. */
static bool anneal_trunk(Balancer *balancer, Tree *tapped, Candidate *best, Error *error)
{
    TrunkContext context = {tapped, balancer->plan.tapper, .swings = balancer->swings};
    AnnealPlan plan = plan_annealing(balancer, tapped);
    const double least_length = tapped->length;
    double allowed, share, excess = 1;
    bool ok = tree_limit_share(tapped, balancer->bounds, &allowed, error);
    context.headroom = ok && allowed > 0 ? 1 / sqrt(allowed) : 1;
    Trunk *trunk = ok ? trunk_create(&context, balancer->offsets, balancer->work, error) : NULL;
    ok = trunk != NULL;
    for (int round = 0; ok && excess > 0 && round < ANNEALING_ROUNDS; round++) {
        Candidate next = {0};
        ok = trunk_anneal(&context, trunk, &plan, balancer->work, error) &&
             trunk_graft(&context, trunk, error) &&
             finish_graft(balancer, context.base, &next, error) &&
             tree_limit_share(next.tree, balancer->bounds, &share, error);
        excess = ok ? next.tree->length - balancer->most_length : 0;
        if (ok && excess <= 0 && share <= larger(allowed, 1)) {
            keep_better(best, &next);
        }
        if (ok && balancer->swings && share > larger(allowed, 1)) {
            /* Less wire loads the buffers less. */
            excess = larger(excess, 0) + larger(balancer->most_length - least_length, 0) / 4 + 1e-9;
        }
        tree_release(next.tree);
        plan.most_length -= (balancer->swings ? 1.5 + round : 1.5) * excess + 0.01 * plan.budget;
        plan.polish_only = true;
    }
    free(trunk);
    tapper_free(&context.tapper);
    tree_release(context.base);
    return ok;
}

/* Sliding a tap costs no wire, but slows one stage by all that it corrects. Where that breaks a
 * limit, the correction is spread more and more over the output wires below. */
static bool move_taps_freely(Balancer *balancer, const Tree *tree, Candidate *tapped, Error *error)
{
    static const double slides[] = {0.15, 0.04, 0.01, 0};
    double share;
    bool ok = true;
    *tapped = (Candidate){0};
    balancer->plan.straighten = true;
    for (size_t i = 0; ok && (i == 0 || share > 1) && i < COUNT_OF(slides); i++) {
        balancer->plan.tapper.buffered_slide = slides[i];
        balancer->plan.share_snaking = i > 0;
        tree_release(tapped->tree);
        *tapped = (Candidate){0};
        ok = (balancer->swings ? settle_over_envelopes : settle)(balancer, tree, tapped, error) &&
             tree_limit_share(tapped->tree, balancer->bounds, &share, error);
    }
    balancer->plan.straighten = false;
    if (!ok) {
        tree_release(tapped->tree);
    }
    return ok;
}

/* Most sinks are far from an envelope's worst, and can stand some imbalance. Where curing all of it
 * would take over half of the budget, the taps leave more and more, so that the trunk has wire. */
static bool save_on_taps(Balancer *balancer, const Tree *tree, Candidate *tapped, Error *error)
{
    static const double slacks[] = {0.005, 0.02}; /* of the skew that taps leave */
    const double skew = tapped->score.worst, most = (tree->length + balancer->most_length) / 2;
    bool ok = true;
    for (size_t i = 0; ok && tapped->tree->length > most && i < COUNT_OF(slacks); i++) {
        tree_release(tapped->tree);
        balancer->plan.tapper.slack = slacks[i] * skew;
        ok = move_taps_freely(balancer, tree, tapped, error);
    }
    return ok;
}

static bool improve(Balancer *balancer, const Tree *tree, BalanceReport *report, Candidate *best,
                    Warnings *warnings, Error *error)
{
    Candidate tapped;
    if (!move_taps_freely(balancer, tree, &tapped, error)) {
        return false;
    }
    report->taps_only = tapped.score.worst;
    if (has_several(balancer) && report->taps_only > SETTLED * balancer->latency) {
        if ((balancer->swings && !save_on_taps(balancer, tree, &tapped, error)) ||
            !anneal_trunk(balancer, tapped.tree, best, error)) {
            return false;
        }
        balancer->plan.tapper.slack = 0;
        if (best->score.worst <= report->taps_only) {
            return true;
        }
        if (!move_taps_freely(balancer, tree, &tapped, error)) {
            return false;
        }
    }
    if (tapped.tree->length <= balancer->most_length) {
        keep_better(best, &tapped);
        const double expected =
            larger(0.01 * report->before.worst, 10 * SETTLED * balancer->latency);
        if (!has_several(balancer) && best->score.worst > expected) {
            warn(warnings, "the skew did not settle at zero%s",
                 balancer->goal->analysis.model == MODEL_TRANSIENT
                     ? ": on lines that ring, the 50 % crossing jumps as taps move; a weaker "
                       "-driver or a slower -slew damps them"
                     : "");
        }
        return true;
    }
    warn(warnings, "-wire_budget limits the result: a budget of %.2g would leave a skew of %.3f ps",
         tapped.tree->length / tree->blind_length - 1, report->taps_only);
    tree_release(tapped.tree);
    return (balancer->swings ? retap_over_envelopes : retap_within_budget)(
        balancer, tree, report->before.worst, best, error);
}

/* A trunk holds only some of the buffers. Once they have moved, others decide an envelope's worst
 * case. So the best tree is tapped, cut and annealed anew, for as long as that pays. */
static bool improve_again(Balancer *balancer, double skew, Candidate *best, Error *error)
{
    bool ok = true;
    for (int pass = 1; ok && pass < BUFFER_PASSES && best->score.worst < WORTH_A_PASS * skew;
         pass++) {
        Candidate next = {tree_retain(best->tree), best->score};
        BalanceReport unread = {.before = best->score};
        double allowed, share;
        skew = best->score.worst;
        ok = improve(balancer, best->tree, &unread, &next, NULL, error) &&
             tree_limit_share(best->tree, balancer->bounds, &allowed, error) &&
             tree_limit_share(next.tree, balancer->bounds, &share, error);
        if (ok && share <= larger(allowed, 1)) {
            keep_better(best, &next);
        }
        tree_release(next.tree);
    }
    return ok;
}

Box tree_routing_region(const Tree *tree, Scenarios scenarios)
{
    Box region =
        isfinite(tree->die.x0) ? tree->die : (Box){-INFINITY, -INFINITY, INFINITY, INFINITY};
    for (size_t i = 0; i < scenarios.count; i++) {
        const ThermalMap *map = scenarios.items[i].map;
        region = map ? box_overlap(region, map->die) : region;
    }
    /* Rounding may leave a pin just outside a map. */
    const Box held = tree->bounds;
    return box_with(box_with(region, (Point){held.x0, held.y0}), (Point){held.x1, held.y1});
}

static bool prepare(Balancer *balancer, const Tree *tree, const Score *before, Error *error)
{
    const BalanceGoal *goal = balancer->goal;
    const DelayModel model = analysis_model(&goal->analysis, tree);
    const bool several = has_several(balancer);
    const double budget = given_or(goal->wire_budget, several ? DEFAULT_WIRE_BUDGET : INFINITY);
    balancer->most_length =
        isinf(budget) ? INFINITY
                      : larger(tree->blind_length * (1 + budget), tree->length) * (1 + 1e-12);
    const Box region = tree_routing_region(tree, balancer->bounds);
    balancer->sinks = tree->sinks->count;
    balancer->latency = larger(fabs(before->latencies[0]), before->worst);
    balancer->plan.tapper = (Tapper){balancer->scenarios,
                                     model,
                                     isfinite(region.x0) ? region : tree->bounds,
                                     &tree->keepouts,
                                     .precision = 1e-11,
                                     .negligible = EXACT * balancer->latency};
    if (several) {
        /* Some skew must remain, and beside it the lowest taps are not worth a jog. */
        balancer->plan.tapper.negligible += 1e-5 * before->worst;
    }
    if (balancer->scenarios.count <= 2 && !goal_is_lopsided(goal) &&
        (model == MODEL_ELMORE || model == MODEL_RLC) &&
        !given(goal->analysis.activity.frequency)) {
        return true;
    }
    if (!ALLOCATE(balancer->offsets, 2 * balancer->sinks, error)) {
        return false;
    }
    balancer->plan.offsets = balancer->offsets;
    balancer->lateness = balancer->offsets + balancer->sinks;
    return true;
}

/* `share` is as tree_limit_share gives it. */
static void warn_of_costs(const Balancer *balancer, const Tree *tree, double share,
                          Warnings *warnings)
{
    if (isinf(balancer->most_length) && tree->blind_length > 0 &&
        tree->length > (1 + LAVISH) * tree->blind_length) {
        warn(warnings, "zero skew takes %.0f %% more wire; -wire_budget bounds that",
             100 * (tree->length / tree->blind_length - 1));
    }
    if (share > 1) {
        warn(warnings,
             "a buffer is now %.1f %% over its -max_load or -max_slew: build the tree to a lower "
             "limit, or synthesize it for these -scenarios",
             100 * (share - 1));
    }
}

/* With envelopes, taps balance at their middle, and the trunk is judged by their swings. */
static bool take_envelopes(Balancer *balancer, const Tree *tree, Scenarios *bounds, Swings *swings,
                           Error *error)
{
    const BalanceGoal *goal = balancer->goal;
    if (!envelopes_bounds(&goal->envelopes, goal->scenarios, bounds, work_quietly(balancer->work),
                          error) ||
        !swings_find(swings, &goal->envelopes, goal->scenarios, tree_routing_region(tree, *bounds),
                     balancer->work, error)) {
        return false;
    }
    balancer->scenarios = (Scenarios){&swings->middle, 1};
    balancer->bounds = *bounds;
    balancer->swings = swings;
    return true;
}

Tree *tree_balance(Tree *tree, const BalanceGoal *goal, const Work *work, BalanceReport *report,
                   Warnings *warnings, Error *error)
{
    Temperature reference = {0};
    BalanceGoal watched = *goal;
    watched.analysis.progress = work_quietly(work);
    if (goal->scenarios.count + goal->envelopes.count == 0) {
        watched.scenarios = (Scenarios){&reference, 1};
    }
    Balancer balancer = {&watched, work, watched.scenarios, watched.scenarios};
    if (!tree_check_built(tree, "balancing", error) || !work_report(work, "taps", 0, error) ||
        !goal_score(tree, &watched, &report->before, warnings, error)) {
        return NULL;
    }
    Scenarios bounds = {0};
    Swings swings = {0};
    Candidate best = {tree_retain(tree), report->before};
    double share;
    const bool ok =
        (goal->envelopes.count == 0 || take_envelopes(&balancer, tree, &bounds, &swings, error)) &&
        prepare(&balancer, tree, &report->before, error) &&
        improve(&balancer, tree, report, &best, warnings, error) &&
        (!balancer.swings || tree->gate_count == 0 ||
         improve_again(&balancer, report->before.worst, &best, error)) &&
        tree_limit_share(best.tree, balancer.bounds, &share, error) &&
        work_report(work, "done", 1, error);
    free(balancer.offsets);
    scenarios_free(&bounds);
    swings_free(&swings);
    if (!ok) {
        tree_release(best.tree);
        return NULL;
    }
    warn_of_costs(&balancer, best.tree, share, warnings);
    report->after = best.score;
    return best.tree;
}
