#include "thermal/stack_field.h"

#include <string.h>

#include "base/memory.h"

bool field_add_layer(StackField *field, const DieStack *stack, size_t layer, Error *error)
{
    return field->layers[layer] || ALLOCATE(field->layers[layer], stack_cells(stack), error);
}

bool field_add_powered(StackField *field, const DieStack *stack, Error *error)
{
    bool ok = true;
    for (size_t layer = 0; ok && layer < stack->count; layer++) {
        ok = !stack->layers[layer].powered || field_add_layer(field, stack, layer, error);
    }
    return ok;
}

bool field_add_all(StackField *field, const DieStack *stack, Error *error)
{
    bool ok = true;
    for (size_t layer = 0; ok && layer < stack_depth(stack); layer++) {
        ok = field_add_layer(field, stack, layer, error);
    }
    return ok;
}

void field_copy(StackField *field, const StackField *from, const DieStack *stack)
{
    const size_t bytes = stack_cells(stack) * sizeof(double);
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        if (field->layers[layer] && from->layers[layer]) {
            memcpy(field->layers[layer], from->layers[layer], bytes);
        } else if (field->layers[layer]) {
            memset(field->layers[layer], 0, bytes);
        }
    }
    memcpy(field->overhangs, from->overhangs, sizeof field->overhangs);
}

void field_add_blocks(const StackField *field, const DieStack *stack, const double *watts,
                      double scale)
{
    for (size_t i = 0; i < stack->blocks.names.count; i++) {
        if (watts[i] > 0) {
            const Raster cells = stack_raster(stack, field->layers[stack_layer_of(stack, i)]);
            raster_spread(&cells, stack->blocks.boxes[i], scale * watts[i]);
        }
    }
}

double field_sum(const StackField *field, const DieStack *stack)
{
    double sum = 0;
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        for (size_t i = 0; field->layers[layer] && i < stack_cells(stack); i++) {
            sum += field->layers[layer][i];
        }
    }
    return sum;
}

double field_peak(const StackField *field, const DieStack *stack)
{
    double peak = -INFINITY;
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        for (size_t i = 0; field->layers[layer] && i < stack_cells(stack); i++) {
            peak = larger(peak, field->layers[layer][i]);
        }
    }
    return peak;
}

void field_fill(StackField *field, const DieStack *stack, double value)
{
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        for (size_t i = 0; field->layers[layer] && i < stack_cells(stack); i++) {
            field->layers[layer][i] = value;
        }
    }
    for (size_t side = 0; side < DIE_SIDES; side++) {
        for (size_t node = 0; node < OVERHANG_NODES; node++) {
            field->overhangs[side][node] = value;
        }
    }
}

void field_free(StackField *field)
{
    for (size_t layer = 0; layer < MAX_SOLVER_LAYERS; layer++) {
        free(field->layers[layer]);
    }
    *field = (StackField){0};
}
