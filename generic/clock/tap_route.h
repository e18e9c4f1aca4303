/* The route through a tap: one path from the end of its first child, through the tap, to the end
 * of its second. Also the small changes that make a route follow ends that have moved. */
#pragma once

#include "clock/detour.h"
#include "clock/tree.h"

/* Replaces `route` with the one through the tap at the end of `wire`. */
bool route_through(const Tree *tree, size_t wire, Polyline *route, Error *error);

bool route_copy(Path path, Polyline *route, Error *error);

/* Moves a route's ends, keeping its shape. A straight route gains a jog, placed where it is least
 * likely to lie on a wire at either end or in the middle. */
bool route_move_ends(Polyline *route, Point start, Point end, Error *error);

/* Takes out every detour, leaving the shortest route that follows the same course. */
void route_straighten(Polyline *route);

/* The point `position` um along a route. It is a corner exactly where rounding would miss one. */
Point route_point(Path route, double position);

/* The index of the point that ends the run on which `position` lies. */
size_t route_corner_after(Path route, double position);

/* Gives the two children of `wire`, in an unfinished tree, the parts of a route on either side of
 * `position`. */
bool route_split(Tree *tree, size_t wire, Path route, double position, Polyline *scratch,
                 Error *error);

/* Replaces `part` with the way from `position` on a route to its start, or to its end. */
bool route_part(Path route, double position, bool to_start, Polyline *part, Error *error);

/* A tree in which the tap at the end of `wire` has slid to `position` um along its route, and the
 * wire that feeds it has followed. */
Tree *tree_move_tap(const Tree *tree, size_t wire, double position, Error *error);
