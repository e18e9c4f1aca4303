#include "thermal/leakage.h"

enum { CELLS_A_REPORT = 1 << 17 };

bool leakage_keep_to_blocks(Leakage *leakage, const DieStack *stack, Error *error)
{
    if (!field_add_powered(&leakage->shares, stack, error)) {
        return false;
    }
    for (size_t i = 0; i < stack->blocks.names.count; i++) {
        const Raster shares = stack_raster(stack, leakage->shares.layers[stack_layer_of(stack, i)]);
        const Box block = stack->blocks.boxes[i];
        raster_spread(&shares, block, box_area(block) / box_area(stack->die));
    }
    return true;
}

bool leakage_add(const Leakage *leakage, const DieStack *stack, const StackField *rise,
                 const StackField *power, double *watts, WorkSpan span, Error *error)
{
    const size_t cells = stack_cells(stack);
    const double even = 1 / (double)(cells * stack_powered_layers(stack));
    const double cold = stack->package.ambient - leakage->tref;
    *watts = 0;
    for (size_t layer = 0; leakage->watts > 0 && layer < stack->count; layer++) {
        const double *shares = leakage->shares.layers[layer];
        const WorkSpan part = work_share(span, layer, stack->count);
        for (size_t i = 0; stack->layers[layer].powered && i < cells; i++) {
            if (!work_step(part, i, cells, CELLS_A_REPORT, error)) {
                return false;
            }
            const double at_tref = leakage->watts * (shares ? shares[i] : even);
            const double leak =
                at_tref > 0 ? at_tref * exp(leakage->growth * (cold + rise->layers[layer][i])) : 0;
            power->layers[layer][i] += leak;
            *watts += leak;
        }
    }
    return true;
}

bool leakage_fail_runaway(const Leakage *leakage, Error *error)
{
    return fail(error, ERROR_RUNAWAY,
                "thermal runaway: a -leakage of %g W at %g C grows faster with temperature than "
                "the package can cool it",
                leakage->watts, leakage->tref);
}
