#include "synthesis/skew_schedule.h"

#include "balance/guarantee.h"
#include "base/memory.h"

typedef struct {
    Range lateness; /* ps, of the sinks below a wire, with the shifts below it */
    double shift;   /* ps by which they are all to come later than they do */
} ScheduledWire;

/* Shifts the second subtree by the least that keeps the two within `width` ps. */
static Range fit_together(const ScheduledWire *first, ScheduledWire *second, double width)
{
    const Range a = first->lateness, b = second->lateness;
    second->shift = clamp(0, a.high - width - b.low, a.low + width - b.high);
    return range_with(range_with(a, b.low + second->shift), b.high + second->shift);
}

/* Brings `lateness` (ps by sink) within `width`, shifting whole subtrees so that few taps move. */
static bool narrow_lateness(const Tree *tree, double width, double *lateness, Error *error)
{
    ScheduledWire *wires;
    if (!ALLOCATE(wires, tree->wire_count, error)) {
        return false;
    }
    for (size_t i = tree->wire_count; i-- > 0;) {
        if (tree_sink(tree, i)) {
            wires[i].lateness = range_with(EMPTY_RANGE, lateness[tree->wires[i].sink]);
        } else if (tree_branches(tree, i)) {
            wires[i].lateness =
                fit_together(&wires[i + 1], &wires[tree_second_child(tree, i)], width);
        } else {
            wires[i].lateness = wires[i + 1].lateness;
        }
    }
    for (size_t i = 1; i < tree->wire_count; i++) {
        wires[i].shift += wires[tree->wires[i].parent].shift;
        if (tree_sink(tree, i)) {
            lateness[tree->wires[i].sink] += wires[i].shift;
        }
    }
    free(wires);
    return true;
}

/* The same wires, to sinks whose own delays hide the lateness that each is to keep. */
static Tree *scheduled_tree(const Tree *tree, const double *lateness, const Work *work,
                            Error *error)
{
    SinkSet *sinks = sinks_create(error);
    bool ok = sinks != NULL;
    for (size_t i = 0; ok && i < tree->sinks->count; i++) {
        Sink sink = tree->sinks->items[i];
        sink.delay -= lateness[i];
        ok = work_check_at(work, i, error) &&
             sinks_add(sinks, names_text(&tree->sinks->names, i), sink, error);
    }
    Tree *scheduled = ok ? tree_with_sinks(tree, sinks, error) : NULL;
    sinks_release(sinks);
    return scheduled;
}

static Tree *balance_to_schedule(const Tree *tree, const BalanceGoal *goal, const double *lateness,
                                 const Work *work, Error *error)
{
    BalanceReport unread;
    Tree *scheduled = scheduled_tree(tree, lateness, work, error);
    Tree *balanced = scheduled ? tree_balance(scheduled, goal, work, &unread, NULL, error) : NULL;
    tree_release(scheduled);
    Tree *result = balanced ? tree_with_sinks(balanced, tree->sinks, error) : NULL;
    tree_release(balanced);
    return result;
}

static bool score_for(const Tree *tree, const BalanceGoal *goal, const Work *work, Score *score,
                      double *lateness, Warnings *warnings, Error *error)
{
    Temperature reference = {0};
    BalanceGoal watched = *goal;
    watched.analysis.progress = work_quietly(work);
    if (goal->envelopes.count == 0) {
        return tree_score(tree,
                          goal->scenarios.count ? goal->scenarios : (Scenarios){&reference, 1},
                          &watched.analysis, score, lateness, warnings, error);
    }
    /* A sink's lateness in an envelope is that at its centre. */
    Temperature centre = {TEMPERATURE_MAP, .map = goal->envelopes.items[0]->centre};
    return (!lateness || tree_score(tree, (Scenarios){&centre, 1}, &watched.analysis, score,
                                    lateness, NULL, error)) &&
           goal_score(tree, &watched, score, warnings, error);
}

Tree *tree_balance_within(Tree *tree, const BalanceGoal *goal, SkewAllowance allowance,
                          const Work *work, BalanceReport *report, Warnings *warnings, Error *error)
{
    if (allowance.scheduled == 0) {
        return tree_balance(tree, goal, work, report, warnings, error);
    }
    double *lateness;
    Tree *result = NULL;
    const bool scored = ALLOCATE(lateness, tree->sinks->count, error) &&
                        score_for(tree, goal, work, &report->before, lateness, warnings, error);
    if (scored && report->before.worst <= allowance.most) {
        report->after = report->before;
        result = tree_retain(tree);
    } else if (scored && narrow_lateness(tree, allowance.scheduled, lateness, error)) {
        result = balance_to_schedule(tree, goal, lateness, work, error);
        if (result && !score_for(result, goal, work, &report->after, NULL, NULL, error)) {
            tree_release(result);
            result = NULL;
        }
    }
    free(lateness);
    return result;
}
