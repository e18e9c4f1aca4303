#include "thermal/edge_flows.h"

#include <string.h>

#include "base/cosine.h"
#include "base/memory.h"
#include "base/vector.h"

#define TOLERANCE 1e-12 /* of the flows, relative */
enum { MAX_ITERATIONS = 500, USUAL_ITERATIONS = 12 };
enum { LANES = 4 }; /* partial sums, the same on every processor; even, so each keeps a parity */

/* A flow or a temperature, in the two layers that overhang the die. */
typedef struct {
    double spreader, sink;
} Pair;

/* A symmetric matrix on a Pair. */
typedef struct {
    double spreader, mutual, sink;
} Coupling;

/* The two edges at which an axis ends. Their unknowns are modes along the edge: first of the two
 * edges' sum, which meets the axis's even modes, then of their difference, which meets the odd. */
typedef struct {
    size_t count;       /* cells along an edge */
    size_t first;       /* place of the unknowns among all */
    double *weights[2]; /* of the axis's even modes at these edges, and of its odd; else 0 */
    EdgeLeads lead;
    Overhang overhang;
} Edges;

/* Each vector holds the spreader's unknowns, and then the sink's. */
struct EdgeFlows {
    size_t rows, columns, unknowns;
    double rate;
    Edges x, y;         /* west and east; south and north */
    double *couplings;  /* a CouplingRow after another */
    Coupling *outside;  /* K/W of each unknown, from the edge cells to the air */
    Coupling *diagonal; /* of the system for the flows: its preconditioner */
    double *flows, *residual, *direction, *response;
    PackageRow row; /* workspace */
};

static Pair pair_at(const EdgeFlows *flows, const double *vector, size_t i)
{
    return (Pair){vector[i], vector[flows->unknowns + i]};
}

static void pair_add_to(const EdgeFlows *flows, double *vector, size_t i, Pair pair)
{
    vector[i] += pair.spreader;
    vector[flows->unknowns + i] += pair.sink;
}

static Pair couple(Coupling c, Pair a)
{
    return (Pair){c.spreader * a.spreader + c.mutual * a.sink,
                  c.mutual * a.spreader + c.sink * a.sink};
}

static Pair uncouple(Coupling c, Pair a)
{
    const double scale = 1 / (c.spreader * c.sink - square(c.mutual));
    return couple((Coupling){scale * c.sink, -scale * c.mutual, scale * c.spreader}, a);
}

static Coupling coupling_add(Coupling a, double factor, Coupling b)
{
    return (Coupling){a.spreader + factor * b.spreader, a.mutual + factor * b.mutual,
                      a.sink + factor * b.sink};
}

/* The rise of an overhang's three nodes, which form a chain, from the W that enter each. */
static void warm_overhang(const Overhang *overhang, double rate, const double *heat, double *rise)
{
    const double onward[] = {1 / overhang->between, 1 / overhang->outward, 0};
    const double to_air[] = {0, 1 / overhang->sink_to_air, 1 / overhang->ring_to_air};
    double pivots[OVERHANG_NODES], behind = 0, carried = 0;
    for (size_t i = 0; i < OVERHANG_NODES; i++) {
        const double leak = behind + to_air[i] + rate * overhang->capacities[i];
        pivots[i] = 1 / (leak + onward[i]);
        rise[i] = heat[i] + carried;
        behind = leak * onward[i] * pivots[i];
        carried = rise[i] * onward[i] * pivots[i];
    }
    double beyond = 0;
    for (size_t i = OVERHANG_NODES; i-- > 0;) {
        beyond = rise[i] = pivots[i] * (rise[i] + onward[i] * beyond);
    }
}

