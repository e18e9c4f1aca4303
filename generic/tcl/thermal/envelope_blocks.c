#include "tcl/thermal/envelope_blocks.h"

#include <string.h>

#include "base/memory.h"
#include "formats/power/power_report.h"

enum { TILES_A_SIDE = 8 }; /* in which instances are grouped that are in no module */

typedef struct {
    char text[4 * sizeof(NumberText)];
} BoxName;

static BoxName name_box(Box box)
{
    BoxName name;
    format_text(name.text, sizeof name.text, "%.12g %.12g %.12g %.12g", box.x0 + 0.0, box.y0 + 0.0,
                box.x1 + 0.0, box.y1 + 0.0);
    return name;
}

/* From the die of the maps, on which boxes and instances are given, to the stack's own. */
static Point onto_stack(const ChipModel *chip, Point p)
{
    const Box from = chip->die, to = chip->stack.die;
    return (Point){blend(to.x0, to.x1, (p.x - from.x0) / (from.x1 - from.x0)),
                   blend(to.y0, to.y1, (p.y - from.y0) / (from.y1 - from.y0))};
}

static bool add_patch(const BlockList *list, int32_t block, Box box, double share)
{
    const ChipModel *chip = &list->envelope->chip;
    const Box moved = box_between(onto_stack(chip, (Point){box.x0, box.y0}),
                                  onto_stack(chip, (Point){box.x1, box.y1}));
    return envelope_add_patch(list->envelope,
                              (HeatPatch){(size_t)block, chip->power_layer, moved, share},
                              &list->call->error);
}

/* NONE on failure. */
static int32_t add_box(const BlockList *list, Box box)
{
    Error *error = &list->call->error;
    const size_t count = envelope_size(list->envelope);
    if (!check_box_on_die(box, list->envelope->chip.die, error)) {
        return NONE;
    }
    const int32_t block = envelope_add_block(list->envelope, name_box(box).text, error);
    return block == (int32_t)count && !add_patch(list, block, box, 1) ? NONE : block;
}

/* The floorplan's blocks come first, and so keep their numbers. */
static bool add_floorplan(BlockList *list)
{
    const DieStack *stack = &list->envelope->chip.stack;
    Error *error = &list->call->error;
    const size_t instances = list->design ? list->design->instance_names.count : 0;
    bool ok = ALLOCATE(list->ranged, MAX_ENVELOPE_BLOCKS, error) &&
              ALLOCATE(list->watts, MAX_ENVELOPE_BLOCKS, error) &&
              ALLOCATE(list->owners, instances, error) && ALLOCATE(list->weights, instances, error);
    for (size_t i = 0; ok && i < instances; i++) {
        list->owners[i] = NONE;
    }
    for (size_t i = 0; ok && i < stack->blocks.names.count; i++) {
        const HeatPatch patch = {i, stack_layer_of(stack, i), stack->blocks.boxes[i], 1};
        ok = envelope_add_block(list->envelope, names_text(&stack->blocks.names, i), error) !=
                 NONE &&
             envelope_add_patch(list->envelope, patch, error);
    }
    return ok;
}

static bool is_on_die(const BlockList *list, size_t instance)
{
    const Instance *own = &list->design->instances[instance];
    return instance_is_placed(own) && box_holds(list->envelope->chip.die, box_centre(own->box));
}

/* How much of a block's name a member has: an instance belongs to the longest. 0 if it is none. */
static size_t depth_within(const char *instance, const char *name)
{
    const size_t length = strlen(name);
    return strncmp(instance, name, length) == 0 && (!instance[length] || instance[length] == '/')
               ? length
               : 0;
}

/* Sets `block` to NONE if the design has no such instance or module. */
static bool add_instances(const BlockList *list, const char *name, int32_t *block)
{
    const Design *design = list->design;
    const int32_t lone = design_find_instance(design, name);
    size_t members = 0;
    name = lone == NONE ? name : instance_name(design, lone);
    for (size_t i = lone == NONE ? 0 : (size_t)lone;
         i < (lone == NONE ? design->instance_names.count : (size_t)lone + 1); i++) {
        const size_t depth = depth_within(names_text(&design->instance_names, i), name);
        if (depth == 0) {
            continue;
        }
        if (members++ == 0 &&
            (*block = envelope_add_block(list->envelope, name, &list->call->error)) == NONE) {
            return false;
        }
        int32_t *owner = &list->owners[i];
        if (*owner == NONE || strlen(names_text(&list->envelope->names, (size_t)*owner)) < depth) {
            *owner = *block;
        }
    }
    return true;
}

static bool looks_like_box(Call *call, Tcl_Obj *value)
{
    Words words;
    double number;
    return parse_words(call, value, &words) && words.count == 4 &&
           Tcl_GetDoubleFromObj(NULL, words.items[0], &number) == TCL_OK;
}

