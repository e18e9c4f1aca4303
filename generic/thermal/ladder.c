#include "thermal/ladder.h"

/* HotSpot's detailed model spreads heat in every layer, whatever its layer file says. */
double stack_sheet_conductance(const DieStack *stack, size_t layer, PackageSlab slab)
{
    const bool spreads = layer >= stack->count || stack->layers[layer].spreads || stack->detailed;
    return spreads ? slab_sheet_conductance(slab) : 0;
}

/* A node stands at the face of its layer that is farther from the air. In the detailed model all
 * but the first stand in the middle. */
double stack_conductance_down(const DieStack *stack, size_t layer, double upper, double lower)
{
    return 1 / (!stack->detailed ? upper : layer == 0 ? upper + lower / 2 : (upper + lower) / 2);
}

static PackageSlab slab_of(const DieStack *stack, const PackageSlab *slabs, size_t layer)
{
    return layer < stack->count    ? slabs[layer]
           : layer == stack->count ? stack->package.spreader
                                   : stack->package.sink;
}

void ladder_build(Ladder *ladder, const DieStack *stack, const PackageSlab *slabs)
{
    const Package *package = &stack->package;
    const double area = stack_cell_area(stack);
    const double width = (stack->die.x1 - stack->die.x0) / stack->grid.columns;
    const double height = (stack->die.y1 - stack->die.y0) / stack->grid.rows;
    ladder->depth = stack_depth(stack);
    ladder->aspect = package->lateral == LATERAL_HOTSPOT7 ? width / height : height / width;

    /* As in HotSpot, the sink's own resistance includes that of its fins. */
    double lower = package_to_air(package, area);
    ladder->rungs[ladder->depth - 1] = (Rung){slab_sheet_conductance(package->sink), 1 / lower,
                                              package_sink_capacity(package, area)};
    for (size_t layer = ladder->depth - 1; layer-- > 0;) {
        const PackageSlab slab = slab_of(stack, slabs, layer);
        const double upper = 1 / slab_conductance(slab, area);
        ladder->rungs[layer] = (Rung){stack_sheet_conductance(stack, layer, slab),
                                      stack_conductance_down(stack, layer, upper, lower),
                                      package_capacity(package, slab, area)};
        lower = upper;
    }
}
