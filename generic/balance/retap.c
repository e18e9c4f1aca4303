#include "balance/retap.h"

#include "base/memory.h"
#include "timing/timing.h"

enum { WIRES_A_REPORT = 1 << 16 };

typedef struct {
    const Tree *old;
    Tree *new;
    const RetapPlan *plan;
    Tapper tapper;
    Polyline scratch;
    Subtree *stack; /* subtrees that wait for their parent; a first child lies above a second */
    size_t depth, capacity;
    double *snaking; /* ps, by wire; NULL in a tree with no buffers */
} Pass;

/* Makes the tapper's route end at two new points. */
static bool refit_route(Pass *pass, Point start, Point end, Error *error)
{
    if (!route_move_ends(&pass->tapper.route, start, end, error)) {
        return false;
    }
    if (pass->plan->straighten) {
        route_straighten(&pass->tapper.route);
    }
    return tapper_confine(&pass->tapper, &pass->tapper.route, error);
}

static bool redraw_wire(Pass *pass, size_t wire, Point start, Point end, Error *error)
{
    return route_copy(tree_path(pass->old, wire), &pass->tapper.route, error) &&
           refit_route(pass, start, end, error) &&
           tree_set_path(pass->new, wire, polyline_path(&pass->tapper.route), error);
}

static bool visit_sink(Pass *pass, size_t wire, Error *error)
{
    const Sink *sink = tree_sink(pass->old, wire);
    const double *offsets = pass->plan->offsets;
    const double delay = sink->delay + (offsets ? offsets[pass->old->wires[wire].sink] : 0);
    if (!RESERVE(pass->stack, pass->capacity, pass->depth + 1, error)) {
        return false;
    }
    pass->stack[pass->depth++] = (Subtree){sink->at, sink->load, {delay, delay}, 0};
    return true;
}

/* A buffer stays where it is, unless it stood on its tap and may follow it. */
static bool visit_buffer(Pass *pass, size_t wire, Error *error)
{
    const Tree *old = pass->old;
    Subtree *top = &pass->stack[pass->depth - 1];
    const bool on_tap = tree_branches(old, wire + 1) &&
                        path_length(tree_path(old, wire + 1)) == 0 &&
                        !keepouts_bar_buffer(&old->keepouts, top->at);
    if (!redraw_wire(pass, wire + 1, on_tap ? top->at : tree_end(old, wire), top->at, error)) {
        return false;
    }
    double delays[MAX_SCENARIOS];
    *top = buffer_subtree(&pass->tapper, tree_layer(old, wire + 1), tree_gate(old, wire), *top,
                          delays);
    return true;
}

static bool visit_tap(Pass *pass, size_t wire, Error *error)
{
    const Tree *old = pass->old;
    const size_t first = wire + 1, second = tree_second_child(old, wire);
    const Subtree sides[] = {pass->stack[pass->depth - 1], pass->stack[pass->depth - 2]};
    const double position = path_length(tree_path(old, first));
    const double length = position + path_length(tree_path(old, second));
    Tapper *tapper = &pass->tapper;
    PlacedTap tap;
    tapper->slack = wire == 0 && !old->fixed_source ? 0 : pass->plan->tapper.slack; /* it is free */
    if (!route_through(old, wire, &tapper->route, error) ||
        !refit_route(pass, sides[0].at, sides[1].at, error) ||
        !tap_subtrees(tapper, tree_layer(old, first), sides, length > 0 ? position / length : 0.5,
                      &tap, error)) {
        return false;
    }
    if (pass->snaking) {
        pass->snaking[first] = tap.snaking[0];
        pass->snaking[second] = tap.snaking[1];
    }
    Subtree *top = &pass->stack[--pass->depth - 1];
    *top = tap.joined;

    /* Rounding must not move a tap that has no reason to move, and so put a jog in its parent. */
    if (same_point(sides[0].at, tree_end(old, first)) &&
        same_point(sides[1].at, tree_end(old, second)) &&
        fabs(tap.length - length) + manhattan(top->at, tree_end(old, wire)) <= 1e-12 * length) {
        top->at = tree_end(old, wire);
        return tree_set_path(pass->new, first, tree_path(old, first), error) &&
               tree_set_path(pass->new, second, tree_path(old, second), error);
    }
    return route_split(pass->new, wire, polyline_path(&tapper->route), tap.position, &pass->scratch,
                       error);
}