static bool fail_unknown_block(Call *call, const Envelope *envelope, const Design *design,
                               const char *name)
{
    NearestName nearest = {0};
    names_seek_nearest(&envelope->names, name, &nearest);
    if (design) {
        names_seek_nearest(&design->instance_names, name, &nearest);
    }
    return fail(&call->error, ERROR_VALUE, "unknown block \"%.200s\"%s%s", name,
                design ? ": the design has no such instance or module" : "",
                suggest_nearest(nearest).text);
}

bool parse_block(Call *call, const Envelope *envelope, Tcl_Obj *value, size_t *block)
{
    int32_t found = floorplan_find(&envelope->chip.stack.blocks, Tcl_GetString(value));
    found = found != NONE ? found : names_find(&envelope->names, Tcl_GetString(value));
    Box box;
    if (found == NONE && looks_like_box(call, value) && parse_as(call, &box_type, value, &box)) {
        found = names_find(&envelope->names, name_box(box).text);
    }
    *block = (size_t)found;
    return found != NONE || fail_unknown_block(call, envelope, NULL, Tcl_GetString(value));
}

/* Finds the block that a range names, or adds it. */
static bool find_ranged(const BlockList *list, Tcl_Obj *value, int32_t *block)
{
    Call *call = list->call;
    Box box;
    *block = floorplan_find(&list->envelope->chip.stack.blocks, Tcl_GetString(value));
    if (*block == NONE && looks_like_box(call, value)) {
        return parse_as(call, &box_type, value, &box) && (*block = add_box(list, box)) != NONE;
    }
    if (*block == NONE && list->design && !add_instances(list, Tcl_GetString(value), block)) {
        return false;
    }
    return *block != NONE ||
           fail_unknown_block(call, list->envelope, list->design, Tcl_GetString(value));
}

static bool take_range(const BlockList *list, Tcl_Obj *value)
{
    Call *call = list->call;
    Words words;
    Range watts;
    int32_t block;
    if (!parse_words(call, value, &words) || words.count != 3) {
        return fail_expected(call, "{BLOCK LOW HIGH}", value);
    }
    if (!find_ranged(list, words.items[0], &block)) {
        return false;
    }
    const char *name = names_text(&list->envelope->names, (size_t)block);
    if (!parse_as(call, &nonnegative_type, words.items[1], &watts.low) ||
        !parse_as(call, &nonnegative_type, words.items[2], &watts.high)) {
        return fail_within(&call->error, "block \"%.200s\"", name);
    }
    if (watts.low > watts.high) {
        return fail(&call->error, ERROR_VALUE,
                    "the range of block \"%.200s\" is upside down: its low, %g W, is above its "
                    "high, %g W",
                    name, watts.low, watts.high);
    }
    if (list->ranged[block]) {
        return fail(&call->error, ERROR_VALUE, "block \"%.200s\" appears twice", name);
    }
    list->ranged[block] = true;
    list->envelope->blocks[block].watts = watts;
    return true;
}

bool blocks_take_ranges(BlockList *list, Tcl_Obj *ranges)
{
    Call *call = list->call;
    Words words = {0};
    if (!add_floorplan(list)) {
        return false;
    }
    /* A check may run a script that uses the list as another type, which frees its items. */
    for (size_t i = 0; ranges && (i == 0 || i < words.count); i++) {
        if (!work_check(&call->work, &call->error)) {
            return false;
        }
        if (!parse_words(call, ranges, &words) ||
            (i < words.count && !take_range(list, words.items[i]))) {
            return fail_within(&call->error, "-ranges");
        }
    }
    return true;
}

/* An instance that no range names belongs to its outermost module, or else to a tile of the die. */
static int32_t adopt(const BlockList *list, size_t instance)
{
    const char *own = names_text(&list->design->instance_names, instance);
    const size_t length = strcspn(own, "/");
    const Box die = list->envelope->chip.die;
    const Point at = box_centre(list->design->instances[instance].box);
    char name[MAX_NAME_BYTES];
    if (own[length]) {
        format_text(name, sizeof name, "%.*s", (int)length, own);
    } else {
        const int column = (int)(TILES_A_SIDE * (at.x - die.x0) / (die.x1 - die.x0));
        const int row = (int)(TILES_A_SIDE * (at.y - die.y0) / (die.y1 - die.y0));
        format_text(name, sizeof name, "tile_%d_%d", column - (column == TILES_A_SIDE),
                    row - (row == TILES_A_SIDE));
    }
    return envelope_add_block(list->envelope, name, &list->call->error);
}

static bool take_report(const BlockList *list, const char *path, WorkSpan span)
{
    Call *call = list->call;
    const size_t count = list->design->instance_names.count;
    double unread = 0, *watts = NULL;
    const Raster whole = {list->envelope->chip.die, 1, 1, &unread};
    TextReader report = {0};
    bool ok =
        ALLOCATE(watts, count, &call->error) &&
        text_open_within(&report, path, span, &call->error) &&
        power_report_read(&report, list->design, &whole, watts, &call->warnings, &call->error);
    for (size_t i = 0; ok && i < count; i++) {
        if (watts[i] > 0) {
            list->owners[i] = list->owners[i] != NONE ? list->owners[i] : adopt(list, i);
            ok = list->owners[i] != NONE;
        }
        if (ok && watts[i] > 0) {
            list->watts[list->owners[i]] += watts[i];
            list->weights[i] = larger(list->weights[i], watts[i]);
        }
    }
    text_close(&report);
    free(watts);
    return ok;
}

