#include "thermal/die_stack.h"

#include "base/memory.h"

StackLayer *stack_add_layer(DieStack *stack, Error *error)
{
    if (stack->count == MAX_STACK_LAYERS) {
        error_set(error, ERROR_LIMIT, "a stack has at most %d layers", MAX_STACK_LAYERS);
        return NULL;
    }
    if (!RESERVE(stack->layers, stack->capacity, stack->count + 1, error)) {
        return NULL;
    }
    stack->layers[stack->count] = (StackLayer){0};
    return &stack->layers[stack->count++];
}

int32_t stack_find_block(const DieStack *stack, size_t layer, const char *name)
{
    const StackLayer *own = &stack->layers[layer];
    const int32_t block = own->powered ? floorplan_find(&own->floorplan, name) : NONE;
    return block == NONE ? NONE : (int32_t)own->first_block + block;
}

static bool has_namesake(const DieStack *stack, size_t layer, const char *name)
{
    for (size_t other = 0; other < stack->count; other++) {
        if (other != layer && stack_find_block(stack, other, name) != NONE) {
            return true;
        }
    }
    return false;
}

bool stack_list_blocks(DieStack *stack, Error *error)
{
    stack->blocks.die = stack->die;
    for (size_t layer = 0; layer < stack->count; layer++) {
        const Floorplan *floorplan = &stack->layers[layer].floorplan;
        stack->layers[layer].first_block = stack->blocks.names.count;
        for (size_t i = 0; stack->layers[layer].powered && i < floorplan->names.count; i++) {
            char prefixed[BLOCK_NAME_SIZE + 16];
            const char *name = names_text(&floorplan->names, i);
            if (has_namesake(stack, layer, name)) {
                format_text(prefixed, sizeof prefixed, "layer_%zu_%s", layer, name);
                name = prefixed;
            }
            if (!floorplan_add(&stack->blocks, name, floorplan->boxes[i], LAYER_SOLID, error)) {
                return false;
            }
        }
    }
    return true;
}

bool stack_check(const DieStack *stack, Error *error)
{
    const GridShape grid = stack->grid;
    if (grid.rows > MAX_SOLVER_SIDE || grid.columns > MAX_SOLVER_SIDE) {
        return fail(error, ERROR_LIMIT, "-grid {%d %d} is beyond the limit of %d cells a side",
                    grid.rows, grid.columns, MAX_SOLVER_SIDE);
    }
    if (stack_depth(stack) * stack_cells(stack) > MAX_SOLVER_CELLS) {
        return fail(error, ERROR_LIMIT,
                    "-grid {%d %d} in %zu layers is beyond the limit of %d cells", grid.rows,
                    grid.columns, stack_depth(stack), MAX_SOLVER_CELLS);
    }
    return package_check(&stack->package, stack->die, error);
}

size_t stack_layer_of(const DieStack *stack, size_t block)
{
    size_t layer = stack->count - 1;
    while (stack->layers[layer].first_block > block) {
        layer--;
    }
    return layer;
}

size_t stack_powered_layers(const DieStack *stack)
{
    size_t count = 0;
    for (size_t layer = 0; layer < stack->count; layer++) {
        count += stack->layers[layer].powered;
    }
    return count;
}

void stack_free(DieStack *stack)
{
    for (size_t layer = 0; layer < stack->count; layer++) {
        floorplan_free(&stack->layers[layer].floorplan);
        free(stack->layers[layer].floorplan_path);
        free(stack->layers[layer].trace_path);
    }
    free(stack->layers);
    floorplan_free(&stack->blocks);
    *stack = (DieStack){0};
}
