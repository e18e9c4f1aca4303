#include "clock/tap_route.h"

#include "base/memory.h"

#define SNAP 1e-9 /* um */

static void add(Polyline *route, Point p)
{
    route->count = append_corner(route->points, route->count, p);
}

static bool restart(Polyline *route, size_t room, Error *error)
{
    route->count = 0;
    return RESERVE(route->points, route->capacity, room, error);
}

bool route_through(const Tree *tree, size_t wire, Polyline *route, Error *error)
{
    const Path first = tree_path(tree, wire + 1);
    const Path second = tree_path(tree, tree_second_child(tree, wire));
    if (!restart(route, first.count + second.count, error)) {
        return false;
    }
    for (size_t i = first.count; i-- > 0;) {
        add(route, first.points[i]);
    }
    for (size_t i = 1; i < second.count; i++) {
        add(route, second.points[i]);
    }
    return true;
}

bool route_copy(Path path, Polyline *route, Error *error)
{
    if (!restart(route, path.count, error)) {
        return false;
    }
    for (size_t i = 0; i < path.count; i++) {
        add(route, path.points[i]);
    }
    return true;
}

static void draw_jog(Polyline *route, Point start, Point end)
{
    const bool horizontal = fabs(end.x - start.x) >= fabs(end.y - start.y);
    const Point jog = point_between(start, end, 0.3);
    route->count = 0;
    add(route, start);
    add(route, horizontal ? (Point){jog.x, start.y} : (Point){start.x, jog.y});
    add(route, horizontal ? (Point){jog.x, end.y} : (Point){end.x, jog.y});
    add(route, end);
}

bool route_move_ends(Polyline *route, Point start, Point end, Error *error)
{
    const size_t last = route->count - 1;
    if (same_point(route->points[0], start) && same_point(route->points[last], end)) {
        return true;
    }
    if (!RESERVE(route->points, route->capacity, route->count + 2, error)) {
        return false;
    }
    /* A coordinate that an end shares with the points beside it moves with that end. */
    Point *points = route->points;
    const Point old_start = points[0], old_end = points[last];
    size_t head[2] = {0, 0}, tail[2] = {last, last};
    for (size_t i = 1; i <= last; i++) {
        head[0] += head[0] == i - 1 && points[i].x == old_start.x;
        head[1] += head[1] == i - 1 && points[i].y == old_start.y;
        tail[0] -= tail[0] == last - i + 1 && points[last - i].x == old_end.x;
        tail[1] -= tail[1] == last - i + 1 && points[last - i].y == old_end.y;
    }
    if (head[0] == last || head[1] == last) {
        draw_jog(route, start, end);
        return true;
    }
    route->count = 0;
    for (size_t i = 0; i <= last; i++) {
        const Point p = points[i];
        add(route, (Point){i <= head[0]   ? start.x
                           : i >= tail[0] ? end.x
                                          : p.x,
                           i <= head[1]   ? start.y
                           : i >= tail[1] ? end.y
                                          : p.y});
    }
    return true;
}

void route_straighten(Polyline *route)
{
    const size_t count = route->count;
    const Point end = route->points[count - 1];
    route->count = 1;
    for (size_t i = 1; i < count; i++) {
        add(route, box_clamp(box_between(route->points[route->count - 1], end), route->points[i]));
    }
}

/* The point at `position`, and in `*next` the first corner beyond it. */
static Point locate(Path route, double position, size_t *next)
{
    for (*next = 1; *next < route.count; ++*next) {
        const Point a = route.points[*next - 1], b = route.points[*next];
        const double run = manhattan(a, b);
        if (position <= SNAP || position < run - SNAP) {
            return position <= SNAP ? a : point_between(a, b, position / run);
        }
        position -= run;
    }
    return path_end(route);
}

Point route_point(Path route, double position)
{
    size_t next;
    return locate(route, position, &next);
}

size_t route_corner_after(Path route, double position)
{
    size_t next;
    locate(route, position, &next);
    return next < route.count ? next : route.count - 1;
}

bool route_part(Path route, double position, bool to_start, Polyline *part, Error *error)
{
    size_t next;
    const Point tap = locate(route, position, &next);
    if (!restart(part, route.count + 1, error)) {
        return false;
    }
    add(part, tap);
    for (size_t i = next; to_start && i-- > 0;) {
        add(part, route.points[i]);
    }
    for (size_t i = next; !to_start && i < route.count; i++) {
        add(part, route.points[i]);
    }
    if (part->count == 1) {
        add(part, tap);
    }
    return true;
}

bool route_split(Tree *tree, size_t wire, Path route, double position, Polyline *scratch,
                 Error *error)
{
    return route_part(route, position, true, scratch, error) &&
           tree_set_path(tree, wire + 1, polyline_path(scratch), error) &&
           route_part(route, position, false, scratch, error) &&
           tree_set_path(tree, tree_second_child(tree, wire), polyline_path(scratch), error);
}

static bool slide_tap(const Tree *tree, size_t wire, double position, Tree *moved, Polyline *route,
                      Polyline *scratch, Error *error)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        const bool redrawn = i == wire || tree->wires[i].parent == (int32_t)wire;
        if (!redrawn && !tree_set_path(moved, i, tree_path(tree, i), error)) {
            return false;
        }
    }
    if (!route_through(tree, wire, route, error)) {
        return false;
    }
    const double length = path_length(polyline_path(route));
    if (position > length * (1 + 1e-12)) {
        return fail(error, ERROR_VALUE, "position %g is past the end of the %g um segment",
                    position, length);
    }
    const Point tap = route_point(polyline_path(route), position);
    const Point feed = wire == 0 && !tree->fixed_source ? tap : tree_path(tree, wire).points[0];
    return route_split(moved, wire, polyline_path(route), position, scratch, error) &&
           route_copy(tree_path(tree, wire), scratch, error) &&
           route_move_ends(scratch, feed, tap, error) &&
           keepouts_confine(&tree->keepouts, tree->bounds, scratch, error) &&
           tree_set_path(moved, wire, polyline_path(scratch), error);
}

Tree *tree_move_tap(const Tree *tree, size_t wire, double position, Error *error)
{
    if (!tree_check_built(tree, "moving a tap", error)) {
        return NULL;
    }
    if (wire >= tree->wire_count || !tree_branches(tree, wire)) {
        error_set(error, ERROR_VALUE, "wire %zu does not end on a tap", wire);
        return NULL;
    }
    Polyline route = {0}, scratch = {0};
    Tree *moved = tree_create_unrouted(tree, error);
    const bool drawn = moved && slide_tap(tree, wire, position, moved, &route, &scratch, error);
    free(route.points);
    free(scratch.points);
    return tree_finished(moved, drawn, error);
}