/* Only a flow that is even along the edge warms the overhang's nodes. */
static void find_outside(EdgeFlows *flows, const Edges *edges)
{
    double of_spreader[OVERHANG_NODES], of_sink[OVERHANG_NODES];
    warm_overhang(&edges->overhang, flows->rate, (const double[]){1, 0, 0}, of_spreader);
    warm_overhang(&edges->overhang, flows->rate, (const double[]){0, 1, 0}, of_sink);
    const Coupling lead = {edges->lead.spreader, 0, edges->lead.sink};
    const Coupling nodes = {of_spreader[OVERHANG_SPREADER], of_spreader[OVERHANG_SINK],
                            of_sink[OVERHANG_SINK]};
    for (size_t i = 0; i < 2 * edges->count; i++) {
        flows->diagonal[edges->first + i] = flows->outside[edges->first + i] =
            i % edges->count > 0 ? lead : coupling_add(lead, (double)edges->count, nodes);
    }
}

/* For edges `along` um long, `across` um and `steps` cells apart. */
static bool join_edges(Edges *edges, const Package *package, double along, double across,
                       size_t steps, Error *error)
{
    edges->overhang = package_overhang(package, along, across);
    edges->lead = package_edge_leads(package, along, across, edges->count, steps);
    if (!ALLOCATE(edges->weights[0], 2 * steps, error)) {
        return false;
    }
    edges->weights[1] = edges->weights[0] + steps;
    for (size_t mode = 0; mode < steps; mode++) {
        edges->weights[mode % 2][mode] = M_SQRT2 * cosine_first_value(mode, steps);
    }
    return true;
}

static bool set_up(EdgeFlows *flows, const DieStack *stack, Error *error)
{
    const size_t rows = flows->rows, columns = flows->columns, length = 2 * flows->unknowns;
    const double width = stack->die.x1 - stack->die.x0, height = stack->die.y1 - stack->die.y0;
    if (!join_edges(&flows->x, &stack->package, height, width, columns, error) ||
        !join_edges(&flows->y, &stack->package, width, height, rows, error) ||
        !ALLOCATE(flows->couplings, 3 * rows * columns, error) ||
        !ALLOCATE(flows->outside, 2 * flows->unknowns, error) ||
        !ALLOCATE(flows->flows, 4 * length + 2 * columns, error)) {
        return false;
    }
    flows->diagonal = flows->outside + flows->unknowns;
    flows->residual = flows->flows + length;
    flows->direction = flows->residual + length;
    flows->response = flows->direction + length;
    flows->row = (PackageRow){flows->response + length, flows->response + length + columns};
    find_outside(flows, &flows->x);
    find_outside(flows, &flows->y);
    return true;
}

EdgeFlows *edge_flows_create(const DieStack *stack, double rate, Error *error)
{
    const size_t rows = (size_t)stack->grid.rows, columns = (size_t)stack->grid.columns;
    EdgeFlows *flows;
    if (!ALLOCATE(flows, 1, error)) {
        return NULL;
    }
    *flows = (EdgeFlows){rows, columns, 2 * (rows + columns), rate, {rows}, {columns, 2 * rows}};
    if (!set_up(flows, stack, error)) {
        edge_flows_free(flows);
        return NULL;
    }
    return flows;
}

void edge_flows_free(EdgeFlows *flows)
{
    if (flows) {
        free(flows->x.weights[0]);
        free(flows->y.weights[0]);
        free(flows->couplings);
        free(flows->outside);
        free(flows->flows);
        free(flows);
    }
}

static const Edges *edges_of(const EdgeFlows *flows, size_t side)
{
    return side < 2 ? &flows->x : &flows->y;
}

const Overhang *edge_flows_overhang(const EdgeFlows *flows, size_t side)
{
    return &edges_of(flows, side)->overhang;
}

/* The unknown for mode `along` of the edges that meets mode `across` of their axis. */
static size_t unknown(const Edges *edges, size_t along, size_t across)
{
    return edges->first + across % 2 * edges->count + along;
}

static double weight(const Edges *edges, size_t mode)
{
    return edges->weights[mode % 2][mode];
}

CouplingRow edge_flows_couplings(const EdgeFlows *flows, size_t row)
{
    double *first = flows->couplings + 3 * row * flows->columns;
    return (CouplingRow){first, first + flows->columns, first + 2 * flows->columns};
}

