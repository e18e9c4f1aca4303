#include "clock/keepouts.h"

#include "base/memory.h"
#include "clock/maze.h"

#define CLEARANCE 0.01 /* um around a box, so that no buffer stands between two that abut */
#define OVERHANG 1.0   /* um by which a notch passes the die's box, so that no wire runs between */

static bool check_outline(Path corners, Error *error)
{
    for (size_t i = 0; i < corners.count; i++) {
        const Point a = corners.points[i], b = corners.points[(i + 1) % corners.count];
        if (a.x != b.x && a.y != b.y) {
            return fail(error, ERROR_VALUE,
                        "the outline is not rectilinear between (%g, %g) and (%g, %g)", a.x, a.y,
                        b.x, b.y);
        }
    }
    BoxList tiles = {0};
    const bool ok = (corners.count < 4 || polygon_tile(corners, true, &tiles, error)) &&
                    (tiles.count > 0 || fail(error, ERROR_VALUE, "the outline has no area"));
    free(tiles.items);
    return ok;
}

static Box overhanging(Box notch, Box die)
{
    return (Box){
        notch.x0 - OVERHANG * (notch.x0 == die.x0), notch.y0 - OVERHANG * (notch.y0 == die.y0),
        notch.x1 + OVERHANG * (notch.x1 == die.x1), notch.y1 + OVERHANG * (notch.y1 == die.y1)};
}

/* The tiles lie in rows, and the seam between two rows is inside neither. So two tiles that touch
 * get a third, across the width that they share. */
static bool cover_seams(BoxList *tiles, Error *error)
{
    for (size_t count = tiles->count, i = 0; i < count; i++) {
        for (size_t k = 0; k < i; k++) {
            const Box upper = tiles->items[i], lower = tiles->items[k];
            const Box seam = box_overlap(upper, lower);
            if (lower.y1 == upper.y0 && seam.x0 < seam.x1 &&
                !boxes_add(tiles, (Box){seam.x0, lower.y0, seam.x1, upper.y1}, error)) {
                return false;
            }
        }
    }
    return true;
}

bool keepouts_set_outline(Keepouts *keepouts, Path corners, Error *error)
{
    BoxList *notches = &keepouts->notches;
    if (!check_outline(corners, error) || !polygon_tile(corners, false, notches, error)) {
        return false;
    }
    if (notches->count == 0) {
        return true;
    }
    const Box die = path_bounds(corners);
    for (size_t i = 0; i < notches->count; i++) {
        notches->items[i] = overhanging(notches->items[i], die);
    }
    Point *points = duplicate(corners.points, corners.count, sizeof *points, error);
    keepouts->outline = (Polyline){points, corners.count, corners.count};
    bool ok = points && cover_seams(notches, error);
    for (size_t i = 0; ok && i < notches->count; i++) {
        ok = boxes_add(&keepouts->barred, box_grown(notches->items[i], CLEARANCE), error);
    }
    return ok;
}

bool keepouts_add_blockage(Keepouts *keepouts, Box box, Error *error)
{
    if (keepouts->blockages.count == MAX_BLOCKAGES) {
        return fail(error, ERROR_LIMIT, "a tree has at most %d blockages", MAX_BLOCKAGES);
    }
    return boxes_add(&keepouts->blockages, box, error) &&
           boxes_add(&keepouts->barred, box_grown(box, CLEARANCE), error);
}

bool keepouts_copy(const Keepouts *keepouts, Keepouts *copy, Error *error)
{
    *copy = (Keepouts){0};
    bool ok = keepouts->outline.count == 0 ||
              keepouts_set_outline(copy, polyline_path(&keepouts->outline), error);
    for (size_t i = 0; ok && i < keepouts->blockages.count; i++) {
        ok = keepouts_add_blockage(copy, keepouts->blockages.items[i], error);
    }
    return ok;
}

