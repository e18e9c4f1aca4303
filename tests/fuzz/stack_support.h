/* A stack of two powered layers, which share the name of one block. */
#pragma once

#include "thermal/die_stack.h"

static inline bool add_two_blocks(DieStack *stack, const char *second, Error *error)
{
    StackLayer *layer = stack_add_layer(stack, error);
    if (!layer) {
        return false;
    }
    layer->powered = true;
    return floorplan_add(&layer->floorplan, "a", (Box){0, 0, 100, 200}, LAYER_SOLID, error) &&
           floorplan_add(&layer->floorplan, second, (Box){100, 0, 300, 100}, LAYER_SOLID, error);
}

static inline bool make_stack(DieStack *stack, Error *error)
{
    *stack = (DieStack){.die = {0, 0, 300, 200}, .grid = {2, 3}};
    return add_two_blocks(stack, "b", error) && add_two_blocks(stack, "c", error) &&
           stack_list_blocks(stack, error);
}
