/* The one tree type, whether drawn as an H, synthesized or extracted. Every wire has resistance and
 * capacitance (clock/tree_rc.h), and every gate has arcs (clock/gate.h).
 *
 * A tree is a flat array of wires in depth-first order. Wire 0 starts at the driver, and has no
 * length unless the source stands apart from the first tap. Every other wire starts where its
 * parent ends. The wires below wire i are those from i + 1 up to its `after`.
 *
 * In a tree that we built, a wire ends on a sink, on a buffer with one child (its output wire), or
 * on a tap with two children on one layer. An extracted tree may branch freely and have stubs.
 * No wire or gate is where the tree's keepouts bar it.
 *
 * Once finished, a tree is shared and never changes: balancing makes a new one. */
#pragma once

#include "clock/gate.h"
#include "clock/keepouts.h"
#include "clock/sinks.h"

typedef struct {
    int32_t parent; /* NONE for wire 0 */
    int32_t after;  /* the first wire that is not below this one */
    uint32_t first_point, point_count;
    int32_t sink;  /* at its end, or NONE; a wire with a sink has no children */
    int16_t gate;  /* the kind of gate at its end, which drives its children, or NONE */
    int16_t layer; /* index into the tree's layers */
} Wire;

/* What extraction found for a wire. It stands in for the layer's resistance and capacitance. */
typedef struct {
    double resistance;  /* ohm at the layer's tref */
    double capacitance; /* fF lumped at the wire's end, beside any sink or gate */
    int32_t net;        /* in the tree's labels, or NONE */
    int32_t instance;   /* of the gate at its end, likewise */
    double pin_slope;   /* fF/C by which the pin at its end grows from the tree's pin_tref */
    int32_t thresholds; /* of the sink at its end, among the tree's, or NONE */
} Parasitic;

#define NO_PARASITIC ((Parasitic){0, 0, NONE, NONE, 0, NONE})
#define DEFAULT_INPUT_SLEW 100.0 /* ps */

/* What each driver of a buffered tree is held to; NAN where it is free. */
typedef struct {
    double load; /* fF */
    double slew; /* ps, 10 to 90 % */
} StageLimits;

typedef struct {
    int references;
    Wire *wires;
    size_t wire_count, wire_capacity;
    Point *points; /* of every path */
    size_t point_count, point_capacity;
    Layer *layers;
    size_t layer_count, layer_capacity;
    Gate *gates;
    size_t gate_count, gate_capacity;
    SinkSet *sinks;
    Parasitic *parasitics; /* one a wire, or NULL where the layers give all */
    size_t parasitic_capacity;
    Thresholds *thresholds; /* the first is the root's; may be empty */
    size_t threshold_count, threshold_capacity;
    Names labels;
    Names notes; /* what its making assumed or doubted, repeated as warnings by each timing */

    bool extracted;    /* a router drew it, so its geometry is not ours to change */
    double driver;     /* ohm */
    Edge edge;         /* at the root */
    double input_slew; /* ps there, as its library measures slew */
    double pin_tref;   /* C, of the loads of pins that are no gate's */
    double sink_tc;    /* 1/C, by which every sink's load grows from there */
    bool fixed_source; /* wire 0 must start where it does, not at the first tap */
    Box die;           /* that wires must stay on; EMPTY_BOX if none was given */
    Keepouts keepouts;
    StageLimits limits;
    double blind_length; /* um, before heat was considered: what wire budgets are fractions of */

    Box bounds;    /* of every point; this and the next are set by tree_finish */
    double length; /* um */
} Tree;

/* The numbers that a tree's maker sets. */
extern const Field tree_fields[];

/* Building: create, add layers, gates and wires (each after its parent), then finish. */
Tree *tree_create(SinkSet *sinks, Error *error);
bool tree_add_layer(Tree *tree, const Layer *layer, Error *error);
bool tree_add_gate(Tree *tree, const Gate *gate, Error *error);
bool tree_add_thresholds(Tree *tree, const Thresholds *thresholds, Error *error);

/* Takes `parent`, `sink`, `gate` and `layer` from `wire`. Either every wire has a parasitic or none
 * has. The new wire is number wire_count - 1. */
bool tree_add_wire(Tree *tree, Wire wire, Path path, const Parasitic *parasitic, Error *error);

