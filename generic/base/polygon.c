#include "base/polygon.h"

#include "base/memory.h"

bool boxes_add(BoxList *boxes, Box box, Error *error)
{
    if (!RESERVE(boxes->items, boxes->capacity, boxes->count + 1, error)) {
        return false;
    }
    boxes->items[boxes->count++] = box;
    return true;
}

/* The least y of a corner above `y`; INFINITY if there is none. */
static double next_level(Path corners, double y)
{
    double next = INFINITY;
    for (size_t i = 0; i < corners.count; i++) {
        next = corners.points[i].y > y ? smaller(next, corners.points[i].y) : next;
    }
    return next;
}

/* Fills in the rising x of the edges that cross height `y`, and returns how many do. */
static size_t cross_section(Path corners, double y, double *crossings)
{
    size_t count = 0;
    for (size_t i = 0; i < corners.count; i++) {
        const Point a = corners.points[i], b = corners.points[(i + 1) % corners.count];
        if ((a.y < y) != (b.y < y)) {
            crossings[count++] = (a.x + b.x) / 2;
        }
    }
    sort_numbers(crossings, count);
    return count;
}

bool polygon_tile(Path corners, bool inside, BoxList *boxes, Error *error)
{
    const Box around = path_bounds(corners);
    if (corners.count < 3) {
        return !inside || boxes_add(boxes, around, error);
    }
    if (corners.count > MAX_POLYGON_CORNERS) {
        return fail(error, ERROR_LIMIT, "a polygon has at most %d corners", MAX_POLYGON_CORNERS);
    }
    double x[MAX_POLYGON_CORNERS + 2] = {around.x0};
    for (double low = around.y0, high; isfinite(high = next_level(corners, low)); low = high) {
        const size_t count = cross_section(corners, (low + high) / 2, x + 1) + 2;
        x[count - 1] = around.x1;
        for (size_t i = inside; i + 1 < count; i += 2) {
            if (x[i] < x[i + 1] && !boxes_add(boxes, (Box){x[i], low, x[i + 1], high}, error)) {
                return false;
            }
        }
    }
    return true;
}
