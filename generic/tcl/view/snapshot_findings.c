/* What a snapshot says of where its skew comes from. */
#include <string.h>

#include "tcl/view/picture_options.h"

static Tcl_Obj *new_sink(Call *call, const Snapshot *snapshot, size_t wire)
{
    Tcl_Obj *sink = Tcl_NewDictObj();
    dict_put(sink, "name", new_text(tree_sink_name(snapshot->tree, wire)));
    dict_put_number(call, sink, "arrival", snapshot_value(snapshot, MEASURE_ARRIVAL, wire));
    return sink;
}

static Tcl_Obj *new_branch(Call *call, const Snapshot *snapshot, BranchPoint point)
{
    const Tree *tree = snapshot->tree;
    Tcl_Obj *branch = Tcl_NewDictObj();
    dict_put(branch, "point", new_point(call, tree_end(tree, point.wire)));
    dict_put(branch, "net", new_text(tree_label(tree, tree_parasitic(tree, point.early).net)));
    dict_put(branch, "sinks", new_count(snapshot->subtrees[point.wire].sinks));
    dict_put_number(call, branch, "skew", point.skew);
    return branch;
}

static bool run_landmarks(Call *call, void *arguments)
{
    (void)arguments;
    const Snapshot *snapshot = own_snapshot(call);
    Tcl_Obj *landmarks = Tcl_NewDictObj(), *branches = new_list();
    for (size_t i = 0; i < snapshot->branch_count; i++) {
        list_append(branches, new_branch(call, snapshot, snapshot->branches[i]));
    }
    dict_put(landmarks, "earliest", new_sink(call, snapshot, snapshot->skew.earliest));
    dict_put(landmarks, "latest", new_sink(call, snapshot, snapshot->skew.latest));
    dict_put(landmarks, "branches", branches);
    return call_return(call, landmarks);
}

const Command snapshot_landmarks_method = {
    .name = "landmarks",
    .summary = "Gives the earliest and latest sinks, and the worst branch points.",
    .run = run_landmarks,
};

/* The wire that ends on a sink, or NONE. An H-tree's names have no index to look in. */
static int32_t find_sink_wire(const Tree *tree, const char *name)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (tree_sink(tree, i) && strcmp(tree_sink_name(tree, i), name) == 0) {
            return (int32_t)i;
        }
    }
    return NONE;
}

/* In ps at a wire's end; 0 at NONE, which is the source. */
static double reached(const Tree *tree, const Timing *timing, int32_t wire)
{
    return wire == NONE                    ? 0
           : tree_sink(tree, (size_t)wire) ? sink_arrival(tree, timing, (size_t)wire)
                                           : timing->arrival[wire];
}

/* From the input of the gate at the end of `driver`, or with NONE the source, to that of `last`. */
static Tcl_Obj *new_stage(Call *call, const Snapshot *snapshot, int32_t driver, int32_t last)
{
    const Tree *tree = snapshot->tree;
    const double arrival = reached(tree, &snapshot->timing, last);
    const double delay = arrival - reached(tree, &snapshot->timing, driver);
    const double cold =
        reached(tree, &snapshot->cold, last) - reached(tree, &snapshot->cold, driver);
    const bool gated = driver != NONE;
    const int32_t instance = gated ? tree_parasitic(tree, (size_t)driver).instance : NONE;
    Tcl_Obj *stage = Tcl_NewDictObj();
    dict_put(stage, "instance", new_text(tree_label(tree, instance)));
    dict_put(stage, "cell", new_text(gated ? tree_gate(tree, (size_t)driver)->name : ""));
    dict_put(stage, "wire", new_count((size_t)last));
    dict_put_number(call, stage, "delay", delay);
    dict_put_number(call, stage, "heat", delay - cold);
    dict_put_number(call, stage, "arrival", arrival);
    return stage;
}

static bool run_path(Call *call, void *arguments)
{
    const char *name = *(char **)arguments;
    const Snapshot *snapshot = own_snapshot(call);
    const Tree *tree = snapshot->tree;
    const int32_t last = find_sink_wire(tree, name);
    if (last == NONE) {
        return fail(&call->error, ERROR_VALUE, "the tree has no sink \"%.100s\"", name);
    }
    Tcl_Obj *stages = new_list();
    int32_t driver = NONE;
    for (int32_t wire = 0; wire <= last;) {
        const bool on_path = tree->wires[wire].after > last;
        if (on_path && (wire == last || tree_gate(tree, (size_t)wire))) {
            list_append(stages, new_stage(call, snapshot, driver, wire));
            driver = wire;
        }
        wire = on_path ? wire + 1 : tree->wires[wire].after;
    }
    return call_return(call, stages);
}

const Command snapshot_path_method = {
    .name = "path",
    .summary = "Lists the stages from the source to a sink.",
    .options = (const Option[]){{"SINK", &text_type, 0, NULL, REQUIRED, "its name"}, {NULL}},
    .size = sizeof(char *),
    .run = run_path,
};