void keepouts_free(Keepouts *keepouts)
{
    free(keepouts->outline.points);
    free(keepouts->blockages.items);
    free(keepouts->notches.items);
    free(keepouts->barred.items);
    *keepouts = (Keepouts){0};
}

const Box *boxes_meet(const BoxList *boxes, Box part)
{
    for (size_t i = 0; i < boxes->count; i++) {
        if (boxes_overlap(boxes->items[i], part)) {
            return &boxes->items[i];
        }
    }
    return NULL;
}

bool keepouts_bar_wire(const Keepouts *keepouts, Path path)
{
    for (size_t i = 1; keepouts->notches.count > 0 && i < path.count; i++) {
        if (boxes_meet(&keepouts->notches, box_between(path.points[i - 1], path.points[i]))) {
            return true;
        }
    }
    return false;
}

/* Half the clearance is given up, for rounding may take a buffer from the side of a box into it. */
bool keepouts_bar_buffer(const Keepouts *keepouts, Point at)
{
    return boxes_meet(&keepouts->barred, box_grown(box_between(at, at), -CLEARANCE / 2));
}

/* Goes up or down from `p` to the first point that is inside no box. */
static Point climb_out(const BoxList *boxes, Point p, bool up)
{
    for (const Box *box; (box = boxes_meet(boxes, box_between(p, p)));) {
        p.y = up ? box->y1 : box->y0;
    }
    return p;
}

/* The nearest point is straight above or below `p`, or else in line with the side of a box. */
Point nearest_outside(const BoxList *boxes, Box room, Point p)
{
    Point best = {NAN, NAN};
    double least = INFINITY;
    p = box_clamp(room, p);
    for (size_t i = 0; least > 0 && i <= 2 * boxes->count; i++) {
        const double x = i == 0 ? p.x : i % 2 ? boxes->items[i / 2].x0 : boxes->items[i / 2 - 1].x1;
        for (int up = 0; up < 2 && fabs(x - p.x) < least; up++) {
            const Point found = climb_out(boxes, (Point){x, p.y}, up);
            if (box_holds(room, found) && manhattan(p, found) < least) {
                best = found;
                least = manhattan(p, found);
            }
        }
    }
    return best;
}

static Box room_around(const Keepouts *keepouts, Box room, Point a, Point b)
{
    for (size_t i = 0; i < keepouts->notches.count; i++) {
        const Box notch = keepouts->notches.items[i];
        if (!boxes_overlap(notch, room)) {
            continue;
        }
        const Box parts[] = {{room.x0, room.y0, notch.x0, room.y1},
                             {notch.x1, room.y0, room.x1, room.y1},
                             {room.x0, room.y0, room.x1, notch.y0},
                             {room.x0, notch.y1, room.x1, room.y1}};
        room = box_between(a, b);
        for (size_t k = 0; k < COUNT_OF(parts); k++) {
            if (box_holds(parts[k], a) && box_holds(parts[k], b) &&
                box_area(parts[k]) > box_area(room)) {
                room = parts[k];
            }
        }
    }
    return room;
}

Box keepouts_room_for_comb(const Keepouts *keepouts, Box room, Point from, Point *to)
{
    if (keepouts->notches.count > 0 && !(box_area(room_around(keepouts, room, from, *to)) > 0)) {
        *to = from;
    }
    return room_around(keepouts, room, from, *to);
}

bool keepouts_confine(const Keepouts *keepouts, Box room, Polyline *route, Error *error)
{
    if (!keepouts_bar_wire(keepouts, polyline_path(route))) {
        return true;
    }
    const Point start = route->points[0], end = path_end(polyline_path(route));
    room = box_overlap(room, path_bounds(polyline_path(&keepouts->outline)));
    Maze maze;
    const bool ok = maze_solve(&maze, &keepouts->notches, box_with(box_with(room, start), end),
                               start, end, error) &&
                    maze_way(&maze, start, route, error);
    maze_free(&maze);
    return ok;
}
