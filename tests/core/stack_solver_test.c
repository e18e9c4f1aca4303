/* The cosine transform against its definition, and the solver against the network it stands for. */
#include "support.h"

#include <string.h>

#include "base/cosine.h"
#include "base/memory.h"
#include "thermal/heat_march.h"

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

enum { MOST_SIDE = 5, MOST_LAYERS = 4, AIR = -1 };
enum {
    MOST_NODES = (MOST_LAYERS + PACKAGE_LAYERS) * MOST_SIDE * MOST_SIDE + DIE_SIDES * OVERHANG_NODES
};

typedef struct {
    int count;
    double conductance[MOST_NODES][MOST_NODES], capacity[MOST_NODES], rise[MOST_NODES];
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

/* The blocks of these stacks are whole cells, in their order. */
static PackageSlab slab_of_node(const DieStack *stack, int node)
{
    const size_t layer = (size_t)node / stack_cells(stack);
    if (layer >= stack->count) {
        return layer == stack->count ? stack->package.spreader : stack->package.sink;
    }
    const PackageSlab slab = stack->layers[layer].slab;
    const Solid own = stack->layers[layer].floorplan.solids[(size_t)node % stack_cells(stack)];
    return (PackageSlab){slab.thickness, given_or(own.conductivity, slab.conductivity),
                         given_or(own.heat_capacity, slab.heat_capacity)};
}

/* K um^2/W through a node's cell. */
static double depth_resistance(const DieStack *stack, int node)
{
    const PackageSlab slab = slab_of_node(stack, node);
    const bool is_sink = (size_t)node / stack_cells(stack) > stack->count;
    return 1e6 * slab.thickness / slab.conductivity +
           (is_sink ? stack->package.r_convec * square(stack->package.sink_side) : 0);
}

static double half_square(const DieStack *stack, int node)
{
    const PackageSlab slab = slab_of_node(stack, node);
    return 0.5e6 / (slab.conductivity * slab.thickness);
}

static void join_cells(Network *network, const DieStack *stack)
{
    const Package *package = &stack->package;
    const int cells = (int)stack_cells(stack), columns = stack->grid.columns;
    const double w = stack->die.x1 / columns, h = stack->die.y1 / stack->grid.rows;
    for (int node = 0; node < (int)stack_depth(stack) * cells; node++) {
        const size_t layer = (size_t)(node / cells);
        const bool spreads =
            layer >= stack->count || stack->layers[layer].spreads || stack->detailed;
        const PackageSlab slab = slab_of_node(stack, node);
        const double own = depth_resistance(stack, node) / (w * h);
        if (spreads && node % columns > 0) {
            join(network, node, node - 1,
                 (half_square(stack, node) + half_square(stack, node - 1)) * w / h);
        }
        if (spreads && node % cells >= columns) {
            join(network, node, node - columns,
                 (half_square(stack, node) + half_square(stack, node - columns)) * h / w);
        }
        network->capacity[node] = 1e-18 * slab.heat_capacity * slab.thickness * w * h;
        if (layer > stack->count) {
            network->capacity[node] += package->c_convec * w * h / square(package->sink_side);
            join(network, node, AIR, own);
        } else {
            const double next = depth_resistance(stack, node + cells) / (w * h);
            join(network, node, node + cells,
                 stack->detailed ? (layer ? own / 2 : own) + next / 2 : own);
        }
    }
}

static void join_side(Network *network, const DieStack *stack, int side)
{
    const Package *package = &stack->package;
    const GridShape grid = stack->grid;
    const bool flat = side >= 2;
    const int cells = (int)stack_cells(stack), spreader = (int)stack->count * cells;
    const int node = spreader + 2 * cells + OVERHANG_NODES * side;
    const int count = flat ? grid.columns : grid.rows, steps = flat ? grid.rows : grid.columns;
    const double along = flat ? stack->die.x1 : stack->die.y1;
    const double across = flat ? stack->die.y1 : stack->die.x1;
    const double squares = (across / steps / 2) / (along / count);
    const Overhang overhang = package_overhang(package, along, across);
    for (int i = 0, edge = side % 2 * (steps - 1); i < count; i++) {
        const int cell = spreader + (flat ? edge * grid.columns + i : i * grid.columns + edge);
        join(network, cell, node,
             squares / slab_sheet_conductance(package->spreader) + count * overhang.spreader_in);
        join(network, cell + cells, node + 1,
             squares / slab_sheet_conductance(package->sink) + count * overhang.sink_in);
    }
    join(network, node, node + 1, overhang.between);
    join(network, node + 1, node + 2, overhang.outward);
    join(network, node + 1, AIR, overhang.sink_to_air);
    join(network, node + 2, AIR, overhang.ring_to_air);
    memcpy(network->capacity + node, overhang.capacities, sizeof overhang.capacities);
}

static void build_network(Network *network, const DieStack *stack)
{
    memset(network, 0, sizeof *network);
    network->count = (int)(stack_depth(stack) * stack_cells(stack)) + DIE_SIDES * OVERHANG_NODES;
    join_cells(network, stack);
    for (int side = 0; side < DIE_SIDES; side++) {
        join_side(network, stack, side);
    }
}

static PackageSlab random_slab(Random *random)
{
    PackageSlab slab = {exp(random_between(random, 2, 9))};
    slab.conductivity = exp(random_between(random, 0, 6));
    slab.heat_capacity = random_between(random, 1e6, 4e6);
    return slab;
}

/* With `mixed`, a third of the cells are of materials of their own. */
static void add_random_layer(DieStack *stack, Random *random, bool mixed)
{
    Error error;
    StackLayer *layer = stack_add_layer(stack, &error);
    assert_ok(layer, error);
    layer->slab = random_slab(random);
    layer->spreads = random_below(random, 4) > 0;
    layer->powered = stack->count % 2;
    const int columns = stack->grid.columns;
    const double w = stack->die.x1 / columns, h = stack->die.y1 / stack->grid.rows;
    for (int cell = 0; cell < (int)stack_cells(stack); cell++) {
        const PackageSlab own = random_slab(random);
        const int row = cell / columns, column = cell % columns;
        const Box box = {column * w, row * h, (column + 1) * w, (row + 1) * h};
        char name[16];
        format_text(name, sizeof name, "%d", cell);
        assert_ok(floorplan_add(&layer->floorplan, name, box,
                                mixed && random_below(random, 3) == 0
                                    ? (Solid){own.conductivity, own.heat_capacity}
                                    : LAYER_SOLID,
                                &error),
                  error);
    }
}

static DieStack random_stack(Random *random, int trial, int most_side, bool mixed)
{
    DieStack stack = {.detailed = trial % 3 == 0};
    stack.package = (Package){.spreader_side = 30000,
                              .sink_side = 50000,
                              .r_convec = trial % 4,
                              .c_convec = 10,
                              .lumping = 1};
    stack.package.spreader = random_slab(random);
    stack.package.sink = random_slab(random);
    stack.die.x1 = exp(random_between(random, 6, 10.3));
    stack.die.y1 = exp(random_between(random, 6, 10.3));
    stack.grid =
        (GridShape){1 + trial % most_side, 1 + (int)random_below(random, (size_t)most_side)};
    for (size_t layers = 1 + random_below(random, MOST_LAYERS); layers > 0; layers--) {
        add_random_layer(&stack, random, mixed && random_below(random, 2));
    }
    return stack;
}

/* Gives the field every layer, and it and the network the same W in the powered ones. */
static double heat_both(Network *network, StackField *field, const DieStack *stack, Random *random)
{
    const size_t cells = stack_cells(stack);
    Error error;
    assert_ok(field_add_all(field, stack, &error), error);
    for (size_t i = 0; i < stack->count * cells; i++) {
        network->rise[i] = field->layers[i / cells][i % cells] =
            stack->layers[i / cells].powered ? random_between(random, 0, 1e-3) : 0;
    }
    return field_sum(field, stack);
}

static void check_steady_states(bool mixed, double tolerance)
{
    Random random = {2};
    static Network network;
    for (int trial = 0; trial < 40; trial++) {
        DieStack stack = random_stack(&random, trial, MOST_SIDE, mixed);
        StackField field = {0};
        build_network(&network, &stack);
        const double heat_in = heat_both(&network, &field, &stack, &random);
        eliminate(&network);

        Error error;
        double heat_out;
        StackSolver *solver = stack_solver_create(&stack, INFINITY, (WorkSpan){0}, &error);
        assert_ok(solver && stack_solver_solve(solver, &field, &heat_out, (WorkSpan){0}, &error),
                  error);
        const size_t cells = stack_cells(&stack);
        for (size_t i = 0; i < stack.count * cells; i++) {
            ck_assert_double_eq_tol(field.layers[i / cells][i % cells] / network.rise[i], 1,
                                    tolerance);
        }
        ck_assert_double_eq_tol(heat_out / heat_in, 1, 1e-9);
        stack_solver_free(solver);
        field_free(&field);
        stack_free(&stack);
    }
}

START_TEST(solver_matches_elimination)
{
    check_steady_states(false, 1e-8);
}

START_TEST(inclusions_match_elimination)
{
    check_steady_states(true, 1e-6);
}

typedef double Matrix[MOST_NODES][MOST_NODES];

/* Makes D into 2 D + D D, which squares I + D without losing what is small beside 1. */
static void square_change(Matrix change, int count)
{
    static Matrix doubled;
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            doubled[i][j] = 2 * change[i][j];
            for (int k = 0; k < count; k++) {
                doubled[i][j] += change[i][k] * change[k][j];
            }
        }
    }
    memcpy(change, doubled, (size_t)count * sizeof *doubled);
}

