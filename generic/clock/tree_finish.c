/* Ordering a new tree's wires, and checking that it is one. */
#include "base/limits.h"
#include "base/memory.h"
#include "clock/tree.h"

/* Leaves in each wire's `after` the number of wires in its subtree. */
static bool count_subtrees(Tree *tree, Error *error)
{
    Wire *wires = tree->wires;
    for (size_t i = 0; i < tree->wire_count; i++) {
        const int32_t parent = wires[i].parent;
        if (i == 0 ? parent != NONE : parent < 0 || (size_t)parent >= i) {
            return fail(error, ERROR_VALUE, "wire %zu does not come after its parent", i);
        }
        wires[i].after = 1;
    }
    for (size_t i = tree->wire_count; i-- > 1;) {
        wires[wires[i].parent].after += wires[i].after;
    }
    return true;
}

/* Numbers the wires depth-first. Each wire's `after` serves as the next free number below it, and
 * so ends as what its name says. */
static void number_wires(Tree *tree, int32_t *numbers)
{
    Wire *wires = tree->wires;
    wires[0].after = 1;
    for (size_t i = 1; i < tree->wire_count; i++) {
        Wire *parent = &wires[wires[i].parent];
        numbers[i] = parent->after;
        parent->after += wires[i].after;
        wires[i].after = numbers[i] + 1;
        wires[i].parent = numbers[wires[i].parent];
    }
}

static void swap_wires(Tree *tree, size_t i, size_t j)
{
    const Wire wire = tree->wires[i];
    tree->wires[i] = tree->wires[j];
    tree->wires[j] = wire;
    if (tree->parasitics) {
        const Parasitic parasitic = tree->parasitics[i];
        tree->parasitics[i] = tree->parasitics[j];
        tree->parasitics[j] = parasitic;
    }
}

static bool order_depth_first(Tree *tree, Error *error)
{
    int32_t *numbers;
    if (!count_subtrees(tree, error) || !ALLOCATE(numbers, tree->wire_count, error)) {
        return false;
    }
    number_wires(tree, numbers);
    for (size_t i = 0; i < tree->wire_count; i++) {
        while ((size_t)numbers[i] != i) {
            const int32_t place = numbers[i];
            swap_wires(tree, i, (size_t)place);
            numbers[i] = numbers[place];
            numbers[place] = place;
        }
    }
    free(numbers);
    return true;
}

/* What is wrong with a wire's path, or NULL. */
static const char *path_fault(const Tree *tree, size_t wire)
{
    const Path path = tree_path(tree, wire);
    if (path.count < 2) {
        return "has fewer than two points";
    }
    for (size_t i = 0; i < path.count; i++) {
        const Point p = path.points[i];
        if (!(fabs(p.x) <= MAX_COORDINATE && fabs(p.y) <= MAX_COORDINATE)) {
            return "has a coordinate out of range";
        }
        if (i > 0 && p.x != path.points[i - 1].x && p.y != path.points[i - 1].y) {
            return "is not rectilinear";
        }
    }
    if (wire > 0 && !same_point(path.points[0], tree_end(tree, (size_t)tree->wires[wire].parent))) {
        return "does not start where its parent ends";
    }
    if (keepouts_bar_wire(&tree->keepouts, path)) {
        return "leaves the die's outline";
    }
    if (tree->wires[wire].gate != NONE && keepouts_bar_buffer(&tree->keepouts, path_end(path))) {
        return "ends on a buffer that is in a blockage or off the die's outline";
    }
    return NULL;
}

/* What is wrong with what stands at a wire's end, or NULL. `reached` marks the sinks seen. */
static const char *end_fault(const Tree *tree, size_t i, bool *reached)
{
    const Wire wire = tree->wires[i];
    if ((size_t)wire.layer >= tree->layer_count ||
        (wire.gate != NONE && (size_t)wire.gate >= tree->gate_count) ||
        (wire.sink != NONE && (size_t)wire.sink >= tree->sinks->count)) {
        return "names a layer, gate or sink that does not exist";
    }
    size_t children = 0;
    FOR_CHILDREN (child, tree, i) {
        children++;
    }
    if (wire.sink != NONE) {
        if (children > 0 || wire.gate != NONE || reached[wire.sink] ||
            !same_point(tree_end(tree, i), tree_sink(tree, i)->at)) {
            return "is not the one wire that ends at its sink";
        }
        reached[wire.sink] = true;
        return NULL;
    }
    if (tree->extracted) {
        return NULL;
    }
    if (children != (wire.gate == NONE ? 2 : 1)) {
        return "ends on neither a sink, a buffer with one wire, nor a tap with two";
    }
    return children == 2 &&
                   tree->wires[i + 1].layer != tree->wires[tree_second_child(tree, i)].layer
               ? "feeds two different layers"
               : NULL;
}

static bool check_wires(Tree *tree, bool *reached, Error *error)
{
    size_t sinks = 0;
    tree->bounds = EMPTY_BOX;
    tree->length = 0;
    for (size_t i = 0; i < tree->wire_count; i++) {
        const char *fault = path_fault(tree, i);
        if (fault || (fault = end_fault(tree, i, reached))) {
            return fail(error, ERROR_VALUE, "wire %zu %s", i, fault);
        }
        const Path path = tree_path(tree, i);
        for (size_t k = 0; k < path.count; k++) {
            tree->bounds = box_with(tree->bounds, path.points[k]);
        }
        tree->length += path_length(path);
        sinks += tree->wires[i].sink != NONE;
    }
    return sinks == tree->sinks->count ||
           fail(error, ERROR_VALUE, "the wires reach %zu of %zu sinks", sinks, tree->sinks->count);
}

bool tree_finish(Tree *tree, Error *error)
{
    if (tree->wire_count == 0 || tree->sinks->count == 0) {
        return fail(error, ERROR_VALUE, "a tree needs at least one sink");
    }
    bool *reached;
    if (!order_depth_first(tree, error) || !ALLOCATE(reached, tree->sinks->count, error)) {
        return false;
    }
    const bool ok = check_wires(tree, reached, error);
    free(reached);
    tree->blind_length = given_or(tree->blind_length, tree->length);
    return ok;
}
