#include "eco/eco.h"

#include "base/memory.h"
#include "eco/eco_check.h"
#include "eco/masters.h"
#include "eco/net_estimate.h"
#include "eco/optimize.h"
#include "extraction/extract.h"
#include "timing/tree_timing.h"

/* A query about a changed design, whose nets and pins are numbered anew. */
static TraceQuery query_in(const Design *changed, const Design *design, TraceQuery query)
{
    query.net = names_find(&changed->net_names, net_name(design, query.net));
    return query;
}

static double cell_area(const Design *design, int32_t connection)
{
    const Point size =
        design->cells.items[design->instances[design->connections[connection].instance].cell].size;
    return size.x * size.y;
}

/* Of the gates on the clock's way, and of the buffers and inverters that only load it. */
static double clock_area(const Design *design, const ClockTrace *trace)
{
    double area = 0;
    for (const ClockStage *stage = trace->stages; stage < trace->stages + trace->count; stage++) {
        area += stage->input == NONE ? 0 : cell_area(design, stage->input);
        FOR_NET_PINS (c, design, stage->net) {
            Passage passage;
            area += is_dummy_load(design, c, &passage) ? cell_area(design, c) : 0;
        }
    }
    return area;
}

static bool time_clock(const Tree *tree, const EcoPlan *plan, const Work *work,
                       ClockFigures *figures, Warnings *warnings, Error *error)
{
    Temperature reference = {TEMPERATURE_REFERENCE};
    const Scenarios scenarios =
        plan->scenarios.count ? plan->scenarios : (Scenarios){&reference, 1};
    const Analysis analysis = {MODEL_NLDM, NAN, {NAN, NAN}, plan->release, work_quietly(work)};
    bool ok = true;
    for (size_t s = 0; ok && s < scenarios.count; s++) {
        Timing timing;
        ok = tree_time(tree, everything_at(&scenarios.items[s]), &analysis, &timing, warnings,
                       error);
        if (ok) {
            const Range arrivals = timing_skew(tree, &timing).arrivals;
            Score *score = &figures->score;
            score->latencies[s] = arrivals.high;
            score->skews[score->count++] = range_width(arrivals);
            score->worst = larger(score->worst, range_width(arrivals));
            figures->slew = larger(figures->slew, timing_slowest_edge(tree, &timing));
        }
        timing_free(&timing);
    }
    return ok;
}

/* The figures come from extraction, and not from the optimizer, so they are those that the user
 * will find. */
static bool measure(const Design *design, const ClockTrace *trace, TraceQuery query,
                    const EcoPlan *plan, const Work *work, ClockFigures *figures,
                    Warnings *warnings, Error *error)
{
    Tree *tree = design_extract(
        design, &(ExtractPlan){query, plan->slew, .port = plan->port, .span = work_quietly(work)},
        error);
    *figures = (ClockFigures){.area = clock_area(design, trace), .wire = tree ? tree->length : 0};
    const bool ok = tree && time_clock(tree, plan, work, figures, warnings, error);
    tree_release(tree);
    return ok;
}

/* Gives the ECO the design with these edits, checked, estimated and measured. */
static bool make_design(Eco *eco, const Design *design, const DesignEdits *edits,
                        const EcoPlan *plan, const WireModel *model, const Work *work,
                        Warnings *warnings, Error *error)
{
    design_free(eco->design);
    if (!(eco->design = design_edited(design, edits, error))) {
        return false;
    }
    const TraceQuery query = query_in(eco->design, design, plan->trace);
    ClockTrace trace = {0};
    const bool ok = work_check(work, error) && eco_check(design, eco->design, plan, error) &&
                    clock_trace(eco->design, &query, &trace, NULL, error) &&
                    design_estimate_nets(eco->design, model, &trace, error) &&
                    measure(eco->design, &trace, query, plan, work, &eco->after, warnings, error);
    clock_trace_free(&trace);
    return ok;
}

static bool make_changes(Eco *eco, const Design *design, const EcoPlan *plan,
                         const ClockTrace *trace, const Work *work, Error *error)
{
    WireModel model = {0};
    DesignEdits edits = {0};
    Warnings noted = eco->warnings;
    bool ok = wire_model_learn(&model, design, trace, plan->clock_layer, error) &&
              clock_optimize(design, plan, trace, &model, work, &edits, &noted, error) &&
              make_design(eco, design, &edits, plan, &model, work, &noted, error);
    const bool worse = eco->after.score.worst > eco->before.score.worst;
    if (ok && worse && plan->kind == ECO_REPAIR) {
        warn(&eco->warnings, "the ECO is empty: no change that was found lowers the worst skew");
        ok = make_design(eco, design, &(DesignEdits){0}, plan, &model, work, &eco->warnings, error);
    } else {
        eco->warnings = noted;
    }
    edits_free(&edits);
    free(model.obstacles.items);
    return ok;
}

Eco *eco_make(const Design *design, const EcoPlan *plan, const Work *work, Error *error)
{
    if (design->cells.library_count == 0) {
        error_set(error, ERROR_USAGE, "an ECO needs a design that was read with -liberty");
        return NULL;
    }
    Eco *eco;
    ClockTrace trace = {0};
    if (!ALLOCATE(eco, 1, error)) {
        return NULL;
    }
    if (!plan->paths.given) {
        warn(&eco->warnings, "slack was not considered: %s",
             plan->kind == ECO_REPAIR ? "give -paths, or check setup and hold after the ECO"
                                      : "check setup and hold on the new tree");
    }
    const bool ok = clock_trace(design, &plan->trace, &trace, NULL, error) &&
                    measure(design, &trace, plan->trace, plan, work, &eco->before, NULL, error) &&
                    make_changes(eco, design, plan, &trace, work, error) &&
                    work_report(work, "done", 1, error);
    clock_trace_free(&trace);
    if (!ok) {
        eco_free(eco);
        return NULL;
    }
    return eco;
}