/* exp(-time G / C) - I, by Euler's step over a tiny part of the time, squared again and again. */
static void find_decay(const Network *network, double time, Matrix change)
{
    enum { SQUARINGS = 56 };
    for (int i = 0; i < network->count; i++) {
        for (int j = 0; j < network->count; j++) {
            change[i][j] =
                -ldexp(time, -SQUARINGS) * network->conductance[i][j] / network->capacity[i];
        }
    }
    for (int i = 0; i < SQUARINGS; i++) {
        square_change(change, network->count);
    }
}

/* Follows three intervals from a cold start, and frees the stack. Returns whether it took forward
 * steps. The tolerance is of the greatest rise. */
static bool check_march(DieStack *stack, Network *network, double interval, double tolerance,
                        Random *random)
{
    static Matrix change;
    StackField power = {0}, used = {0}, cells = {0};
    const double heat_in = heat_both(network, &power, stack, random);
    find_decay(network, 3 * interval, change);
    eliminate(network);

    Error error;
    HeatMarch march = {stack, &(Leakage){0}, interval};
    assert_ok(field_add_all(&cells, stack, &error) && field_add_all(&used, stack, &error) &&
                  heat_march_start(&march, &cells, (WorkSpan){0}, &error),
              error);
    for (int row = 0; row < 3; row++) {
        HeatBalance balance;
        field_copy(&used, &power, stack);
        assert_ok(heat_march_advance(&march, &used, &cells, &balance, (WorkSpan){0}, &error),
                  error);
        ck_assert_double_eq_tol((balance.heat_out + balance.stored) / heat_in, 1, 1e-7);
    }
    const size_t count = stack_cells(stack);
    for (size_t i = 0; i < stack_depth(stack) * count; i++) {
        double exact = 0;
        for (int j = 0; j < network->count; j++) {
            exact -= change[i][j] * network->rise[j];
        }
        ck_assert_double_eq_tol(cells.layers[i / count][i % count], exact,
                                tolerance * field_peak(&cells, stack));
    }
    const bool forward = march.forward != NULL;
    heat_march_free(&march);
    field_free(&power);
    field_free(&used);
    field_free(&cells);
    stack_free(stack);
    return forward;
}

