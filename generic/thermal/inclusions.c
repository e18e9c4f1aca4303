#include "thermal/inclusions.h"

#include "base/memory.h"

#define FILLING 0.95    /* of a cell: in HotSpot's detailed model, a block this large has it all */
#define SAME_SOLID 1e-9 /* relative */

/* A stack with the solid of every cell, for the layers that have several. */
typedef struct {
    const DieStack *stack;
    PackageSlab slabs[MAX_STACK_LAYERS]; /* the ladder's */
    Solid *solids[MAX_STACK_LAYERS];     /* or NULL */
} Composite;

static Solid solid_of_block(const StackLayer *layer, size_t block)
{
    const Solid own = layer->floorplan.solids[block];
    return (Solid){given_or(own.conductivity, layer->slab.conductivity),
                   given_or(own.heat_capacity, layer->slab.heat_capacity)};
}

/* The blocks that share a cell conduct in parallel. HotSpot's detailed model leaves such a cell the
 * layer's heat capacity. */
static void mix_block(const DieStack *stack, const StackLayer *layer, size_t block, bool filling,
                      Solid *solids)
{
    const Raster cells = stack_raster(stack, NULL);
    const Footprint at = raster_footprint(&cells, layer->floorplan.boxes[block]);
    const Solid own = solid_of_block(layer, block);
    for (size_t row = at.y.first; row <= at.y.last; row++) {
        for (size_t column = at.x.first; column <= at.x.last; column++) {
            const double cover = footprint_cover(&at, row, column);
            Solid *solid = &solids[row * cells.columns + column];
            if (filling) {
                *solid = cover >= (stack->detailed ? FILLING : 1) ? own : *solid;
                continue;
            }
            solid->conductivity += cover * (own.conductivity - layer->slab.conductivity);
            solid->heat_capacity +=
                stack->detailed ? 0 : cover * (own.heat_capacity - layer->slab.heat_capacity);
        }
    }
}

/* The ladder takes the layer's own material, or the nearest to it that any cell has. */
static bool draw_layer(Composite *composite, size_t index, Error *error)
{
    const DieStack *stack = composite->stack;
    const StackLayer *layer = &stack->layers[index];
    PackageSlab *slab = &composite->slabs[index];
    Solid *solids;
    *slab = layer->slab;
    if (floorplan_own_material(&layer->floorplan) == NONE) {
        return true;
    }
    if (!ALLOCATE(solids, stack_cells(stack), error)) {
        return false;
    }
    for (size_t i = 0; i < stack_cells(stack); i++) {
        solids[i] = (Solid){slab->conductivity, slab->heat_capacity};
    }
    Solid least = solids[0];
    for (size_t block = 0; block < layer->floorplan.names.count; block++) {
        const Solid own = solid_of_block(layer, block);
        least = (Solid){smaller(least.conductivity, own.conductivity),
                        smaller(least.heat_capacity, own.heat_capacity)};
        mix_block(stack, layer, block, false, solids);
    }
    for (size_t block = 0; block < layer->floorplan.names.count; block++) {
        mix_block(stack, layer, block, true, solids);
    }
    Range conductivities = EMPTY_RANGE, capacities = EMPTY_RANGE;
    for (size_t i = 0; i < stack_cells(stack); i++) {
        /* Blocks may overlap by a rounding, which must not take a cell below every block. */
        solids[i] = (Solid){larger(solids[i].conductivity, least.conductivity),
                            larger(solids[i].heat_capacity, least.heat_capacity)};
        conductivities = range_with(conductivities, solids[i].conductivity);
        capacities = range_with(capacities, solids[i].heat_capacity);
    }
    slab->conductivity = clamp(slab->conductivity, conductivities.low, conductivities.high);
    slab->heat_capacity = clamp(slab->heat_capacity, capacities.low, capacities.high);
    if (range_width(conductivities) > SAME_SOLID * conductivities.low ||
        range_width(capacities) > SAME_SOLID * capacities.low) {
        composite->solids[index] = solids;
    } else {
        free(solids);
    }
    return true;
}

