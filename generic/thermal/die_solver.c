/* Four uniform layers of cells: chip, interface, spreader and sink. Were their sides insulated,
 * each cosine mode would be a ladder of four nodes by itself. What couples the modes is the heat
 * that leaves the edges of the spreader and the sink for the overhangs. Those flows, a few for each
 * row and column, are found by conjugate gradients without leaving the modes; so a solve takes just
 * one transform there and one back. */
#include "thermal/die_solver.h"

#include <string.h>

#include "base/cosine.h"
#include "base/limits.h"
#include "base/memory.h"

#define TOLERANCE 1e-12    /* of the edge flows, relative */
#define MAX_IMBALANCE 1e-4 /* of the heat out against the heat in, relative */
enum { MAX_ITERATIONS = 500, USUAL_ITERATIONS = 12 };

/* A flow or a temperature, in the two layers that overhang the die. */
typedef struct {
    double spreader, sink;
} Pair;

/* A symmetric matrix on a Pair. */
typedef struct {
    double spreader, mutual, sink;
} Coupling;

typedef struct {
    double chip;      /* K/W, at the chip for heat put in there */
    double transfer;  /* of that heat to the spreader; and of its temperature back to the chip */
    Coupling package; /* K/W */
} Mode;

/* The two edges at which an axis ends. Their unknowns are modes along the edge: first of the two
 * edges' sum, which meets the axis's even modes, then of their difference, which meets the odd. */
typedef struct {
    size_t count;    /* cells along an edge */
    size_t first;    /* place of the unknowns among all */
    double *weights; /* of each of the axis's modes at these edges */
    Pair lead;       /* K/W from one edge cell to the overhang's nodes */
    Overhang overhang;
} Edges;

struct DieSolver {
    size_t rows, columns, unknowns;
    double cell_to_air; /* K/W */
    Edges x, y;         /* west and east; south and north */
    Mode *modes;
    CosinePlan *plan;
    Coupling *diagonal; /* of the system for the edge flows: its preconditioner */
    Pair *flows, *residual, *direction, *response;
};

static Pair pair_add(Pair a, double factor, Pair b)
{
    return (Pair){a.spreader + factor * b.spreader, a.sink + factor * b.sink};
}

static Pair pair_scale(double factor, Pair a)
{
    return (Pair){factor * a.spreader, factor * a.sink};
}

static double pair_dot(Pair a, Pair b)
{
    return a.spreader * b.spreader + a.sink * b.sink;
}

static Pair couple(Coupling c, Pair a)
{
    return (Pair){c.spreader * a.spreader + c.mutual * a.sink,
                  c.mutual * a.spreader + c.sink * a.sink};
}

static Pair uncouple(Coupling c, Pair a)
{
    return pair_scale(1 / (c.spreader * c.sink - square(c.mutual)),
                      couple((Coupling){c.sink, -c.mutual, c.spreader}, a));
}

static Coupling coupling_add(Coupling a, double factor, Coupling b)
{
    return (Coupling){a.spreader + factor * b.spreader, a.mutual + factor * b.mutual,
                      a.sink + factor * b.sink};
}

enum { CHIP, INTERFACE, SPREADER, SINK, LAYERS };

/* W/K: along a square of each layer, and from one cell to the next layer or the air. */
typedef struct {
    double sheet[LAYERS], down[LAYERS];
} Ladder;

static double series(double a, double b)
{
    return a * b / (a + b);
}

/* In a mode, spreading acts as a leak to the air, of `curvature` times the sheet conductance. */
static Mode ladder_mode(const Ladder *ladder, double curvature)
{
    const double *down = ladder->down;
    double leak[LAYERS], above[LAYERS], below[LAYERS]; /* the last two include the node's leak */
    for (int i = CHIP; i <= SINK; i++) {
        leak[i] = ladder->sheet[i] * curvature;
        above[i] = leak[i] + (i > CHIP ? series(down[i - 1], above[i - 1]) : 0);
    }
    for (int i = SINK; i >= CHIP; i--) {
        below[i] = leak[i] + (i < SINK ? series(down[i], below[i + 1]) : down[SINK]);
    }
    const double spreader = 1 / (above[SPREADER] + series(down[SPREADER], below[SINK]));
    return (Mode){
        .chip = 1 / below[CHIP],
        .transfer = down[CHIP] * down[INTERFACE] /
                    ((down[CHIP] + above[CHIP]) * (down[INTERFACE] + above[INTERFACE])),
        .package = {spreader, spreader * down[SPREADER] / (down[SPREADER] + below[SINK]),
                    1 / (above[SINK] + down[SINK])},
    };
}

