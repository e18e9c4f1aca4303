#include "thermal/floorplan.h"

#include "base/limits.h"
#include "base/memory.h"

/* False if the name is too long. */
static bool make_key(const char *name, char key[BLOCK_NAME_SIZE])
{
    for (size_t i = 0; i < BLOCK_NAME_SIZE; i++) {
        key[i] = lower_case(name[i]);
        if (!name[i]) {
            return true;
        }
    }
    return false;
}

int32_t floorplan_find(const Floorplan *floorplan, const char *name)
{
    char key[BLOCK_NAME_SIZE];
    return make_key(name, key) ? names_find(&floorplan->keys, key) : NONE;
}

bool floorplan_add(Floorplan *floorplan, const char *name, Box box, Solid solid, Error *error)
{
    const size_t count = floorplan->names.count;
    char key[BLOCK_NAME_SIZE];
    if (count == MAX_BLOCKS || !make_key(name, key)) {
        return fail(error, ERROR_LIMIT,
                    "a floorplan has at most %d blocks, with names under %d bytes", MAX_BLOCKS,
                    BLOCK_NAME_SIZE);
    }
    if (!(box.x0 < box.x1 && box.y0 < box.y1) ||
        larger(larger(-box.x0, box.x1), larger(-box.y0, box.y1)) > MAX_COORDINATE) {
        return fail(error, ERROR_FORMAT,
                    "block \"%.100s\" at " BOX_FORMAT " um must have an area, within %g um", name,
                    BOX_VALUES(box), MAX_COORDINATE);
    }
    if (names_find(&floorplan->keys, key) != NONE) {
        return fail(error, ERROR_FORMAT, "block \"%.100s\" appears twice", name);
    }
    if (!RESERVE(floorplan->boxes, floorplan->box_capacity, count + 1, error) ||
        !RESERVE(floorplan->solids, floorplan->solid_capacity, count + 1, error)) {
        return false;
    }
    floorplan->boxes[count] = box;
    floorplan->solids[count] = solid;
    return names_intern(&floorplan->keys, key, error) != NONE &&
           names_append(&floorplan->names, name, error) != NONE;
}

int32_t floorplan_own_material(const Floorplan *floorplan)
{
    for (size_t i = 0; i < floorplan->names.count; i++) {
        if (given(floorplan->solids[i].conductivity) || given(floorplan->solids[i].heat_capacity)) {
            return (int32_t)i;
        }
    }
    return NONE;
}

/* Floorplans are written to the nearest um, so neighbours may overlap by that much. */
static bool exceeds_rounding(double overlap, double a_side, double b_side)
{
    return overlap > smaller(1.001, 0.1 * smaller(a_side, b_side));
}

static bool blocks_overlap(Box a, Box b)
{
    const Box common = box_overlap(a, b);
    return exceeds_rounding(common.y1 - common.y0, a.y1 - a.y0, b.y1 - b.y0) &&
           exceeds_rounding(common.x1 - common.x0, a.x1 - a.x0, b.x1 - b.x0);
}

typedef struct {
    Box box;
    size_t number;
} Block;

static int compare_left_sides(const void *first, const void *second)
{
    const Block *a = first, *b = second;
    return a->box.x0 != b->box.x0 ? (a->box.x0 > b->box.x0) - (a->box.x0 < b->box.x0)
                                  : (a->number > b->number) - (a->number < b->number);
}

static bool check_apart(const Names *names, const Block *sorted, const Work *work, Error *error)
{
    for (const Block *a = sorted, *end = sorted + names->count; a < end; a++) {
        if (!work_check_at(work, (size_t)(a - sorted), error)) {
            return false;
        }
        for (const Block *b = a + 1; b < end && b->box.x0 < a->box.x1; b++) {
            if (b->box.y0 < a->box.y1 && blocks_overlap(a->box, b->box)) {
                return fail(error, ERROR_FORMAT,
                            "blocks \"%.100s\" and \"%.100s\" overlap in " BOX_FORMAT " um",
                            names_text(names, a->number), names_text(names, b->number),
                            BOX_VALUES(box_overlap(a->box, b->box)));
            }
        }
    }
    return true;
}

static void move_to_origin(Floorplan *floorplan)
{
    Box all = EMPTY_BOX;
    for (size_t i = 0; i < floorplan->names.count; i++) {
        const Box box = floorplan->boxes[i];
        all = box_with(box_with(all, (Point){box.x0, box.y0}), (Point){box.x1, box.y1});
    }
    for (size_t i = 0; i < floorplan->names.count; i++) {
        Box *box = &floorplan->boxes[i];
        *box = (Box){box->x0 - all.x0, box->y0 - all.y0, box->x1 - all.x0, box->y1 - all.y0};
    }
    floorplan->die = (Box){0, 0, all.x1 - all.x0, all.y1 - all.y0};
}

bool floorplan_finish(Floorplan *floorplan, const Work *work, Error *error)
{
    const size_t count = floorplan->names.count;
    Block *sorted;
    if (count == 0) {
        return fail(error, ERROR_FORMAT, "the floorplan has no blocks");
    }
    if (!ALLOCATE(sorted, count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (Block){floorplan->boxes[i], i};
    }
    qsort(sorted, count, sizeof *sorted, compare_left_sides);
    const bool apart = check_apart(&floorplan->names, sorted, work, error);
    free(sorted);
    move_to_origin(floorplan);
    const Box die = floorplan->die;
    return apart && (larger(die.x1, die.y1) <= LARGEST_DIE ||
                     fail(error, ERROR_FORMAT,
                          "the die would be %g x %g m: a floorplan is in metres, unless a header "
                          "gives a unit",
                          die.x1 * 1e-6, die.y1 * 1e-6));
}

void floorplan_free(Floorplan *floorplan)
{
    names_free(&floorplan->names);
    names_free(&floorplan->keys);
    free(floorplan->boxes);
    free(floorplan->solids);
    *floorplan = (Floorplan){0};
}
