/* Points, boxes and paths on the die, in um. */
#pragma once

#include <stddef.h>

#include "base/numeric.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    double x0, y0, x1, y1;
} Box;

/* A polyline of at least two points, which it does not own. */
typedef struct {
    const Point *points;
    size_t count;
} Path;

#define EMPTY_BOX ((Box){INFINITY, INFINITY, -INFINITY, -INFINITY})

/* For messages: fail(..., "off the map " BOX_FORMAT, BOX_VALUES(box)). */
#define BOX_FORMAT "{%g %g %g %g}"
#define BOX_VALUES(box) (box).x0, (box).y0, (box).x1, (box).y1

static inline bool same_point(Point a, Point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline double manhattan(Point a, Point b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y);
}

static inline double run_length(Point a, Point b)
{
    return a.x == b.x || a.y == b.y ? manhattan(a, b) : hypot(a.x - b.x, a.y - b.y);
}

static inline Point point_between(Point a, Point b, double fraction)
{
    return (Point){blend(a.x, b.x, fraction), blend(a.y, b.y, fraction)};
}

static inline Box box_with(Box box, Point p)
{
    return (Box){smaller(box.x0, p.x), smaller(box.y0, p.y), larger(box.x1, p.x),
                 larger(box.y1, p.y)};
}

static inline Box box_grown(Box box, double margin)
{
    return (Box){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

static inline Box box_between(Point a, Point b)
{
    return box_with((Box){a.x, a.y, a.x, a.y}, b);
}

static inline Box box_overlap(Box a, Box b)
{
    return (Box){larger(a.x0, b.x0), larger(a.y0, b.y0), smaller(a.x1, b.x1), smaller(a.y1, b.y1)};
}

static inline Box box_moved(Box box, Point by)
{
    return (Box){box.x0 + by.x, box.y0 + by.y, box.x1 + by.x, box.y1 + by.y};
}

/* Whether two boxes share some area. */
static inline bool boxes_overlap(Box a, Box b)
{
    return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

static inline double box_area(Box box)
{
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

static inline bool box_holds(Box box, Point p)
{
    return p.x >= box.x0 && p.x <= box.x1 && p.y >= box.y0 && p.y <= box.y1;
}

/* The point of `box` nearest to `p`. */
static inline Point box_clamp(Box box, Point p)
{
    return (Point){clamp(p.x, box.x0, box.x1), clamp(p.y, box.y0, box.y1)};
}

static inline Point path_end(Path path)
{
    return path.points[path.count - 1];
}

double path_length(Path path);
Box path_bounds(Path path);

/* The point `distance` um from the start. */
Point path_point(Path path, double distance);