void edge_flows_take_couplings(EdgeFlows *flows, size_t row)
{
    const CouplingRow couplings = edge_flows_couplings(flows, row);
    for (size_t n = 0; n < flows->columns; n++) {
        const Coupling package = {couplings.spreader[n], couplings.mutual[n], couplings.sink[n]};
        Coupling *x = &flows->diagonal[unknown(&flows->x, row, n)];
        Coupling *y = &flows->diagonal[unknown(&flows->y, n, row)];
        *x = coupling_add(*x, square(weight(&flows->x, n)), package);
        *y = coupling_add(*y, square(weight(&flows->y, row)), package);
    }
}

/* What one layer's edge flows amount to in a row of modes. */
WIDEST_VECTORS static void spread_flows(const EdgeFlows *flows, const double *layer, size_t row,
                                        double *heat)
{
    const double *even = flows->x.weights[0], *odd = flows->x.weights[1];
    const double sum = layer[unknown(&flows->x, row, 0)];
    const double difference = layer[unknown(&flows->x, row, 1)];
    const double *along = layer + unknown(&flows->y, 0, row), across = weight(&flows->y, row);
#pragma omp simd
    for (size_t n = 0; n < flows->columns; n++) {
        heat[n] = even[n] * sum + odd[n] * difference + across * along[n];
    }
}

/* The transpose: adds what one layer's rise in a row of modes amounts to at its edges. */
WIDEST_VECTORS static void gather_rise(const EdgeFlows *flows, const double *rise, size_t row,
                                       double *layer)
{
    const double *even = flows->x.weights[0], *odd = flows->x.weights[1];
    double *along = layer + unknown(&flows->y, 0, row), sums[LANES] = {0};
    const double across = weight(&flows->y, row);
    size_t n = 0;
    for (; n + LANES <= flows->columns; n += LANES) {
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            sums[lane] += (even[n + lane] + odd[n + lane]) * rise[n + lane];
            along[n + lane] += across * rise[n + lane];
        }
    }
    for (; n < flows->columns; n++) {
        layer[unknown(&flows->x, row, n)] += weight(&flows->x, n) * rise[n];
        along[n] += across * rise[n];
    }
    layer[unknown(&flows->x, row, 0)] += sums[0] + sums[2];
    layer[unknown(&flows->x, row, 1)] += sums[1] + sums[3];
}

static PackageRow spread_both(const EdgeFlows *flows, const double *vector, size_t row)
{
    spread_flows(flows, vector, row, flows->row.spreader);
    spread_flows(flows, vector + flows->unknowns, row, flows->row.sink);
    return flows->row;
}

static void gather_both(const EdgeFlows *flows, PackageRow rise, size_t row, double *vector)
{
    gather_rise(flows, rise.spreader, row, vector);
    gather_rise(flows, rise.sink, row, vector + flows->unknowns);
}

PackageRow edge_flows_drain(const EdgeFlows *flows, size_t row)
{
    return spread_both(flows, flows->flows, row);
}

void edge_flows_start(EdgeFlows *flows)
{
    const size_t bytes = 2 * flows->unknowns * sizeof(double);
    memset(flows->flows, 0, bytes);
    memset(flows->residual, 0, bytes);
    memset(flows->direction, 0, bytes);
}

void edge_flows_note(EdgeFlows *flows, size_t row, PackageRow rise)
{
    gather_both(flows, rise, row, flows->residual);
}

/* Turns the heat in a row of modes into its rise. */
WIDEST_VECTORS static void couple_row(CouplingRow c, PackageRow row, size_t columns)
{
#pragma omp simd
    for (size_t n = 0; n < columns; n++) {
        const double spreader = row.spreader[n], sink = row.sink[n];
        row.spreader[n] = c.spreader[n] * spreader + c.mutual[n] * sink;
        row.sink[n] = c.mutual[n] * spreader + c.sink[n] * sink;
    }
}