static PackageSlab slab_at(const Composite *composite, size_t layer, size_t cell)
{
    if (layer == composite->stack->count) {
        return composite->stack->package.spreader;
    }
    const PackageSlab slab = composite->slabs[layer];
    const Solid *solids = composite->solids[layer];
    return solids ? (PackageSlab){slab.thickness, solids[cell].conductivity,
                                  solids[cell].heat_capacity}
                  : slab;
}

static bool add_link(Inclusions *inclusions, size_t from, size_t to, double conductance,
                     double usual, Error *error)
{
    return fabs(conductance - usual) <= SAME_SOLID * usual ||
           links_add(&inclusions->links, from, to, conductance - usual, error);
}

/* The sheet conductance between the centres of two cells: half of each, in series. */
static double sheet_between(const Composite *composite, size_t layer, size_t a, size_t b)
{
    PackageSlab slab = slab_at(composite, layer, a);
    slab.conductivity = 2 / (1 / slab.conductivity + 1 / slab_at(composite, layer, b).conductivity);
    return stack_sheet_conductance(composite->stack, layer, slab);
}

/* Joins a cell to those before it in its row and column, and to the one under it. */
static bool link_cell(Inclusions *inclusions, const Composite *composite, const Ladder *ladder,
                      size_t layer, size_t cell, Error *error)
{
    const DieStack *stack = composite->stack;
    const size_t cells = stack_cells(stack), columns = (size_t)stack->grid.columns;
    const size_t own = (layer - inclusions->first_layer) * cells + cell;
    const double area = stack_cell_area(stack), aspect = ladder->aspect;
    const Rung rung = ladder->rungs[layer];
    const PackageSlab slab = slab_at(composite, layer, cell);
    const double down =
        stack_conductance_down(stack, layer, 1 / slab_conductance(slab, area),
                               1 / slab_conductance(slab_at(composite, layer + 1, cell), area));
    if (!add_link(inclusions, own, own + cells, down, rung.down, error)) {
        return false;
    }
    if (!composite->solids[layer]) {
        return true;
    }
    inclusions->capacities[own] = package_capacity(&stack->package, slab, area) - rung.capacity;
    return (cell % columns == 0 ||
            add_link(inclusions, own, own - 1,
                     sheet_between(composite, layer, cell, cell - 1) * aspect, rung.sheet * aspect,
                     error)) &&
           (cell < columns ||
            add_link(inclusions, own, own - columns,
                     sheet_between(composite, layer, cell, cell - columns) / aspect,
                     rung.sheet / aspect, error));
}

static bool link_layers(Inclusions *inclusions, const Composite *composite, const Ladder *ladder,
                        WorkSpan span, Error *error)
{
    const DieStack *stack = composite->stack;
    const size_t cells = stack_cells(stack), period = ROWS_A_REPORT * (size_t)stack->grid.columns;
    size_t first = stack->count, last = 0;
    for (size_t layer = stack->count; layer-- > 0;) {
        first = composite->solids[layer] ? layer - (stack->detailed && layer > 0) : first;
        last = composite->solids[layer] && last == 0 ? layer + 1 : last;
    }
    if (last == 0) {
        return true;
    }
    *inclusions = (Inclusions){first, last + 1 - first};
    bool ok = ALLOCATE(inclusions->capacities, inclusions->layer_count * cells, error);
    for (size_t i = 0, count = (last - first) * cells; ok && i < count; i++) {
        ok = work_step(span, i, count, period, error) &&
             link_cell(inclusions, composite, ladder, first + i / cells, i % cells, error);
    }
    return ok;
}

bool inclusions_find(Inclusions *inclusions, Ladder *ladder, const DieStack *stack, WorkSpan span,
                     Error *error)
{
    Composite composite = {stack};
    bool ok = true;
    for (size_t layer = 0; ok && layer < stack->count; layer++) {
        ok = draw_layer(&composite, layer, error);
    }
    if (ok) {
        ladder_build(ladder, stack, composite.slabs);
        ok = link_layers(inclusions, &composite, ladder, span, error);
    }
    for (size_t layer = 0; layer < stack->count; layer++) {
        free(composite.solids[layer]);
    }
    return ok;
}

void inclusions_free(Inclusions *inclusions)
{
    free(inclusions->links.items);
    free(inclusions->capacities);
}
