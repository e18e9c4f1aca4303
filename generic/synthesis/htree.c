#include "synthesis/htree.h"

#include "base/limits.h"
#include "base/memory.h"
#include "synthesis/htree_buffers.h"

enum { TILES_A_REPORT = 1 << 14 };

/* A block of the sinks' tiles, and the tap that feeds it. */
typedef struct {
    int column, row, columns, rows;
    int level;
    int32_t parent;
} Tile;

static Point block_centre(Box die, Tile whole, Tile block)
{
    return (Point){blend(die.x0, die.x1, (block.column + 0.5 * block.columns) / whole.columns),
                   blend(die.y0, die.y1, (block.row + 0.5 * block.rows) / whole.rows)};
}

static bool splits_rows(const HTreePlan *plan, int level)
{
    return (level % 2 == 0) == (plan->trunk == TRUNK_VERTICAL);
}

static Tile half_of(const HTreePlan *plan, Tile block, int which)
{
    if (splits_rows(plan, block.level++)) {
        block.rows /= 2;
        block.row += which * block.rows;
    } else {
        block.columns /= 2;
        block.column += which * block.columns;
    }
    return block;
}

static int16_t layer_of(const Tree *tree, int level)
{
    const size_t depth = level > 0 ? (size_t)level - 1 : 0, last = tree->layer_count - 1;
    return (int16_t)(depth < last ? depth : last);
}

static bool add_run(Tree *tree, Wire wire, Point *from, Point to, Error *error)
{
    const Point ends[] = {*from, to};
    *from = to;
    return tree_add_wire(tree, wire, (Path){ends, 2}, NULL, error);
}

/* The arm to a block's centre, in as many wires as its buffers cut it into. */
static bool add_block(Tree *tree, const HTreePlan *plan, const HTreeArm *arm, Tile block,
                      Point centre, Error *error)
{
    Wire wire = {.parent = block.parent, .sink = NONE, .layer = layer_of(tree, block.level)};
    const Point start = block.level > 0 ? tree_end(tree, (size_t)block.parent) : centre;
    Point from = start;
    for (size_t i = arm->buffer_count; i-- > 0;) {
        wire.gate = arm->buffers[i].kind;
        if (!add_run(tree, wire, &from, point_between(centre, start, arm->buffers[i].fraction),
                     error)) {
            return false;
        }
        wire.parent = (int32_t)tree->wire_count - 1;
    }
    wire.gate = NONE;
    if (block.level == plan->levels) {
        char name[32];
        format_text(name, sizeof name, "s%d_%d", block.column, block.row);
        wire.sink = (int32_t)tree->sinks->count;
        if (!sinks_add(tree->sinks, name, (Sink){centre, plan->load, 0}, error)) {
            return false;
        }
    }
    return add_run(tree, wire, &from, centre, error);
}

static Tile whole_die(const HTreePlan *plan)
{
    Tile whole = {.columns = 1, .rows = 1, .parent = NONE};
    for (int level = 0; level < plan->levels; level++) {
        *(splits_rows(plan, level) ? &whole.rows : &whole.columns) *= 2;
    }
    return whole;
}

static void measure_arms(const Tree *tree, const HTreePlan *plan, HTreeArm *arms)
{
    const Tile whole = whole_die(plan);
    Point above = block_centre(plan->die, whole, whole);
    for (Tile block = whole; block.level <= plan->levels; block = half_of(plan, block, 0)) {
        const Point centre = block_centre(plan->die, whole, block);
        arms[block.level] = (HTreeArm){metal_of(&tree->layers[layer_of(tree, block.level)]),
                                       manhattan(above, centre)};
        above = centre;
    }
}

static bool draw(Tree *tree, const HTreePlan *plan, const HTreeArm *arms, Error *error)
{
    const Tile whole = whole_die(plan);
    Tile stack[MAX_HTREE_LEVELS + 1] = {whole};
    const size_t tiles = (size_t)2 << plan->levels;
    for (size_t depth = 1, done = 0; depth > 0; done++) {
        Tile block = stack[--depth];
        if (!work_step(plan->progress, done, tiles, TILES_A_REPORT, error) ||
            !add_block(tree, plan, &arms[block.level], block, block_centre(plan->die, whole, block),
                       error)) {
            return false;
        }
        if (block.level < plan->levels) {
            block.parent = (int32_t)tree->wire_count - 1;
            stack[depth++] = half_of(plan, block, 1);
            stack[depth++] = half_of(plan, block, 0);
        }
    }
    names_drop_index(&tree->sinks->names);
    return true;
}

static bool buffer_and_draw(Tree *tree, const HTreePlan *plan, Error *error)
{
    HTreeArm arms[MAX_HTREE_LEVELS + 1] = {0};
    ArmBuffer *buffers = NULL;
    measure_arms(tree, plan, arms);
    const bool ok = buffering_apply(&plan->buffering, tree, error) &&
                    (tree->gate_count == 0 || (ALLOCATE(buffers, MAX_BUFFER_DEPTH, error) &&
                                               htree_place_buffers(plan, arms, buffers, error))) &&
                    draw(tree, plan, arms, error);
    free(buffers);
    return ok;
}

Tree *htree_build(const HTreePlan *plan, Error *error)
{
    if (plan->levels > MAX_HTREE_LEVELS) {
        error_set(error, ERROR_LIMIT, "-levels is at most %d, not %d", MAX_HTREE_LEVELS,
                  plan->levels);
        return NULL;
    }
    SinkSet *sinks = sinks_create(error);
    Tree *tree = sinks ? tree_create(sinks, error) : NULL;
    sinks_release(sinks);
    if (!tree) {
        return NULL;
    }
    tree->die = plan->die;
    tree->driver = plan->driver;
    bool ok = true;
    for (size_t i = 0; ok && i < plan->layers.count; i++) {
        ok = tree_add_layer(tree, &plan->layers.items[i], error);
    }
    return tree_finished(tree, ok && buffer_and_draw(tree, plan, error), error);
}
