/* The ladder is solved in cosine modes, at the cost of one transform there and one back. Inclusions
 * enter it as the sources of heat that would have the same effect. Conjugate gradients find those,
 * with the ladder as the preconditioner, in the layers that the inclusions touch. */
#include "thermal/stack_solver.h"

#include <string.h>

#include "base/cosine.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/vector.h"
#include "thermal/inclusions.h"
#include "thermal/mode_solver.h"

#define TOLERANCE 1e-8     /* of the error's energy norm, relative to the solution's */
#define MAX_IMBALANCE 1e-4 /* of the heat out against the heat in, relative */
enum { MAX_ITERATIONS = 5000, USUAL_ITERATIONS = 12 };

/* The vectors of that iteration, over the inclusions' cells. */
typedef struct {
    size_t length;
    double *sources;   /* W; a step in time starts from those of the step before */
    double *residual;  /* W */
    double *rise;      /* K: the ladder's answer to the residual, among others */
    double *direction; /* K */
    double *cause;     /* W: the sources to which the ladder answers with `direction` */
    double *response;  /* W: those to which the stack does */
} SourceSearch;

enum { SEARCH_VECTORS = 6 };

struct StackSolver {
    const DieStack *stack;
    CosinePlan *plan;
    ModeSolver modes;
    Inclusions inclusions;
    SourceSearch search;
};

static bool set_up(StackSolver *solver, WorkSpan span, Error *error)
{
    const DieStack *stack = solver->stack;
    solver->plan = cosine_plan((size_t)stack->grid.rows, (size_t)stack->grid.columns, error);
    if (!solver->plan ||
        !inclusions_find(&solver->inclusions, &solver->modes.ladder, stack, work_part(span, 0, 0.5),
                         error) ||
        !mode_solver_start(&solver->modes, stack, work_part(span, 0.5, 1), error)) {
        return false;
    }
    const size_t n = solver->inclusions.layer_count * stack_cells(stack);
    double *all;
    if (!ALLOCATE(all, SEARCH_VECTORS * n, error)) {
        return false;
    }
    solver->search =
        (SourceSearch){n, all, all + n, all + 2 * n, all + 3 * n, all + 4 * n, all + 5 * n};
    return true;
}

StackSolver *stack_solver_create(const DieStack *stack, double step, WorkSpan span, Error *error)
{
    StackSolver *solver;
    if (!ALLOCATE(solver, 1, error)) {
        return NULL;
    }
    solver->stack = stack;
    solver->modes.rate = 1 / step;
    if (!set_up(solver, span, error)) {
        stack_solver_free(solver);
        return NULL;
    }
    return solver;
}

void stack_solver_free(StackSolver *solver)
{
    if (solver) {
        cosine_plan_free(solver->plan);
        mode_solver_free(&solver->modes);
        inclusions_free(&solver->inclusions);
        free(solver->search.sources);
        free(solver);
    }
}

typedef bool Transform(CosinePlan *plan, double *matrix, WorkSpan span, Error *error);

static bool transform_field(StackSolver *solver, Transform *transform, const StackField *field,
                            WorkSpan span, Error *error)
{
    const size_t depth = stack_depth(solver->stack);
    for (size_t layer = 0; layer < depth; layer++) {
        if (field->layers[layer] &&
            !transform(solver->plan, field->layers[layer], work_share(span, layer, depth), error)) {
            return false;
        }
    }
    return true;
}

bool stack_solver_to_modes(StackSolver *solver, const StackField *field, WorkSpan span,
                           Error *error)
{
    return transform_field(solver, cosine_forward, field, span, error);
}

bool stack_solver_to_cells(StackSolver *solver, const StackField *field, WorkSpan span,
                           Error *error)
{
    return transform_field(solver, cosine_inverse, field, span, error);
}

/* One of the search's vectors as a field, which borrows it. */
static StackField as_field(const StackSolver *solver, double *vector)
{
    StackField field = {0};
    for (size_t i = 0; i < solver->inclusions.layer_count; i++) {
        field.layers[solver->inclusions.first_layer + i] = vector + i * stack_cells(solver->stack);
    }
    return field;
}