static bool take_boxes(const BlockList *list, PowerBoxes boxes)
{
    for (size_t i = 0; i < boxes.count; i++) {
        const int32_t block = add_box(list, boxes.items[i].box);
        if (block == NONE) {
            return fail_within(&list->call->error, "-boxes");
        }
        list->watts[block] += boxes.items[i].watts;
    }
    return true;
}

bool blocks_take_workload(void *context, const Workload *workload, WorkSpan span)
{
    BlockList *list = context;
    Call *call = list->call;
    Envelope *envelope = list->envelope;
    PowerTrace trace = {workload->row};
    memset(list->watts, 0, MAX_ENVELOPE_BLOCKS * sizeof *list->watts);
    const bool ok =
        workload_check(workload, &envelope->chip, list->design, &call->error) &&
        power_trace_read_files(workload->trace_path, &envelope->chip.stack, &trace,
                               work_part(span, 0, 0.5), &call->warnings, &call->error) &&
        (!workload->report_path ||
         take_report(list, workload->report_path, work_part(span, 0.5, 1))) &&
        take_boxes(list, workload->boxes);
    for (size_t i = 0; ok && i < envelope_size(envelope); i++) {
        const double watts = i < trace.blocks ? trace.peaks[i] : list->watts[i];
        Range *range = &envelope->blocks[i].watts;
        range->high = list->ranged[i] ? range->high
                                      : larger(range->high, watts * given_or(workload->scale, 1));
    }
    list->any_power |= trace.steps > 0 || workload->report_path || workload->boxes.count > 0;
    power_trace_free(&trace);
    return ok;
}

/* A block's power is shared among its instances as the reports share it, or else by area. */
static double weight_of(const BlockList *list, const double *reported, size_t instance)
{
    const int32_t owner = list->owners[instance];
    return owner == NONE || !is_on_die(list, instance) ? 0
           : reported[owner] > 0                       ? list->weights[instance]
                                 : larger(box_area(list->design->instances[instance].box), 1e-6);
}

static bool add_instance_patches(const BlockList *list)
{
    const size_t count = list->design->instance_names.count, blocks = envelope_size(list->envelope);
    Error *error = &list->call->error;
    double *reported; /* W of each block; then the sum of its instances' weights */
    if (!ALLOCATE(reported, 2 * blocks, error)) {
        return false;
    }
    double *sums = reported + blocks;
    for (size_t i = 0; i < count; i++) {
        if (list->owners[i] != NONE) {
            reported[list->owners[i]] += list->weights[i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (list->owners[i] != NONE) {
            sums[list->owners[i]] += weight_of(list, reported, i);
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const double weight = weight_of(list, reported, i);
        ok = weight == 0 || add_patch(list, list->owners[i], list->design->instances[i].box,
                                      weight / sums[list->owners[i]]);
    }
    free(reported);
    return ok;
}

static bool check_placed(const BlockList *list)
{
    const Envelope *envelope = list->envelope;
    double *shares = list->watts;
    memset(shares, 0, MAX_ENVELOPE_BLOCKS * sizeof *shares);
    for (size_t i = 0; i < envelope->patch_count; i++) {
        shares[envelope->patches[i].block] += envelope->patches[i].share;
    }
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        if (shares[i] == 0) {
            return fail(
                &list->call->error, ERROR_VALUE,
                "-ranges: block \"%.200s\" has no instance of its own that is placed on the "
                "die",
                names_text(&envelope->names, i));
        }
    }
    return true;
}

bool blocks_finish(BlockList *list)
{
    const Envelope *envelope = list->envelope;
    size_t unranged = 0, example = 0;
    for (size_t i = envelope_size(envelope); i-- > 0;) {
        unranged += !list->ranged[i];
        example = list->ranged[i] ? example : i;
    }
    const bool any_range = unranged < envelope_size(envelope);
    if (!any_range && !list->any_power) {
        return fail(&list->call->error, ERROR_USAGE,
                    "there is no power: give -ranges, -power, -power_report or -boxes");
    }
    if (any_range && unranged > 0) {
        warn(&list->call->warnings, "%zu blocks, such as %s, are not in -ranges, and %s", unranged,
             names_text(&envelope->names, example),
             list->any_power ? "range from 0 to their greatest power" : "give no heat");
    }
    return !list->design || (add_instance_patches(list) && check_placed(list));
}

void blocks_free(BlockList *list)
{
    free(list->ranged);
    free(list->watts);
    free(list->owners);
    free(list->weights);
}