START_TEST(march_matches_the_matrix_exponential)
{
    Random random = {3};
    static Network network;
    int by_modes = 0;
    for (int trial = 0; trial < 16; trial++) {
        DieStack stack = random_stack(&random, trial, 2, trial % 2);
        build_network(&network, &stack);
        by_modes += !check_march(&stack, &network, pow(10, -5 + 0.5 * trial), 5e-4, &random);
    }
    ck_assert_int_ge(by_modes, 8);
}

/* Intervals run from a hundredth of the quickest node's time constant to ten times that constant.
 */
START_TEST(forward_steps_match_the_matrix_exponential)
{
    Random random = {4};
    static Network network;
    for (int trial = 0; trial < 16; trial++) {
        DieStack stack = random_stack(&random, trial, 3, trial % 2);
        build_network(&network, &stack);
        double quickest = INFINITY;
        for (int i = 0; i < network.count; i++) {
            quickest = smaller(quickest, network.capacity[i] / network.conductance[i][i]);
        }
        ck_assert(
            check_march(&stack, &network, quickest * pow(10, 0.2 * trial - 2), 1e-5, &random));
    }
}

SUITE(stack_solver, cosine_matches_its_definition, solver_matches_elimination,
      inclusions_match_elimination, march_matches_the_matrix_exponential,
      forward_steps_match_the_matrix_exponential)
