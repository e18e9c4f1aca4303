/* $tree segments. */
#include "base/memory.h"
#include "clock/tap_route.h"
#include "tcl/binding/doubts.h"
#include "tcl/wire/wire_commands.h"

/* Adds the first tap at or below the end of `wire`, if there is one. */
static void add_tap_below(const Tree *tree, size_t wire, size_t *taps, size_t *count)
{
    while (tree_gate(tree, wire)) {
        wire++;
    }
    if (tree_branches(tree, wire)) {
        taps[(*count)++] = wire;
    }
}

/* Lists the wires that end on taps, level by level, as far as `level`. Returns how many there are,
 * and sets `first` to where that level begins. */
static size_t list_taps(const Tree *tree, int level, size_t *taps, size_t *first)
{
    size_t count = 0, next = 0;
    add_tap_below(tree, 0, taps, &count);
    for (int reached = 0; reached != level && next < count; reached++) {
        for (const size_t end = count; next < end; next++) {
            FOR_CHILDREN (child, tree, taps[next]) {
                add_tap_below(tree, child, taps, &count);
            }
        }
    }
    *first = level == NONE ? 0 : next;
    return count;
}

static Tcl_Obj *new_segment(Call *call, Tree *tree, size_t wire)
{
    Polyline route = {0};
    if (!route_through(tree, wire, &route, &call->error)) {
        free(route.points);
        return NULL;
    }
    SegmentObject *object = segment_object_along(
        tree_layer(tree, wire + 1), (PointList){route.points, route.count}, &call->error);
    if (!object) {
        return NULL;
    }
    object->tree = tree_retain(tree);
    object->wire = wire;
    doubts_merge(&object->inherited, call->doubts);
    return object_create(call, &segment_class, object);
}

static void destroy_all(Call *call, Tcl_Obj *segments)
{
    Tcl_Obj *name;
    for (Tcl_Size i = 0; Tcl_ListObjIndex(NULL, segments, i, &name) == TCL_OK && name; i++) {
        Tcl_DeleteCommand(call->interp, Tcl_GetString(name));
    }
}

static bool run_segments(Call *call, void *arguments)
{
    Tree *tree = call->self->data;
    size_t *taps, first;
    if (!tree_check_built(tree, "segments", &call->error) ||
        !ALLOCATE(taps, tree->sinks->count, &call->error)) {
        return false;
    }
    const size_t count = list_taps(tree, *(int *)arguments, taps, &first);
    bool ok = call_has_room(call, count - first, 1500) && call_return(call, new_list());
    for (size_t i = first; ok && i < count; i++) {
        Tcl_Obj *segment =
            work_check_at(&call->work, i, &call->error) ? new_segment(call, tree, taps[i]) : NULL;
        if (segment) {
            list_append(call->result, segment);
        } else {
            destroy_all(call, call->result);
            ok = false;
        }
    }
    free(taps);
    return ok;
}

static const Option segments_options[] = {
    {"-level", &index_type, 0, "K", NULL, "the one level to list; the root is level 0"},
    {NULL},
};

const Command tree_segments_method = {
    .name = "segments",
    .summary = "Makes a segment for each tap, from the end of its first child to the end of its "
               "second. A segment does not follow later changes of the tree, so to move taps, make "
               "the segments of each level in turn, from the leaves up.",
    .options = segments_options,
    .size = sizeof(int),
    .run = run_segments,
    .returns = "a list of new segments, level by level from the root",
};
