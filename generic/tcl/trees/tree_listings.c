/* $tree wires and $tree taps. */
#include "base/memory.h"
#include "tcl/trees/buffer_values.h"
#include "tcl/trees/tree_commands.h"

static const ResultKey wire_keys[] = {
    {"id", NULL, "the wire's index in the list"},
    {"parent", NULL, "the id of the wire that feeds it; empty at the root"},
    {"path", "um", "the wire's route: a rectilinear PATH with every jog and detour"},
    {"length", "um", "the length of that route"},
    {"layer", NULL, "the wire's LAYER"},
    {"sink", NULL, "the name of the sink at its end, or empty"},
    {"load", "fF", "the capacitance of that sink, or empty"},
    {"delay", "ps", "the insertion delay of that sink, or empty"},
    {"buffer", NULL, "the BUFFER at its end, or empty"},
    {"resistance", "ohm",
     "extracted trees only: the wire's resistance at the layer's tref, in place of the layer's"},
    {"capacitance", "fF",
     "extracted trees only: the capacitance lumped at the wire's end, in place of the layer's"},
    {"net", NULL, "extracted trees only: the name of the wire's net"},
    {"instance", NULL,
     "extracted trees only: the instance of the gate at the wire's end, or empty"},
    {NULL},
};

enum { WIRE_KEYS = COUNT_OF(wire_keys) - 1, EXTRACTED_KEYS = 4 };

enum { WIRE_BYTES = 800, POINT_BYTES = 140, TAP_BYTES = 2400 }; /* as Tcl values, with a margin */

/* The values that every wire's dict shares, in one list: keys, an empty value, layers, gates. */
static Tcl_Obj *new_shared_values(Call *call, const Tree *tree)
{
    Tcl_Obj *shared = new_list();
    for (size_t i = 0; i < WIRE_KEYS; i++) {
        list_append(shared, new_text(wire_keys[i].name));
    }
    list_append(shared, Tcl_NewObj());
    for (size_t i = 0; i < tree->layer_count; i++) {
        list_append(shared, new_layer(call, &tree->layers[i]));
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        list_append(shared, new_linear_buffer(call, &tree->gates[i]));
    }
    return shared;
}

static Tcl_Obj *new_label(const Tree *tree, int32_t label, Tcl_Obj *empty)
{
    return label == NONE ? empty : new_text(names_text(&tree->labels, (size_t)label));
}

static Tcl_Obj *new_wire(Call *call, const Tree *tree, size_t i, Tcl_Obj *const *shared)
{
    Tcl_Obj *empty = shared[WIRE_KEYS];
    Tcl_Obj *const *layers = shared + WIRE_KEYS + 1, *const *gates = layers + tree->layer_count;
    const Wire wire = tree->wires[i];
    const Sink *sink = tree_sink(tree, i);
    const Parasitic found = tree_parasitic(tree, i), *parasitic = tree->extracted ? &found : NULL;
    Tcl_Obj *const values[WIRE_KEYS] = {
        new_count(i),
        wire.parent == NONE ? empty : new_count((size_t)wire.parent),
        new_path(call, tree_path(tree, i)),
        new_number(call, path_length(tree_path(tree, i))),
        layers[wire.layer],
        sink ? new_text(tree_sink_name(tree, i)) : empty,
        sink ? new_number(call, sink->load) : empty,
        sink ? new_number(call, sink->delay) : empty,
        wire.gate == NONE ? empty : gates[wire.gate],
        parasitic ? new_number(call, parasitic->resistance) : NULL,
        parasitic ? new_number(call, parasitic->capacitance) : NULL,
        parasitic ? new_label(tree, parasitic->net, empty) : NULL,
        parasitic ? new_label(tree, parasitic->instance, empty) : NULL,
    };
    /* As a list it takes a fifth of the memory, and Tcl makes it a dict when it is used as one. */
    Tcl_Obj *pairs[2 * WIRE_KEYS];
    for (size_t k = 0; k < WIRE_KEYS; k++) {
        pairs[2 * k] = shared[k];
        pairs[2 * k + 1] = values[k];
    }
    return Tcl_NewListObj(2 * (parasitic ? WIRE_KEYS : WIRE_KEYS - EXTRACTED_KEYS), pairs);
}

