/* A row of modes is eliminated at a time, layer by layer. Its pivots are found anew for each sweep,
 * which is as quick as reading them and takes no memory. */
#include "thermal/mode_solver.h"

#include <string.h>

#include "base/cosine.h"
#include "base/memory.h"
#include "base/vector.h"

static double *layer_row(const ModeSolver *solver, double *rows, size_t layer)
{
    return rows + layer * solver->columns;
}

/* In a mode, spreading acts as a leak to the air, of the curvature times the sheet conductance.
 * `above` carries the W/K to the air by way of the layers before; no step subtracts. */
WIDEST_VECTORS static void find_pivots(const ModeSolver *solver, size_t row)
{
    const double along_y = cosine_eigenvalue(row, solver->rows) / solver->ladder.aspect;
    const double *along_x = solver->along_x;
    double *above = solver->sum;
    memset(above, 0, solver->columns * sizeof *above);
    for (size_t layer = 0; layer < solver->ladder.depth; layer++) {
        const Rung rung = solver->ladder.rungs[layer];
        const double leak = rung.sheet * along_y + rung.capacity * solver->rate;
        double *pivots = layer_row(solver, solver->pivots, layer);
#pragma omp simd
        for (size_t n = 0; n < solver->columns; n++) {
            const double own = above[n] + leak + rung.sheet * along_x[n];
            pivots[n] = 1 / (own + rung.down);
            above[n] = own * rung.down * pivots[n];
        }
    }
}

/* Carries a row's heat toward the air, less what `drain` takes from the last two layers. */
WIDEST_VECTORS static void sweep_down(const ModeSolver *solver, const StackField *heat, size_t row,
                                      const PackageRow *drain)
{
    const size_t columns = solver->columns, depth = solver->ladder.depth;
    for (size_t layer = 0; layer < depth; layer++) {
        double *sum = layer_row(solver, solver->sum, layer);
        const double *pivots = layer_row(solver, solver->pivots, layer);
        if (heat->layers[layer]) {
            memcpy(sum, heat->layers[layer] + row * columns, columns * sizeof *sum);
        } else {
            memset(sum, 0, columns * sizeof *sum);
        }
        if (drain && layer + PACKAGE_LAYERS >= depth) {
            vector_mix(sum, 1, -1, layer + 1 == depth ? drain->sink : drain->spreader, columns);
        }
        const double down = layer > 0 ? solver->ladder.rungs[layer - 1].down : 0;
        const double *before = layer > 0 ? sum - columns : pivots;
#pragma omp simd
        for (size_t n = 0; n < columns; n++) {
            sum[n] = pivots[n] * (sum[n] + down * before[n]);
        }
    }
}

/* Makes the sums of the layers from `first` on into their rises. */
WIDEST_VECTORS static void sweep_up(const ModeSolver *solver, size_t first)
{
    for (size_t layer = solver->ladder.depth - 1; layer-- > first;) {
        double *sum = layer_row(solver, solver->sum, layer);
        const double *pivots = layer_row(solver, solver->pivots, layer);
        const double *after = sum + solver->columns, down = solver->ladder.rungs[layer].down;
#pragma omp simd
        for (size_t n = 0; n < solver->columns; n++) {
            sum[n] += pivots[n] * down * after[n];
        }
    }
}

static void find_couplings(const ModeSolver *solver, size_t row)
{
    const size_t spreader = solver->ladder.depth - PACKAGE_LAYERS;
    const double *pivots = layer_row(solver, solver->pivots, spreader);
    const CouplingRow couplings = edge_flows_couplings(solver->edges, row);
    find_pivots(solver, row);
    for (size_t n = 0; n < solver->columns; n++) {
        const double transfer = solver->ladder.rungs[spreader].down * pivots[n];
        couplings.sink[n] = pivots[solver->columns + n];
        couplings.mutual[n] = transfer * couplings.sink[n];
        couplings.spreader[n] = pivots[n] + transfer * couplings.mutual[n];
    }
    edge_flows_take_couplings(solver->edges, row);
}