/* Makes `sum` the modes of `sources`, in the search's `rise`, and of `heat` unless that is NULL. */
static bool join_sources(StackSolver *solver, const double *sources, const StackField *heat,
                         StackField *sum, WorkSpan span, Error *error)
{
    memcpy(solver->search.rise, sources, solver->search.length * sizeof *sources);
    *sum = as_field(solver, solver->search.rise);
    if (!stack_solver_to_modes(solver, sum, span, error)) {
        return false;
    }
    for (size_t layer = 0; heat && layer < stack_depth(solver->stack); layer++) {
        if (sum->layers[layer] && heat->layers[layer]) {
            vector_mix(sum->layers[layer], 1, 1, heat->layers[layer], stack_cells(solver->stack));
        } else if (heat->layers[layer]) {
            sum->layers[layer] = heat->layers[layer];
        }
    }
    if (heat) {
        memcpy(sum->overhangs, heat->overhangs, sizeof sum->overhangs);
    }
    return true;
}

/* Leaves in the search's `rise` the ladder's answer to those two. */
static bool ask_ladder(StackSolver *solver, const double *sources, const StackField *heat,
                       WorkSpan span, Error *error)
{
    StackField sum, rise = as_field(solver, solver->search.rise);
    double heat_out;
    return join_sources(solver, sources, heat, &sum, work_part(span, 0, 0.3), error) &&
           mode_solver_solve(&solver->modes, &sum, &rise, &heat_out, work_part(span, 0.3, 0.7),
                             error) &&
           stack_solver_to_cells(solver, &rise, work_part(span, 0.7, 1), error);
}

/* Adds to `heat` the W that the inclusions take from each cell at this rise. */
static void load_inclusions(const StackSolver *solver, const double *rise, double *heat)
{
    links_conduct(&solver->inclusions.links, rise, heat);
    for (size_t i = 0; solver->modes.rate > 0 && i < solver->search.length; i++) {
        heat[i] += solver->modes.rate * solver->inclusions.capacities[i] * rise[i];
    }
}

/* What the error is measured against, in W K: about the power times the rise that it causes. */
static double energy_scale(const StackSolver *solver)
{
    const Ladder *ladder = &solver->modes.ladder;
    const SourceSearch *search = &solver->search;
    double weakest = INFINITY;
    for (size_t layer = 0; layer < ladder->depth; layer++) {
        weakest = smaller(weakest, ladder->rungs[layer].down);
    }
    const double stiffness =
        weakest + solver->modes.rate * ladder->rungs[solver->inclusions.first_layer].capacity;
    return stiffness * vector_dot(search->rise, search->rise, search->length) /
           (double)solver->inclusions.layer_count;
}

/* On entry the search's residual holds any W that enter the inclusions' cells beside `heat`. */
static bool find_sources(StackSolver *solver, const StackField *heat, WorkSpan span, Error *error)
{
    const SourceSearch *search = &solver->search;
    const size_t length = search->length, bytes = length * sizeof(double);
    if (!ask_ladder(solver, search->sources, heat, work_open_part(span, 0, USUAL_ITERATIONS),
                    error)) {
        return false;
    }
    const double goal = square(TOLERANCE) * energy_scale(solver);
    memcpy(search->response, search->sources, bytes);
    load_inclusions(solver, search->rise, search->response);
    vector_mix(search->residual, 1, -1, search->response, length);
    memset(search->direction, 0, bytes);
    memset(search->cause, 0, bytes);
    double last_square = INFINITY;
    for (size_t i = 1; i <= MAX_ITERATIONS && isfinite(goal); i++) {
        if (!ask_ladder(solver, search->residual, NULL, work_open_part(span, i, USUAL_ITERATIONS),
                        error)) {
            return false;
        }
        const double residual_square = vector_dot(search->residual, search->rise, length);
        if (residual_square <= goal) {
            return true;
        }
        vector_mix(search->direction, residual_square / last_square, 1, search->rise, length);
        vector_mix(search->cause, residual_square / last_square, 1, search->residual, length);
        memcpy(search->response, search->cause, bytes);
        load_inclusions(solver, search->direction, search->response);
        const double step =
            residual_square / vector_dot(search->direction, search->response, length);
        vector_mix(search->sources, 1, step, search->cause, length);
        vector_mix(search->residual, 1, -step, search->response, length);
        last_square = residual_square;
    }
    return fail(error, ERROR_UNSOLVED,
                "the heat flow does not converge: check the units of the blocks' own materials");
}