/* Gives a wire of an unfinished tree a path, which must not point into the tree. */
bool tree_set_path(Tree *tree, size_t wire, Path path, Error *error);

/* Puts the wires in depth-first order, keeping the order of siblings, and checks all that the top
 * of this file promises. */
bool tree_finish(Tree *tree, Error *error);

/* An unfinished tree with the same sinks, layers, gates and settings, and no wires. */
Tree *tree_create_like(const Tree *tree, Error *error);

/* The same with the wires of a built tree too, each waiting for its path. */
Tree *tree_create_unrouted(const Tree *tree, Error *error);

/* A finished copy of a built tree, to other sinks that stand at the same places. */
Tree *tree_with_sinks(const Tree *tree, SinkSet *sinks, Error *error);

/* Finishes `tree` if `drawn` and returns it; on any failure releases it and returns NULL. */
Tree *tree_finished(Tree *tree, bool drawn, Error *error);

Tree *tree_retain(Tree *tree);
void tree_release(Tree *tree);

/* A loop over the children of a wire. */
#define FOR_CHILDREN(child, tree, wire)                                                            \
    for (size_t child = (size_t)(wire) + 1; (child) < (size_t)(tree)->wires[wire].after;           \
         (child) = (size_t)(tree)->wires[child].after)

/* A loop over the wires of the stage behind the gate at the end of `driver`, or with NONE the
 * root's. Each comes after its parent. */
#define FOR_STAGE_WIRES(wire, tree, driver)                                                        \
    for (size_t wire = (size_t)((driver) + 1);                                                     \
         (wire) < (size_t)(tree)->wires[(driver) == NONE ? 0 : (driver)].after;                    \
         (wire) = tree_gate(tree, wire) ? (size_t)(tree)->wires[wire].after : (wire) + 1)

static inline Path tree_path(const Tree *tree, size_t wire)
{
    return (Path){tree->points + tree->wires[wire].first_point, tree->wires[wire].point_count};
}

static inline Point tree_end(const Tree *tree, size_t wire)
{
    return path_end(tree_path(tree, wire));
}

static inline const Layer *tree_layer(const Tree *tree, size_t wire)
{
    return &tree->layers[tree->wires[wire].layer];
}

/* The gate at a wire's end, or NULL. */
static inline const Gate *tree_gate(const Tree *tree, size_t wire)
{
    return tree->wires[wire].gate == NONE ? NULL : &tree->gates[tree->wires[wire].gate];
}

/* The sink at a wire's end, or NULL. */
static inline const Sink *tree_sink(const Tree *tree, size_t wire)
{
    return tree->wires[wire].sink == NONE ? NULL : &tree->sinks->items[tree->wires[wire].sink];
}

static inline const char *tree_sink_name(const Tree *tree, size_t wire)
{
    return names_text(&tree->sinks->names, (size_t)tree->wires[wire].sink);
}

static inline Parasitic tree_parasitic(const Tree *tree, size_t wire)
{
    return tree->parasitics ? tree->parasitics[wire] : NO_PARASITIC;
}

/* The name of a net or an instance; empty for NONE. */
static inline const char *tree_label(const Tree *tree, int32_t label)
{
    return label == NONE ? "" : names_text(&tree->labels, (size_t)label);
}

/* Whether a wire leaves the root or a gate. */
static inline bool starts_stage(const Tree *tree, size_t wire)
{
    return wire == 0 || tree_gate(tree, (size_t)tree->wires[wire].parent);
}

/* Whether more than one wire starts at this one's end. */
static inline bool tree_branches(const Tree *tree, size_t wire)
{
    const int32_t after = tree->wires[wire].after;
    return (size_t)after > wire + 1 && tree->wires[wire + 1].after < after;
}

/* Of a wire that branches; the first child is wire + 1. */
static inline size_t tree_second_child(const Tree *tree, size_t wire)
{
    return (size_t)tree->wires[wire + 1].after;
}

/* Fills in how many branch points lie above each wire's end. */
void tree_levels(const Tree *tree, int32_t *levels);

/* How many wires end on a gate. */
size_t tree_gate_instances(const Tree *tree);

/* Fails for an extracted tree, whose geometry is not ours to use for `job`. */
bool tree_check_built(const Tree *tree, const char *job, Error *error);
