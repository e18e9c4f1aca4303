#include "base/obstacles.h"

#include "base/limits.h"

Box box_past_edges(Box box, Box die)
{
    return (Box){
        box.x0 <= die.x0 ? -MAX_COORDINATE : box.x0, box.y0 <= die.y0 ? -MAX_COORDINATE : box.y0,
        box.x1 >= die.x1 ? MAX_COORDINATE : box.x1, box.y1 >= die.y1 ? MAX_COORDINATE : box.y1};
}

static bool is_inside(Box box, Point p)
{
    return boxes_overlap(box, box_between(p, p));
}

/* The obstacle nearest to `a` that the way to `b` through `bend` enters, or NULL. */
static const Box *first_in_way(const BoxList *obstacles, Point a, Point bend, Point b)
{
    const Box *first = NULL;
    for (const Box *box = obstacles->items; box < obstacles->items + obstacles->count; box++) {
        if ((boxes_overlap(*box, box_between(a, bend)) ||
             boxes_overlap(*box, box_between(bend, b))) &&
            !is_inside(*box, a) && !is_inside(*box, b) &&
            (!first || manhattan(a, box_clamp(*box, a)) < manhattan(a, box_clamp(*first, a)))) {
            first = box;
        }
    }
    return first;
}

/* Whether one of the two ways with a single bend is clear, and then that bend. */
static bool find_bend(const BoxList *obstacles, Point a, Point b, Point *bend)
{
    *bend = (Point){a.x, b.y};
    if (!first_in_way(obstacles, a, (Point){b.x, a.y}, b)) {
        *bend = (Point){b.x, a.y};
        return true;
    }
    return !first_in_way(obstacles, a, *bend, b);
}

/* The corner of an obstacle, in plain reach, that is least out of the way and then nearest to `b`.
 * False if there is none that the way has not passed already. */
static bool find_corner(const BoxList *obstacles, const Box *box, Path way, Point b, Point *corner)
{
    const Point a = path_end(way);
    double least = MAX_COORDINATE / 2;
    for (int i = 0; i < 4; i++) {
        const Point p = {i % 2 ? box->x1 : box->x0, i / 2 ? box->y1 : box->y0};
        const double cost = manhattan(a, p) + 1.001 * manhattan(p, b);
        bool usable = cost < least;
        for (size_t k = 0; usable && k < way.count; k++) {
            usable = !same_point(way.points[k], p);
        }
        Point bend;
        if (usable && find_bend(obstacles, a, p, &bend)) {
            *corner = p;
            least = cost;
        }
    }
    return least < MAX_COORDINATE / 2;
}

size_t way_around(const BoxList *obstacles, Point a, Point b, Point corners[MAX_WAY_CORNERS])
{
    size_t count = 1;
    corners[0] = a;
    Point bend, corner;
    while (!find_bend(obstacles, a, b, &bend) && count + 4 <= MAX_WAY_CORNERS &&
           find_corner(obstacles, first_in_way(obstacles, a, bend, b), (Path){corners, count}, b,
                       &corner)) {
        find_bend(obstacles, a, corner, &corners[count++]);
        corners[count++] = a = corner;
    }
    corners[count++] = bend;
    corners[count++] = b;
    return count;
}