static Ladder make_ladder(const Package *package, double cell_area)
{
    const PackageSlab slabs[] = {package->chip, package->interface, package->spreader,
                                 package->sink};
    Ladder ladder;
    for (int i = CHIP; i <= SINK; i++) {
        ladder.sheet[i] = slab_sheet_conductance(slabs[i]);
        ladder.down[i] = slab_conductance(slabs[i], cell_area);
    }
    ladder.down[SINK] = 1 / package_to_air(package, cell_area);
    return ladder;
}

/* `aspect` is a cell's height over its width. */
static bool find_modes(DieSolver *solver, const Ladder *ladder, double aspect, WorkSpan span,
                       Error *error)
{
    double *along_x;
    if (!ALLOCATE(solver->modes, solver->rows * solver->columns, error) ||
        !ALLOCATE(along_x, solver->columns, error)) {
        return false;
    }
    for (size_t n = 0; n < solver->columns; n++) {
        along_x[n] = cosine_eigenvalue(n, solver->columns) * aspect;
    }
    size_t m = 0;
    for (; m < solver->rows && work_step(span, m, solver->rows, ROWS_A_REPORT, error); m++) {
        const double along_y = cosine_eigenvalue(m, solver->rows) / aspect;
        for (size_t n = 0; n < solver->columns; n++) {
            solver->modes[m * solver->columns + n] = ladder_mode(ladder, along_x[n] + along_y);
        }
    }
    free(along_x);
    return m == solver->rows;
}

/* For edges `along` um long, `across` um and `steps` cells apart. */
static bool join_edges(Edges *edges, const Package *package, double along, double across,
                       size_t steps, Error *error)
{
    const double count = (double)edges->count, half_cell = across / (double)steps / 2 / along;
    edges->overhang = package_overhang(package, along, across);
    edges->lead = pair_scale(
        count,
        (Pair){half_cell / slab_sheet_conductance(package->spreader) + edges->overhang.spreader_in,
               half_cell / slab_sheet_conductance(package->sink) + edges->overhang.sink_in});
    if (!ALLOCATE(edges->weights, steps, error)) {
        return false;
    }
    for (size_t mode = 0; mode < steps; mode++) {
        edges->weights[mode] = M_SQRT2 * cosine_first_value(mode, steps);
    }
    return true;
}

/* The unknown for mode `along` of the edges that meets mode `across` of their axis. */
static size_t unknown(const Edges *edges, size_t along, size_t across)
{
    return edges->first + across % 2 * edges->count + along;
}

/* K/W from the edge cells to the air. Only a flow that is even along the edge warms the nodes. */
static Coupling outside_resistance(const DieSolver *solver, size_t index)
{
    const Edges *edges = index < solver->y.first ? &solver->x : &solver->y;
    const Overhang o = edges->overhang;
    const Coupling lead = {edges->lead.spreader, 0, edges->lead.sink};
    return (index - edges->first) % edges->count > 0
               ? lead
               : coupling_add(lead, (double)edges->count,
                              (Coupling){o.between + o.to_air, o.to_air, o.to_air});
}

