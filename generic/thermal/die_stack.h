/* Layers of one size under a package, as in HotSpot's grid model. One die is the smallest stack:
 * its silicon and the interface. Layer 0 is the farthest from the air, and the spreader and the
 * sink are numbered after the last. */
#pragma once

#include "thermal/floorplan.h"
#include "thermal/package.h"
#include "thermal/raster.h"

enum { MAX_STACK_LAYERS = 126, PACKAGE_LAYERS = 2 };
enum { MAX_SOLVER_LAYERS = MAX_STACK_LAYERS + PACKAGE_LAYERS };
enum { MAX_SOLVER_SIDE = 2048, MAX_SOLVER_CELLS = 1 << 26 }; /* the second in all the layers */

typedef struct {
    PackageSlab slab;
    bool spreads;                      /* heat flows along it, and not only through it */
    bool powered;                      /* its blocks dissipate */
    Floorplan floorplan;               /* may be empty */
    char *floorplan_path, *trace_path; /* as a layer file names them, or NULL */
    size_t first_block;                /* of a powered layer, among the stack's */
} StackLayer;

/* A zeroed DieStack is empty. */
typedef struct {
    StackLayer *layers;
    size_t count, capacity;
    Box die;
    Package package;
    GridShape grid;
    bool detailed; /* cells are joined as by HotSpot's -detailed_3D on */

    /* The blocks of the powered layers, in their order. A name that several layers have is prefixed
     * as in HotSpot's results: layer_2_cache. */
    Floorplan blocks;
} DieStack;

/* A zeroed layer at the end, valid until the next is added; NULL on failure. */
StackLayer *stack_add_layer(DieStack *stack, Error *error);

/* Fails if the grid is too fine for the solver, or the die too wide for its package. */
bool stack_check(const DieStack *stack, Error *error);

/* Fills in `blocks`, once every layer is there. */
bool stack_list_blocks(DieStack *stack, Error *error);

/* The block that a layer has under this name, among the stack's; or NONE. */
int32_t stack_find_block(const DieStack *stack, size_t layer, const char *name);

size_t stack_layer_of(const DieStack *stack, size_t block);
size_t stack_powered_layers(const DieStack *stack);

void stack_free(DieStack *stack);

static inline size_t stack_depth(const DieStack *stack)
{
    return stack->count + PACKAGE_LAYERS;
}

static inline size_t stack_cells(const DieStack *stack)
{
    return (size_t)stack->grid.rows * (size_t)stack->grid.columns;
}

/* In um^2. */
static inline double stack_cell_area(const DieStack *stack)
{
    return box_area(stack->die) / (double)stack_cells(stack);
}

static inline Raster stack_raster(const DieStack *stack, double *cells)
{
    return (Raster){stack->die, (size_t)stack->grid.rows, (size_t)stack->grid.columns, cells};
}
