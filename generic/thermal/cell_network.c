#include "thermal/cell_network.h"

#include <string.h>

#include "base/memory.h"
#include "base/vector.h"

/* Joins one side's edge cells to its overhang, and that to the air. */
static bool add_overhang(CellNetwork *network, size_t side, Error *error)
{
    const DieStack *stack = network->stack;
    const Package *package = &stack->package;
    const size_t rows = (size_t)stack->grid.rows, columns = (size_t)stack->grid.columns;
    const double width = stack->die.x1 - stack->die.x0, height = stack->die.y1 - stack->die.y0;
    const bool upright = side < 2;
    const size_t count = upright ? rows : columns, steps = upright ? columns : rows;
    const double along = upright ? height : width, across = upright ? width : height;
    const Overhang overhang = package_overhang(package, along, across);
    const EdgeLeads leads = package_edge_leads(package, along, across, count, steps);

    const size_t node = cell_network_overhangs(network) + side * OVERHANG_NODES;
    const size_t air = network->count - 1, cells = rows * columns;
    const size_t corner = stack->count * cells + side % 2 * (steps - 1) * (upright ? 1 : columns);
    Links *rim = &network->rim;
    memcpy(network->capacities + node, overhang.capacities, sizeof overhang.capacities);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const size_t cell = corner + i * (upright ? columns : 1);
        ok = links_add(rim, cell, node + OVERHANG_SPREADER, 1 / leads.spreader, error) &&
             links_add(rim, cell + cells, node + OVERHANG_SINK, 1 / leads.sink, error);
    }
    return ok &&
           links_add(rim, node + OVERHANG_SPREADER, node + OVERHANG_SINK, 1 / overhang.between,
                     error) &&
           links_add(rim, node + OVERHANG_SINK, node + OVERHANG_RING, 1 / overhang.outward,
                     error) &&
           links_add(rim, node + OVERHANG_SINK, air, 1 / overhang.sink_to_air, error) &&
           links_add(rim, node + OVERHANG_RING, air, 1 / overhang.ring_to_air, error);
}

/* The node from which the inclusions number theirs. */
static size_t first_included(const CellNetwork *network)
{
    return network->inclusions.first_layer * stack_cells(network->stack);
}

bool cell_network_build(CellNetwork *network, const DieStack *stack, WorkSpan span, Error *error)
{
    const size_t cells = stack_cells(stack);
    network->stack = stack;
    network->count = stack_depth(stack) * cells + (size_t)DIE_SIDES * OVERHANG_NODES + 1;
    if (!inclusions_find(&network->inclusions, &network->ladder, stack, span, error) ||
        !ALLOCATE(network->capacities, network->count - 1, error)) {
        return false;
    }
    for (size_t layer = 0; layer < network->ladder.depth; layer++) {
        if (!work_check(span.work, error)) {
            return false;
        }
        for (size_t i = 0; i < cells; i++) {
            network->capacities[layer * cells + i] = network->ladder.rungs[layer].capacity;
        }
    }
    vector_mix(network->capacities + first_included(network), 1, 1, network->inclusions.capacities,
               network->inclusions.layer_count * cells);
    bool ok = true;
    for (size_t side = 0; ok && side < DIE_SIDES; side++) {
        ok = add_overhang(network, side, error);
    }
    return ok;
}

void cell_network_free(CellNetwork *network)
{
    inclusions_free(&network->inclusions);
    free(network->rim.items);
    free(network->capacities);
}

/* The W/K from a cell of a layer of the ladder to each neighbour. */
typedef struct {
    double x, y, up, down;
} Stencil;

static Stencil stencil_of(const Ladder *ladder, size_t layer)
{
    const Rung rung = ladder->rungs[layer];
    return (Stencil){rung.sheet * ladder->aspect, rung.sheet / ladder->aspect,
                     layer > 0 ? ladder->rungs[layer - 1].down : 0, rung.down};
}

static void add_conductances(const Links *links, double *sums)
{
    for (size_t i = 0; i < links->count; i++) {
        sums[links->items[i].from] += links->items[i].conductance;
        sums[links->items[i].to] += links->items[i].conductance;
    }
}

double cell_network_fastest_rate(const CellNetwork *network, double *scratch)
{
    const size_t cells = stack_cells(network->stack);
    memset(scratch, 0, network->count * sizeof *scratch);
    for (size_t layer = 0; layer < network->ladder.depth; layer++) {
        const Stencil to = stencil_of(&network->ladder, layer);
        for (size_t i = 0; i < cells; i++) {
            scratch[layer * cells + i] = 2 * (to.x + to.y) + to.up + to.down;
        }
    }
    add_conductances(&network->inclusions.links, scratch + first_included(network));
    add_conductances(&network->rim, scratch);
    double fastest = 0;
    for (size_t i = 0; i + 1 < network->count; i++) {
        const double capacity = network->capacities[i];
        fastest = larger(fastest, capacity > 0 ? scratch[i] / capacity : INFINITY);
    }
    return fastest;
}

/* A row of cells stands in for a neighbour that it lacks, so that no heat flows that way. */
WIDEST_VECTORS static void conduct_layer(const CellNetwork *network, size_t layer,
                                         const double *rise, double *restrict losses)
{
    const size_t rows = (size_t)network->stack->grid.rows,
                 columns = (size_t)network->stack->grid.columns;
    const size_t cells = rows * columns, last = columns - 1;
    const Stencil to = stencil_of(&network->ladder, layer);
    const bool sink = layer + 1 == network->ladder.depth;
    const double from_below = sink ? 0 : to.down;
    for (size_t row = 0; row < rows; row++) {
        const double *own = rise + layer * cells + row * columns;
        const double *south = row > 0 ? own - columns : own,
                     *north = row + 1 < rows ? own + columns : own;
        const double *above = layer > 0 ? own - cells : own, *below = sink ? own : own + cells;
        double *loss = losses + layer * cells + row * columns;
#pragma omp simd
        for (size_t n = 0; n < columns; n++) {
            loss[n] = to.y * ((own[n] - south[n]) + (own[n] - north[n])) +
                      to.up * (own[n] - above[n]) + (to.down * own[n] - from_below * below[n]);
        }
#pragma omp simd
        for (size_t n = 1; n < last; n++) {
            loss[n] += to.x * ((own[n] - own[n - 1]) + (own[n] - own[n + 1]));
        }
        if (last > 0) {
            loss[0] += to.x * (own[0] - own[1]);
            loss[last] += to.x * (own[last] - own[last - 1]);
        }
    }
}

bool cell_network_conduct(const CellNetwork *network, const double *rise, double *loss,
                          const Work *work, Error *error)
{
    const size_t overhangs = cell_network_overhangs(network), cells = stack_cells(network->stack);
    for (size_t layer = 0; layer < network->ladder.depth; layer++) {
        if (!work_check(work, error)) {
            return false;
        }
        conduct_layer(network, layer, rise, loss);
    }
    memset(loss + overhangs, 0, (network->count - overhangs) * sizeof *loss);
    /* The sink's cells are alike, so the heat that they hold gives their sum. */
    const Rung sink = network->ladder.rungs[network->ladder.depth - 1];
    loss[network->count - 1] =
        -sink.down / sink.capacity *
        vector_dot(network->capacities + overhangs - cells, rise + overhangs - cells, cells);
    links_conduct(&network->inclusions.links, rise + first_included(network),
                  loss + first_included(network));
    links_conduct(&network->rim, rise, loss);
    return true;
}