static bool find_diagonal(DieSolver *solver, WorkSpan span, Error *error)
{
    for (size_t i = 0; i < solver->unknowns; i++) {
        solver->diagonal[i] = outside_resistance(solver, i);
    }
    for (size_t m = 0; m < solver->rows; m++) {
        if (!work_step(span, m, solver->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        for (size_t n = 0; n < solver->columns; n++) {
            const Coupling package = solver->modes[m * solver->columns + n].package;
            Coupling *x = &solver->diagonal[unknown(&solver->x, m, n)];
            Coupling *y = &solver->diagonal[unknown(&solver->y, n, m)];
            *x = coupling_add(*x, square(solver->x.weights[n]), package);
            *y = coupling_add(*y, square(solver->y.weights[m]), package);
        }
    }
    return true;
}

static bool set_up(DieSolver *solver, const Package *package, double width, double height,
                   WorkSpan span, Error *error)
{
    const size_t rows = solver->rows, columns = solver->columns, unknowns = 2 * (rows + columns);
    const double cell_width = width / (double)columns, cell_height = height / (double)rows;
    const Ladder ladder = make_ladder(package, cell_width * cell_height);
    const double aspect =
        package->lateral == LATERAL_HOTSPOT7 ? cell_width / cell_height : cell_height / cell_width;
    solver->unknowns = unknowns;
    solver->cell_to_air = 1 / ladder.down[SINK];
    solver->x = (Edges){.count = rows};
    solver->y = (Edges){.count = columns, .first = 2 * rows};
    solver->plan = cosine_plan(rows, columns, error);
    if (!solver->plan || !find_modes(solver, &ladder, aspect, work_part(span, 0, 0.9), error) ||
        !join_edges(&solver->x, package, height, width, columns, error) ||
        !join_edges(&solver->y, package, width, height, rows, error) ||
        !ALLOCATE(solver->diagonal, unknowns, error) || !ALLOCATE(solver->flows, unknowns, error) ||
        !ALLOCATE(solver->residual, unknowns, error) ||
        !ALLOCATE(solver->direction, unknowns, error) ||
        !ALLOCATE(solver->response, unknowns, error)) {
        return false;
    }
    return find_diagonal(solver, work_part(span, 0.9, 1), error);
}

DieSolver *die_solver_create(const Package *package, Box die, GridShape shape, WorkSpan span,
                             Error *error)
{
    if (shape.rows > MAX_SOLVER_SIDE || shape.columns > MAX_SOLVER_SIDE) {
        error_set(error, ERROR_LIMIT, "-grid {%d %d} is beyond the limit of %d cells a side",
                  shape.rows, shape.columns, MAX_SOLVER_SIDE);
        return NULL;
    }
    DieSolver *solver;
    if (!package_check(package, die, error) || !ALLOCATE(solver, 1, error)) {
        return NULL;
    }
    *solver = (DieSolver){.rows = (size_t)shape.rows, .columns = (size_t)shape.columns};
    if (!set_up(solver, package, die.x1 - die.x0, die.y1 - die.y0, span, error)) {
        die_solver_free(solver);
        return NULL;
    }
    return solver;
}

void die_solver_free(DieSolver *solver)
{
    if (solver) {
        cosine_plan_free(solver->plan);
        free(solver->x.weights);
        free(solver->y.weights);
        free(solver->modes);
        free(solver->diagonal);
        free(solver->flows);
        free(solver->residual);
        free(solver->direction);
        free(solver->response);
        free(solver);
    }
}

/* What the edge flows amount to in one mode. */
static inline Pair edge_heat(const DieSolver *solver, const Pair *flows, size_t m, size_t n)
{
    return pair_add(pair_scale(solver->x.weights[n], flows[unknown(&solver->x, m, n)]),
                    solver->y.weights[m], flows[unknown(&solver->y, n, m)]);
}

/* The edges' temperatures when `flows` enter at them, and the modes of `power`, if any, at the
 * chip. */
static bool warm_edges(const DieSolver *solver, const Pair *restrict flows, const double *power,
                       Pair *restrict rises, WorkSpan span, Error *error)
{
    memset(rises, 0, solver->unknowns * sizeof *rises);
    for (size_t m = 0, i = 0; m < solver->rows; m++) {
        if (!work_step(span, m, solver->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        for (size_t n = 0; n < solver->columns; n++, i++) {
            Pair heat = edge_heat(solver, flows, m, n);
            heat.spreader += power ? solver->modes[i].transfer * power[i] : 0;
            const Pair rise = couple(solver->modes[i].package, heat);
            Pair *x = &rises[unknown(&solver->x, m, n)], *y = &rises[unknown(&solver->y, n, m)];
            *x = pair_add(*x, solver->x.weights[n], rise);
            *y = pair_add(*y, solver->y.weights[m], rise);
        }
    }
    return true;
}

/* Sets the next direction of search, and returns the preconditioned square of the residual. */
static double turn_direction(DieSolver *solver, double last_square)
{
    double residual_square = 0;
    for (size_t i = 0; i < solver->unknowns; i++) {
        solver->response[i] = uncouple(solver->diagonal[i], solver->residual[i]);
        residual_square += pair_dot(solver->response[i], solver->residual[i]);
    }
    for (size_t i = 0; i < solver->unknowns; i++) {
        solver->direction[i] =
            pair_add(solver->response[i], residual_square / last_square, solver->direction[i]);
    }
    return residual_square;
}

static bool step_along_direction(DieSolver *solver, double residual_square, WorkSpan span,
                                 Error *error)
{
    if (!warm_edges(solver, solver->direction, NULL, solver->response, span, error)) {
        return false;
    }
    double energy = 0;
    for (size_t i = 0; i < solver->unknowns; i++) {
        const Pair outside = couple(outside_resistance(solver, i), solver->direction[i]);
        solver->response[i] = pair_add(solver->response[i], 1, outside);
        energy += pair_dot(solver->response[i], solver->direction[i]);
    }
    const double step = residual_square / energy;
    for (size_t i = 0; i < solver->unknowns; i++) {
        solver->flows[i] = pair_add(solver->flows[i], step, solver->direction[i]);
        solver->residual[i] = pair_add(solver->residual[i], -step, solver->response[i]);
    }
    return true;
}

static bool fail_to_converge(Error *error)
{
    return fail(error, ERROR_UNSOLVED,
                "the heat flow does not converge: check the units of the package's settings");
}

/* The flows out that leave each edge just as warm as it must be to drive them to the air. */
static bool find_flows(DieSolver *solver, const double *power, WorkSpan span, Error *error)
{
    memset(solver->flows, 0, solver->unknowns * sizeof *solver->flows);
    if (!warm_edges(solver, solver->flows, power, solver->residual,
                    work_open_part(span, 0, USUAL_ITERATIONS), error)) {
        return false;
    }
    double residual_square = turn_direction(solver, INFINITY);
    const double goal = square(TOLERANCE) * residual_square;
    for (size_t i = 1; i <= MAX_ITERATIONS && residual_square > goal; i++) {
        if (!step_along_direction(solver, residual_square,
                                  work_open_part(span, i, USUAL_ITERATIONS), error)) {
            return false;
        }
        residual_square = turn_direction(solver, residual_square);
    }
    return (residual_square <= goal && isfinite(goal)) || fail_to_converge(error);
}

/* Through the sink under the die, and through the four overhangs. */
static double heat_to_air(const DieSolver *solver, const double *power)
{
    const Mode mean = solver->modes[0];
    const Pair heat =
        pair_add((Pair){mean.transfer * power[0], 0}, -1, edge_heat(solver, solver->flows, 0, 0));
    double watts = couple(mean.package, heat).sink *
                   sqrt((double)(solver->rows * solver->columns)) / solver->cell_to_air;
    for (int axis = 0; axis < 2; axis++) {
        const Edges *edges = axis ? &solver->y : &solver->x;
        const Pair flow = solver->flows[edges->first];
        watts += (flow.spreader + flow.sink) * sqrt(2 * (double)edges->count);
    }
    return watts;
}

/* Turns the modes of the power into those of the chip's rise, once the edge flows are known. */
static bool warm_chip(const DieSolver *solver, double *cells, WorkSpan span, Error *error)
{
    for (size_t m = 0, i = 0; m < solver->rows; m++) {
        if (!work_step(span, m, solver->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        for (size_t n = 0; n < solver->columns; n++, i++) {
            const Mode *mode = &solver->modes[i];
            const Pair drop = couple(mode->package, edge_heat(solver, solver->flows, m, n));
            cells[i] = mode->chip * cells[i] - mode->transfer * drop.spreader;
        }
    }
    return true;
}

bool die_solver_solve(DieSolver *solver, double *cells, double *heat_out, WorkSpan span,
                      Error *error)
{
    double heat_in = 0;
    for (size_t i = 0; i < solver->rows * solver->columns; i++) {
        heat_in += cells[i];
    }
    if (!cosine_forward(solver->plan, cells, work_part(span, 0, 0.15), error) ||
        !find_flows(solver, cells, work_part(span, 0.15, 0.8), error)) {
        return false;
    }
    /* The iteration's own residual can fall while rounding takes the true one elsewhere. */
    *heat_out = heat_to_air(solver, cells);
    if (!(fabs(*heat_out - heat_in) <= MAX_IMBALANCE * heat_in + 1 / MAX_MAGNITUDE)) {
        return fail_to_converge(error);
    }
    return warm_chip(solver, cells, work_part(span, 0.8, 0.85), error) &&
           cosine_inverse(solver->plan, cells, work_part(span, 0.85, 1), error);
}