/* The fall in temperature, across the die's package and its overhangs, that `direction` needs. */
static bool respond(EdgeFlows *flows, WorkSpan span, Error *error)
{
    memset(flows->response, 0, 2 * flows->unknowns * sizeof(double));
    for (size_t row = 0; row < flows->rows; row++) {
        if (!work_step(span, row, flows->rows, ROWS_A_REPORT, error)) {
            return false;
        }
        const PackageRow heat = spread_both(flows, flows->direction, row);
        couple_row(edge_flows_couplings(flows, row), heat, flows->columns);
        gather_both(flows, heat, row, flows->response);
    }
    for (size_t i = 0; i < flows->unknowns; i++) {
        pair_add_to(flows, flows->response, i,
                    couple(flows->outside[i], pair_at(flows, flows->direction, i)));
    }
    return true;
}

/* Sets the next direction of search, and returns the preconditioned square of the residual. */
static double turn_direction(EdgeFlows *flows, double last_square)
{
    const size_t length = 2 * flows->unknowns;
    memset(flows->response, 0, length * sizeof(double));
    for (size_t i = 0; i < flows->unknowns; i++) {
        pair_add_to(flows, flows->response, i,
                    uncouple(flows->diagonal[i], pair_at(flows, flows->residual, i)));
    }
    const double residual_square = vector_dot(flows->response, flows->residual, length);
    vector_mix(flows->direction, residual_square / last_square, 1, flows->response, length);
    return residual_square;
}

bool fail_to_converge(Error *error)
{
    return fail(error, ERROR_UNSOLVED,
                "the heat flow does not converge: check the units of the package's settings");
}

static bool iterate(EdgeFlows *flows, WorkSpan span, Error *error)
{
    const size_t length = 2 * flows->unknowns;
    double residual_square = turn_direction(flows, INFINITY);
    const double goal = square(TOLERANCE) * residual_square;
    for (size_t i = 0; i < MAX_ITERATIONS && residual_square > goal; i++) {
        if (!respond(flows, work_open_part(span, i, USUAL_ITERATIONS), error)) {
            return false;
        }
        const double step = residual_square / vector_dot(flows->response, flows->direction, length);
        vector_mix(flows->flows, 1, step, flows->direction, length);
        vector_mix(flows->residual, 1, -step, flows->response, length);
        residual_square = turn_direction(flows, residual_square);
    }
    return (residual_square <= goal && isfinite(goal)) || fail_to_converge(error);
}

/* A side's part in the flat mode of its edges' sum or, with `parity` 1, of their difference. */
static double side_weight(const EdgeFlows *flows, size_t side, size_t parity)
{
    return (side % 2 && parity ? -1 : 1) * sqrt((double)edges_of(flows, side)->count / 2);
}

/* The flows out are those that leave each edge just as warm as it must be to drive them. */
bool edge_flows_find(EdgeFlows *flows, const StackField *heat, StackField *rise, WorkSpan span,
                     Error *error)
{
    double entering[DIE_SIDES][OVERHANG_NODES];
    memcpy(entering, heat->overhangs, sizeof entering);
    for (size_t side = 0; side < DIE_SIDES; side++) {
        const Edges *edges = edges_of(flows, side);
        double alone[OVERHANG_NODES];
        warm_overhang(&edges->overhang, flows->rate, entering[side], alone);
        for (size_t parity = 0; parity < 2; parity++) {
            const double part = -side_weight(flows, side, parity);
            pair_add_to(flows, flows->residual, unknown(edges, 0, parity),
                        (Pair){part * alone[OVERHANG_SPREADER], part * alone[OVERHANG_SINK]});
        }
    }
    if (!iterate(flows, span, error)) {
        return false;
    }
    for (size_t side = 0; side < DIE_SIDES; side++) {
        const Edges *edges = edges_of(flows, side);
        for (size_t parity = 0; parity < 2; parity++) {
            const Pair flow = pair_at(flows, flows->flows, unknown(edges, 0, parity));
            entering[side][OVERHANG_SPREADER] += side_weight(flows, side, parity) * flow.spreader;
            entering[side][OVERHANG_SINK] += side_weight(flows, side, parity) * flow.sink;
        }
        warm_overhang(&edges->overhang, flows->rate, entering[side], rise->overhangs[side]);
    }
    return true;
}
