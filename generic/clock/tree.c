#include "clock/tree.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

const Field tree_fields[] = {
    {"driver", offsetof(Tree, driver)},
    {"input_slew", offsetof(Tree, input_slew)},
    {"pin_tref", offsetof(Tree, pin_tref)},
    {"sink_tc", offsetof(Tree, sink_tc)},
    {"max_load", offsetof(Tree, limits.load)},
    {"max_slew", offsetof(Tree, limits.slew)},
    {"blind_wirelength", offsetof(Tree, blind_length)},
    {NULL},
};

Tree *tree_create(SinkSet *sinks, Error *error)
{
    Tree *tree;
    if (!ALLOCATE(tree, 1, error)) {
        return NULL;
    }
    *tree = (Tree){.references = 1,
                   .sinks = sinks_retain(sinks),
                   .input_slew = DEFAULT_INPUT_SLEW,
                   .pin_tref = 25,
                   .die = EMPTY_BOX,
                   .limits = {NAN, NAN},
                   .blind_length = NAN};
    return tree;
}

Tree *tree_create_like(const Tree *tree, Error *error)
{
    Tree *like = tree_create(tree->sinks, error);
    bool ok = like && keepouts_copy(&tree->keepouts, &like->keepouts, error);
    for (size_t i = 0; ok && i < tree->layer_count; i++) {
        ok = tree_add_layer(like, &tree->layers[i], error);
    }
    for (size_t i = 0; ok && i < tree->gate_count; i++) {
        ok = tree_add_gate(like, &tree->gates[i], error);
    }
    for (size_t i = 0; ok && i < tree->notes.count; i++) {
        ok = names_append(&like->notes, names_text(&tree->notes, i), error) != NONE;
    }
    if (!ok) {
        tree_release(like);
        return NULL;
    }
    like->driver = tree->driver;
    like->edge = tree->edge;
    like->input_slew = tree->input_slew;
    like->pin_tref = tree->pin_tref;
    like->sink_tc = tree->sink_tc;
    like->fixed_source = tree->fixed_source;
    like->die = tree->die;
    like->limits = tree->limits;
    like->blind_length = tree->blind_length;
    return like;
}

Tree *tree_create_unrouted(const Tree *tree, Error *error)
{
    Tree *like = tree_create_like(tree, error);
    if (!like) {
        return NULL;
    }
    like->wire_count = like->wire_capacity = tree->wire_count;
    like->wires = duplicate(tree->wires, tree->wire_count, sizeof *tree->wires, error);
    if (!like->wires) {
        tree_release(like);
        return NULL;
    }
    return like;
}

Tree *tree_with_sinks(const Tree *tree, SinkSet *sinks, Error *error)
{
    Tree *copy = tree_create_unrouted(tree, error);
    if (!copy) {
        return NULL;
    }
    sinks_release(copy->sinks);
    copy->sinks = sinks_retain(sinks);
    copy->point_count = copy->point_capacity = tree->point_count;
    copy->points = duplicate(tree->points, tree->point_count, sizeof *tree->points, error);
    return tree_finished(copy, copy->points != NULL, error);
}

Tree *tree_finished(Tree *tree, bool drawn, Error *error)
{
    if (tree && drawn && tree_finish(tree, error)) {
        return tree;
    }
    tree_release(tree);
    return NULL;
}

Tree *tree_retain(Tree *tree)
{
    tree->references++;
    return tree;
}

void tree_release(Tree *tree)
{
    if (!tree || --tree->references > 0) {
        return;
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        gate_free(&tree->gates[i]);
    }
    free(tree->gates);
    free(tree->layers);
    free(tree->wires);
    free(tree->points);
    free(tree->parasitics);
    free(tree->thresholds);
    keepouts_free(&tree->keepouts);
    names_free(&tree->labels);
    names_free(&tree->notes);
    sinks_release(tree->sinks);
    free(tree);
}

static bool check_room(size_t count, int most, const char *what, Error *error)
{
    return count <= (size_t)most ||
           fail(error, ERROR_LIMIT, "a tree has at most %d %s", most, what);
}

bool tree_add_layer(Tree *tree, const Layer *layer, Error *error)
{
    if (!check_room(tree->layer_count + 1, MAX_TREE_KINDS, "layers", error) ||
        !RESERVE(tree->layers, tree->layer_capacity, tree->layer_count + 1, error)) {
        return false;
    }
    tree->layers[tree->layer_count++] = *layer;
    return true;
}

bool tree_add_gate(Tree *tree, const Gate *gate, Error *error)
{
    if (!gate_check(gate, error) ||
        !check_room(tree->gate_count + 1, MAX_TREE_KINDS, "kinds of gate", error) ||
        !RESERVE(tree->gates, tree->gate_capacity, tree->gate_count + 1, error)) {
        return false;
    }
    return gate_copy(gate, &tree->gates[tree->gate_count++], error);
}

bool tree_add_thresholds(Tree *tree, const Thresholds *thresholds, Error *error)
{
    if (!thresholds_are_ordered(thresholds)) {
        return fail(error, ERROR_VALUE, "the thresholds of a pin are not in order");
    }
    if (!RESERVE(tree->thresholds, tree->threshold_capacity, tree->threshold_count + 1, error)) {
        return false;
    }
    tree->thresholds[tree->threshold_count++] = *thresholds;
    return true;
}

bool tree_set_path(Tree *tree, size_t wire, Path path, Error *error)
{
    const size_t needed = tree->point_count + path.count;
    if (!check_room(needed, MAX_TREE_POINTS, "points", error) ||
        !RESERVE(tree->points, tree->point_capacity, needed, error)) {
        return false;
    }
    memcpy(tree->points + tree->point_count, path.points, path.count * sizeof *path.points);
    tree->wires[wire].first_point = (uint32_t)tree->point_count;
    tree->wires[wire].point_count = (uint32_t)path.count;
    tree->point_count = needed;
    return true;
}

bool tree_add_wire(Tree *tree, Wire wire, Path path, const Parasitic *parasitic, Error *error)
{
    const size_t number = tree->wire_count;
    if (!check_room(number + 1, MAX_TREE_WIRES, "wires", error) ||
        !RESERVE(tree->wires, tree->wire_capacity, number + 1, error) ||
        (parasitic && !RESERVE(tree->parasitics, tree->parasitic_capacity, number + 1, error))) {
        return false;
    }
    tree->wires[number] = wire;
    if (parasitic) {
        tree->parasitics[number] = *parasitic;
    }
    if (!tree_set_path(tree, number, path, error)) {
        return false;
    }
    tree->wire_count++;
    return true;
}

void tree_levels(const Tree *tree, int32_t *levels)
{
    levels[0] = 0;
    for (size_t i = 1; i < tree->wire_count; i++) {
        const size_t parent = (size_t)tree->wires[i].parent;
        levels[i] = levels[parent] + tree_branches(tree, parent);
    }
}

size_t tree_gate_instances(const Tree *tree)
{
    size_t count = 0;
    for (size_t i = 0; tree->gate_count > 0 && i < tree->wire_count; i++) {
        count += tree->wires[i].gate != NONE;
    }
    return count;
}

bool tree_check_built(const Tree *tree, const char *job, Error *error)
{
    return !tree->extracted ||
           fail(
               error, ERROR_USAGE,
               "%s needs an H-tree or a synthesized tree, and this one was extracted from a design",
               job);
}