bool mode_solver_start(ModeSolver *solver, const DieStack *stack, WorkSpan span, Error *error)
{
    const size_t rows = solver->rows = (size_t)stack->grid.rows;
    const size_t columns = solver->columns = (size_t)stack->grid.columns;
    solver->edges = edge_flows_create(stack, solver->rate, error);
    if (!solver->edges || !ALLOCATE(solver->along_x, columns, error) ||
        !ALLOCATE(solver->pivots, solver->ladder.depth * columns, error) ||
        !ALLOCATE(solver->sum, solver->ladder.depth * columns, error)) {
        return false;
    }
    for (size_t n = 0; n < columns; n++) {
        solver->along_x[n] = cosine_eigenvalue(n, columns) * solver->ladder.aspect;
    }
    for (size_t row = 0; row < rows; row++) {
        if (!work_step(span, row, rows, ROWS_A_REPORT, error)) {
            return false;
        }
        find_couplings(solver, row);
    }
    return true;
}

void mode_solver_free(ModeSolver *solver)
{
    edge_flows_free(solver->edges);
    free(solver->along_x);
    free(solver->pivots);
    free(solver->sum);
}

/* Shows the edge flows how warm the package would be with its edges insulated. */
static bool warm_package(ModeSolver *solver, const StackField *heat, WorkSpan span, Error *error)
{
    const size_t spreader = solver->ladder.depth - PACKAGE_LAYERS;
    const PackageRow rise = {layer_row(solver, solver->sum, spreader),
                             layer_row(solver, solver->sum, spreader + 1)};
    edge_flows_start(solver->edges);
    for (size_t row = 0; row < solver->rows; row++) {
        if (!work_step(span, row, solver->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        find_pivots(solver, row);
        sweep_down(solver, heat, row, NULL);
        sweep_up(solver, spreader);
        edge_flows_note(solver->edges, row, rise);
    }
    return true;
}

/* From the sink under the die, whose mode 0 is `flat`, and from the overhangs. */
static double heat_to_air(const ModeSolver *solver, double flat, const StackField *rise)
{
    double watts = flat * sqrt((double)(solver->rows * solver->columns)) *
                   solver->ladder.rungs[solver->ladder.depth - 1].down;
    for (size_t side = 0; side < DIE_SIDES; side++) {
        const Overhang *overhang = edge_flows_overhang(solver->edges, side);
        watts += rise->overhangs[side][OVERHANG_SINK] / overhang->sink_to_air +
                 rise->overhangs[side][OVERHANG_RING] / overhang->ring_to_air;
    }
    return watts;
}

bool mode_solver_solve(ModeSolver *solver, const StackField *heat, StackField *rise,
                       double *heat_out, WorkSpan span, Error *error)
{
    const size_t columns = solver->columns, depth = solver->ladder.depth;
    const WorkSpan last = work_part(span, 0.85, 1);
    if (!warm_package(solver, heat, work_part(span, 0, 0.15), error) ||
        !edge_flows_find(solver->edges, heat, rise, work_part(span, 0.15, 0.85), error)) {
        return false;
    }
    for (size_t row = 0; row < solver->rows; row++) {
        if (!work_step(last, row, solver->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        const PackageRow drain = edge_flows_drain(solver->edges, row);
        find_pivots(solver, row);
        sweep_down(solver, heat, row, &drain);
        sweep_up(solver, 0);
        for (size_t layer = 0; layer < depth; layer++) {
            if (rise->layers[layer]) {
                memcpy(rise->layers[layer] + row * columns, layer_row(solver, solver->sum, layer),
                       columns * sizeof(double));
            }
        }
        if (row == 0) {
            *heat_out = heat_to_air(solver, *layer_row(solver, solver->sum, depth - 1), rise);
        }
    }
    return true;
}
