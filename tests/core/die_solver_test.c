/* The cosine transform against its definition, and the solver against the network it stands for. */
#include "support.h"

#include <string.h>

#include "base/cosine.h"
#include "base/memory.h"
#include "thermal/die_solver.h"

static double basis(size_t mode, size_t i, size_t count)
{
    return sqrt((mode ? 2.0 : 1.0) / (double)count) *
           cos(M_PI * (double)mode * ((double)i + 0.5) / (double)count);
}

static double mode_by_definition(const double *matrix, size_t rows, size_t columns, size_t mode)
{
    double sum = 0;
    for (size_t i = 0; i < rows * columns; i++) {
        sum += matrix[i] * basis(mode / columns, i / columns, rows) *
               basis(mode % columns, i % columns, columns);
    }
    return sum;
}

START_TEST(cosine_matches_its_definition)
{
    static const size_t shapes[][2] = {{1, 1},  {1, 7},  {2, 3},  {16, 8},  {33, 5},
                                       {6, 70}, {37, 9}, {61, 2}, {3, 131}, {262, 1}};
    Random random = {1};
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        const size_t rows = shapes[s][0], columns = shapes[s][1];
        double original[512], matrix[512];
        for (size_t i = 0; i < rows * columns; i++) {
            matrix[i] = original[i] = random_between(&random, -1, 1);
        }
        Error error;
        CosinePlan *plan = cosine_plan(rows, columns, &error);
        assert_ok(plan, error);
        assert_ok(cosine_forward(plan, matrix, (WorkSpan){0}, &error), error);
        for (size_t i = 0; i < rows * columns; i++) {
            ck_assert_double_eq_tol(matrix[i], mode_by_definition(original, rows, columns, i),
                                    1e-12);
        }
        assert_ok(cosine_inverse(plan, matrix, (WorkSpan){0}, &error), error);
        for (size_t i = 0; i < rows * columns; i++) {
            ck_assert_double_eq_tol(matrix[i], original[i], 1e-12);
        }
        cosine_plan_free(plan);
    }
}

enum { MOST_SIDE = 6, MOST_NODES = 4 * MOST_SIDE * MOST_SIDE + 8, AIR = -1 };

typedef struct {
    int count;
    double conductance[MOST_NODES][MOST_NODES], rise[MOST_NODES];
} Network;

static void join(Network *network, int a, int b, double resistance)
{
    network->conductance[a][a] += 1 / resistance;
    if (b != AIR) {
        network->conductance[b][b] += 1 / resistance;
        network->conductance[a][b] -= 1 / resistance;
        network->conductance[b][a] -= 1 / resistance;
    }
}

/* Gauss-Jordan, from watts in `rise`. */
static void eliminate(Network *network)
{
    for (int pivot = 0; pivot < network->count; pivot++) {
        for (int row = 0; row < network->count; row++) {
            const double *own = network->conductance[pivot];
            const double factor = row == pivot ? 0 : network->conductance[row][pivot] / own[pivot];
            for (int column = pivot; column < network->count; column++) {
                network->conductance[row][column] -= factor * own[column];
            }
            network->rise[row] -= factor * network->rise[pivot];
        }
    }
    for (int i = 0; i < network->count; i++) {
        network->rise[i] /= network->conductance[i][i];
    }
}

static void join_cells(Network *network, const Package *package, Box die, GridShape grid)
{
    const PackageSlab slabs[] = {package->chip, package->interface, package->spreader,
                                 package->sink};
    const int cells = grid.rows * grid.columns;
    const double w = die.x1 / grid.columns, h = die.y1 / grid.rows;
    for (int node = 0; node < 4 * cells; node++) {
        const double k = slabs[node / cells].conductivity * 1e-6, t = slabs[node / cells].thickness;
        const bool is_sink = node >= 3 * cells;
        if (node % grid.columns > 0) {
            join(network, node, node - 1, w / (k * h * t));
        }
        if (node % cells >= grid.columns) {
            join(network, node, node - grid.columns, h / (k * w * t));
        }
        join(network, node, is_sink ? AIR : node + cells,
             (t / k + (is_sink ? package->r_convec * square(package->sink_side) : 0)) / (w * h));
    }
}

/* Sides 0 to 3 are south, north, west and east. */
static void join_side(Network *network, const Package *package, Box die, GridShape grid, int side)
{
    const bool flat = side < 2;
    const int cells = grid.rows * grid.columns, node = 4 * cells + 2 * side;
    const int count = flat ? grid.columns : grid.rows, steps = flat ? grid.rows : grid.columns;
    const double along = flat ? die.x1 : die.y1, across = flat ? die.y1 : die.x1;
    const double squares = (across / steps / 2) / (along / count);
    const Overhang overhang = package_overhang(package, along, across);
    for (int i = 0, edge = side % 2 * (steps - 1); i < count; i++) {
        const int cell = flat ? edge * grid.columns + i : i * grid.columns + edge;
        join(network, 2 * cells + cell, node,
             squares / slab_sheet_conductance(package->spreader) + count * overhang.spreader_in);
        join(network, 3 * cells + cell, node + 1,
             squares / slab_sheet_conductance(package->sink) + count * overhang.sink_in);
    }
    join(network, node, node + 1, overhang.between);
    join(network, node + 1, AIR, overhang.to_air);
}

static PackageSlab random_slab(Random *random)
{
    return (PackageSlab){exp(random_between(random, 2, 9)), exp(random_between(random, 0, 6))};
}

START_TEST(solver_matches_elimination)
{
    Random random = {2};
    static Network network;
    for (int trial = 0; trial < 40; trial++) {
        Package package = {.spreader_side = 30000, .sink_side = 50000, .r_convec = trial % 4};
        PackageSlab *slabs[] = {&package.chip, &package.interface, &package.spreader,
                                &package.sink};
        for (size_t i = 0; i < COUNT_OF(slabs); i++) {
            *slabs[i] = random_slab(&random);
        }
        Box die = {0};
        die.x1 = exp(random_between(&random, 6, 10.3));
        die.y1 = exp(random_between(&random, 6, 10.3));
        const GridShape grid = {1 + trial % MOST_SIDE, 1 + (int)random_below(&random, MOST_SIDE)};
        const int count = grid.rows * grid.columns;

        memset(&network, 0, sizeof network);
        network.count = 4 * count + 8;
        join_cells(&network, &package, die, grid);
        for (int side = 0; side < 4; side++) {
            join_side(&network, &package, die, grid, side);
        }
        double cells[MOST_SIDE * MOST_SIDE], heat_in = 0, heat_out;
        for (int i = 0; i < count; i++) {
            heat_in += network.rise[i] = cells[i] = random_between(&random, 0, 1);
        }
        eliminate(&network);

        Error error;
        DieSolver *solver = die_solver_create(&package, die, grid, (WorkSpan){0}, &error);
        assert_ok(solver && die_solver_solve(solver, cells, &heat_out, (WorkSpan){0}, &error),
                  error);
        for (int i = 0; i < count; i++) {
            ck_assert_double_eq_tol(cells[i] / network.rise[i], 1, 1e-8);
        }
        ck_assert_double_eq_tol(heat_out / heat_in, 1, 1e-9);
        die_solver_free(solver);
    }
}

SUITE(die_solver, cosine_matches_its_definition, solver_matches_elimination)