static bool climb(Pass *pass, const Work *work, Error *error)
{
    const Tree *old = pass->old;
    pass->capacity = 64;
    if (!ALLOCATE(pass->stack, pass->capacity, error)) {
        return false;
    }
    for (size_t done = 1; done <= old->wire_count; done++) {
        const size_t wire = old->wire_count - done;
        const bool ok = tree_sink(old, wire)   ? visit_sink(pass, wire, error)
                        : tree_gate(old, wire) ? visit_buffer(pass, wire, error)
                                               : visit_tap(pass, wire, error);
        if (!ok || !work_check_at(work, done, error) ||
            (done % WIRES_A_REPORT == 0 &&
             !work_report(work, "taps", (double)done / (double)old->wire_count, error))) {
            return false;
        }
    }
    const Point root = pass->stack[0].at;
    return redraw_wire(pass, 0, old->fixed_source ? tree_path(old, 0).points[0] : root, root,
                       error);
}

/* Fills in the fewest buffers between each wire's start and a sink. */
static void count_buffers(const Tree *tree, int32_t *buffers)
{
    for (size_t i = tree->wire_count; i-- > 0;) {
        int32_t fewest = tree_sink(tree, i) ? 0 : INT32_MAX;
        FOR_CHILDREN (child, tree, i) {
            fewest = buffers[child] < fewest ? buffers[child] : fewest;
        }
        buffers[i] = fewest + (tree_gate(tree, i) != NULL);
    }
}

static bool snake_one_output(Pass *pass, size_t buffer, double load, double snaking, Error *error)
{
    Tree *tree = pass->new;
    Tapper *tapper = &pass->tapper;
    return route_copy(tree_path(tree, buffer + 1), &tapper->route, error) &&
           snake_output(tapper, tree_layer(tree, buffer + 1), tree_gate(tree, buffer), load,
                        snaking, error) &&
           tree_set_path(tree, buffer + 1, polyline_path(&tapper->route), error);
}

/* Hands each snaking down to the buffers. A buffer hides its output wire from the wires above, so
 * this upsets none of the taps. */
static bool snake_outputs(Pass *pass, Error *error)
{
    const Tree *tree = pass->new;
    double *load = NULL, *snaking = pass->snaking;
    int32_t *buffers = NULL;
    bool ok = ALLOCATE(load, tree->wire_count, error) && ALLOCATE(buffers, tree->wire_count, error);
    if (ok) {
        tree_loads(tree, load);
        count_buffers(tree, buffers);
    }
    for (size_t i = 0; ok && i < tree->wire_count; i++) {
        if (tree_gate(tree, i) && snaking[i] > 0) {
            const double share = snaking[i] / (pass->plan->share_snaking ? buffers[i] : 1);
            ok = snake_one_output(pass, i, load[i + 1], share, error);
            snaking[i] -= share;
        }
        FOR_CHILDREN (child, tree, i) {
            snaking[child] += snaking[i];
        }
    }
    free(load);
    free(buffers);
    return ok;
}

Tree *tree_retap(const Tree *tree, const RetapPlan *plan, const Work *work, Error *error)
{
    Pass pass = {tree, tree_create_unrouted(tree, error), plan, plan->tapper};
    const bool buffered = tree->gate_count > 0;
    const bool drawn = pass.new && (!buffered || ALLOCATE(pass.snaking, tree->wire_count, error)) &&
                       climb(&pass, work, error) && (!buffered || snake_outputs(&pass, error));
    tapper_free(&pass.tapper);
    free(pass.scratch.points);
    free(pass.stack);
    free(pass.snaking);
    return tree_finished(pass.new, drawn, error);
}
