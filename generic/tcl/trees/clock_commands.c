/* The commands about trees, and the tree object. */
#include "clock/tap_route.h"
#include "tcl/trees/tree_commands.h"

static const Command clock_tree_command = {
    .name = "clock_tree",
    .summary = "Builds a clock tree, extracts one from a design, or loads a saved one.",
    .subcommands = (const Command *const[]){&htree_subcommand, &synthesize_subcommand,
                                            &extract_subcommand, &load_subcommand, NULL},
};

const Command *const clock_commands[] = {
    &clock_tree_command,    &clock_skew_command,   &clock_arrivals_command,
    &clock_balance_command, &clock_report_command, NULL,
};

static bool run_info(Call *call, void *arguments)
{
    (void)arguments;
    const Tree *tree = call->self->data;
    Tcl_Obj *info = Tcl_NewDictObj(), *layers = new_list(), *blockages = new_list();
    dict_put(info, "sinks", new_count(tree->sinks->count));
    dict_put(info, "wires", new_count(tree->wire_count));
    dict_put(info, "buffers", new_count(tree_gate_instances(tree)));
    dict_put(info, "extracted", Tcl_NewBooleanObj(tree->extracted));
    dict_put(info, "model", new_text(model_names[tree_default_model(tree)]));
    dict_put_number(call, info, "wirelength", tree->length);
    dict_put_number(call, info, "blind_wirelength", tree->blind_length);
    dict_put_number(call, info, "driver", tree->driver);
    dict_put(info, "source", new_point(call, tree_path(tree, 0).points[0]));
    dict_put(info, "bounds", new_box(call, tree->bounds));
    dict_put(info, "die", isfinite(tree->die.x0) ? new_box(call, tree->die) : Tcl_NewObj());
    dict_put(info, "outline", new_path(call, polyline_path(&tree->keepouts.outline)));
    for (size_t i = 0; i < tree->keepouts.blockages.count; i++) {
        list_append(blockages, new_box(call, tree->keepouts.blockages.items[i]));
    }
    dict_put(info, "blockages", blockages);
    for (size_t i = 0; i < tree->layer_count; i++) {
        list_append(layers, new_layer(call, &tree->layers[i]));
    }
    dict_put(info, "layers", layers);
    for (size_t i = 0; i < tree->notes.count; i++) {
        warn(&call->warnings, "%s", names_text(&tree->notes, i));
    }
    return call_return_dict(call, info);
}

static const ResultKey info_keys[] = {
    {"sinks", NULL, "the number of sinks"},
    {"wires", NULL, "the number of wires"},
    {"buffers", NULL, "the number of buffers and other gates"},
    {"extracted", NULL, "whether the tree came from a design"},
    {"model", NULL, "the delay model that times the tree by default"},
    {"wirelength", "um", "the total wire length, with every jog and detour"},
    {"blind_wirelength", "um",
     "the wire length of the heat-blind tree: as first drawn, before any balancing"},
    {"driver", "ohm", "the output resistance of the driver"},
    {"source", "um", "the position of the driver"},
    {"bounds", "um", "the bounding box of the wires"},
    {"die", "um", "the box that wires must stay in, or empty"},
    {"outline", "um", "the corners of a rectilinear die, as X Y ...; empty for a rectangle"},
    {"blockages", "um", "the boxes in which no buffer may stand"},
    {"layers", NULL, "the tree's layers, as a list of LAYER"},
    {"warnings", NULL, "what extraction had to assume, and values that may be in the wrong unit"},
    {NULL},
};

static const Command info_method = {
    .name = "info",
    .summary = "Describes the tree.",
    .run = run_info,
    .returns = "a dict",
    .keys = info_keys,
};

static bool run_copy(Call *call, void *arguments)
{
    (void)arguments;
    return call_return_object(call, &tree_class, tree_retain(call->self->data));
}

static const Command copy_method = {
    .name = "copy",
    .summary = "Makes an independent copy, which takes no memory until one of the two changes.",
    .run = run_copy,
    .returns = "a tree",
};

typedef struct {
    int wire;
    double position;
} TapMove;

static const Option move_options[] = {
    {"WIRE", &index_type, offsetof(TapMove, wire), NULL, REQUIRED,
     "the id of the wire that ends on the tap"},
    {"POSITION", &nonnegative_type, offsetof(TapMove, position), "um", REQUIRED,
     "the tap's new distance in um from the start of its segment"},
    {NULL},
};

static bool run_move_tap(Call *call, void *arguments)
{
    const TapMove *move = arguments;
    Tree *moved = tree_move_tap(call->self->data, (size_t)move->wire, move->position, &call->error);
    return moved && object_replace(call->self, moved, &call->error);
}

static const Command move_tap_method = {
    .name = "move_tap",
    .summary = "Slides one tap along its segment; the wire that feeds it follows. That changes the "
               "delay seen from above, so move taps from the leaves up.",
    .options = move_options,
    .size = sizeof(TapMove),
    .run = run_move_tap,
};

static void release_tree(void *data)
{
    tree_release(data);
}

const ObjectClass tree_class = {
    {
        .name = "tree",
        .summary = "A clock tree.",
        .subcommands =
            (const Command *const[]){&info_method, &tree_wires_method, &tree_taps_method,
                                     &tree_segments_method, &move_tap_method, &copy_method,
                                     &tree_save_method, &tree_write_method, &destroy_method, NULL},
    },
    release_tree,
};