static bool run_wires(Call *call, void *arguments)
{
    (void)arguments;
    const Tree *tree = call->self->data;
    if (!call_has_room(call, 1, tree->wire_count * WIRE_BYTES + tree->point_count * POINT_BYTES)) {
        return false;
    }
    Tcl_Obj *shared = new_shared_values(call, tree), *wires = new_list();
    Words words;
    parse_words(call, shared, &words);
    bool ok = call_return(call, wires);
    for (size_t i = 0; ok && i < tree->wire_count; i++) {
        list_append(wires, new_wire(call, tree, i, words.items));
        ok = work_check_at(&call->work, i, &call->error);
    }
    discard(shared);
    return ok;
}

const Command tree_wires_method = {
    .name = "wires",
    .summary = "Lists the wires, parents first. The first runs from the driver to the first tap, "
               "and has no length if the driver stands there.",
    .run = run_wires,
    .returns = "a list of dicts",
    .keys = wire_keys,
};

static Tcl_Obj *new_tap(Call *call, const Tree *tree, size_t wire, int level)
{
    const double position = path_length(tree_path(tree, wire + 1));
    const double length = position + path_length(tree_path(tree, tree_second_child(tree, wire)));
    Tcl_Obj *tap = Tcl_NewDictObj();
    dict_put(tap, "wire", new_count(wire));
    dict_put(tap, "level", new_count((size_t)level));
    dict_put(tap, "point", new_point(call, tree_end(tree, wire)));
    dict_put_number(call, tap, "length", length);
    dict_put_number(call, tap, "position", position);
    dict_put_number(call, tap, "shift", position - length / 2);
    return tap;
}

/* Keeps the level of each wire that ends on a tap from level `first` to `last`, makes the others'
 * NONE, and returns how many are kept. */
static size_t select_taps(const Tree *tree, int first, int last, int32_t *levels)
{
    size_t count = 0;
    tree_levels(tree, levels);
    for (size_t i = 0; i < tree->wire_count; i++) {
        const bool wanted = tree_branches(tree, i) && levels[i] >= first && levels[i] <= last;
        levels[i] = wanted ? levels[i] : NONE;
        count += wanted;
    }
    return count;
}

static Tcl_Obj *new_selected_taps(Call *call, const Tree *tree, int first, const int32_t *levels)
{
    Tcl_Obj *by_level = new_list(), *level;
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (!work_check_at(&call->work, i, &call->error)) {
            discard(by_level);
            return NULL;
        }
        if (levels[i] != NONE) {
            Tcl_ListObjIndex(NULL, by_level, levels[i] - first, &level);
            if (!level) {
                list_append(by_level, level = new_list());
            }
            list_append(level, new_tap(call, tree, i, levels[i]));
        }
    }
    Tcl_Obj *taps = new_list();
    for (Tcl_Size i = 0; Tcl_ListObjIndex(NULL, by_level, i, &level) == TCL_OK && level; i++) {
        Tcl_ListObjAppendList(NULL, taps, level);
    }
    discard(by_level);
    return taps;
}

Tcl_Obj *new_taps(Call *call, const Tree *tree, int first, int last)
{
    int32_t *levels;
    const bool ok = ALLOCATE(levels, tree->wire_count, &call->error) &&
                    call_has_room(call, select_taps(tree, first, last, levels), TAP_BYTES);
    Tcl_Obj *taps = ok ? new_selected_taps(call, tree, first, levels) : NULL;
    free(levels);
    return taps;
}

static bool run_taps(Call *call, void *arguments)
{
    const Tree *tree = call->self->data;
    const int level = *(const int *)arguments;
    if (!tree_check_built(tree, "a list of taps", &call->error)) {
        return false;
    }
    Tcl_Obj *taps =
        level == NONE ? new_taps(call, tree, 0, INT32_MAX) : new_taps(call, tree, level, level);
    return taps && call_return(call, taps);
}

static const Option tap_options[] = {
    {"-level", &index_type, 0, "K", NULL, "the one level to list; the root is level 0"},
    {NULL},
};

static const ResultKey tap_keys[] = {
    {"wire", NULL, "the id of the wire that ends on the tap"},
    {"level", NULL, "the number of taps above this one"},
    {"point", "um", "the tap's place on the die"},
    {"length", "um", "the length of the tap's segment, from one child to the other"},
    {"position", "um", "the tap's distance from the start of that segment"},
    {"shift", "um", "the tap's distance from the centre of that segment, toward its end"},
    {NULL},
};

const Command tree_taps_method = {
    .name = "taps",
    .summary = "Lists the tree's taps, in the order of its segments.",
    .options = tap_options,
    .size = sizeof(int),
    .run = run_taps,
    .returns = "a list of dicts",
    .keys = tap_keys,
};