/* In place, from the modes of the heat to those of the rise. */
static bool solve_modes(StackSolver *solver, StackField *field, double *heat_out, WorkSpan span,
                        Error *error)
{
    if (solver->search.length == 0) {
        return mode_solver_solve(&solver->modes, field, field, heat_out, span, error);
    }
    StackField sum;
    return find_sources(solver, field, work_part(span, 0, 0.9), error) &&
           join_sources(solver, solver->search.sources, field, &sum, work_part(span, 0.9, 0.95),
                        error) &&
           mode_solver_solve(&solver->modes, &sum, field, heat_out, work_part(span, 0.95, 1),
                             error);
}

bool stack_solver_solve(StackSolver *solver, StackField *cells, double *heat_out, WorkSpan span,
                        Error *error)
{
    const DieStack *stack = solver->stack;
    memset(cells->overhangs, 0, sizeof cells->overhangs);
    memset(solver->search.sources, 0, solver->search.length * sizeof(double));
    memset(solver->search.residual, 0, solver->search.length * sizeof(double));
    if (!stack_solver_to_modes(solver, cells, work_part(span, 0, 0.2), error)) {
        return false;
    }
    double heat_in = 0;
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        heat_in += cells->layers[layer] ? *cells->layers[layer] : 0;
    }
    heat_in *= sqrt((double)stack_cells(stack));
    if (!solve_modes(solver, cells, heat_out, work_part(span, 0.2, 0.8), error)) {
        return false;
    }
    /* An iteration's own residual can fall while rounding takes the true one elsewhere. */
    return (fabs(*heat_out - heat_in) <= MAX_IMBALANCE * heat_in + 1 / MAX_MAGNITUDE ||
            fail_to_converge(error)) &&
           stack_solver_to_cells(solver, cells, work_part(span, 0.8, 1), error);
}

/* Leaves in the search's `rise` the cells of those layers of a field that the inclusions touch. */
static bool find_included_cells(StackSolver *solver, const StackField *modes, WorkSpan span,
                                Error *error)
{
    StackField included = as_field(solver, solver->search.rise);
    field_copy(&included, modes, solver->stack);
    return stack_solver_to_cells(solver, &included, span, error);
}

bool stack_solver_step(StackSolver *solver, const StackField *power, StackField *rise,
                       double *heat_out, WorkSpan span, Error *error)
{
    const double rate = solver->modes.rate;
    const SourceSearch *search = &solver->search;
    if (!find_included_cells(solver, rise, work_part(span, 0, 0.05), error)) {
        return false;
    }
    for (size_t i = 0; i < search->length; i++) {
        search->residual[i] = rate * solver->inclusions.capacities[i] * search->rise[i];
    }
    for (size_t layer = 0; layer < stack_depth(solver->stack); layer++) {
        const double *watts = power->layers[layer];
        vector_mix(rise->layers[layer], rate * solver->modes.ladder.rungs[layer].capacity,
                   watts != NULL, watts ? watts : rise->layers[layer], stack_cells(solver->stack));
    }
    for (size_t side = 0; side < DIE_SIDES; side++) {
        const Overhang *overhang = edge_flows_overhang(solver->modes.edges, side);
        for (size_t node = 0; node < OVERHANG_NODES; node++) {
            rise->overhangs[side][node] *= rate * overhang->capacities[node];
        }
    }
    return solve_modes(solver, rise, heat_out, work_part(span, 0.05, 1), error);
}

bool stack_solver_heat_held(StackSolver *solver, const StackField *rise, double *joules,
                            WorkSpan span, Error *error)
{
    if (!find_included_cells(solver, rise, span, error)) {
        return false;
    }
    *joules = vector_dot(solver->inclusions.capacities, solver->search.rise, solver->search.length);
    for (size_t layer = 0; layer < stack_depth(solver->stack); layer++) {
        *joules += solver->modes.ladder.rungs[layer].capacity * *rise->layers[layer] *
                   sqrt((double)stack_cells(solver->stack));
    }
    for (size_t side = 0; side < DIE_SIDES; side++) {
        *joules += vector_dot(edge_flows_overhang(solver->modes.edges, side)->capacities,
                              rise->overhangs[side], OVERHANG_NODES);
    }
    return true;
}
