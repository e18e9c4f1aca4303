/* Short rectilinear ways around boxes. */
#pragma once

#include "base/polygon.h"

enum { MAX_WAY_CORNERS = 24 };

/* An obstacle that reaches an edge of the die, carried on past it so that no way goes between. */
Box box_past_edges(Box box, Box die);

/* Fills `corners` with a way from `a` to `b` that enters no obstacle, and returns their number. An
 * obstacle that holds an end does not count. In a maze it may give up and cross one. */
size_t way_around(const BoxList *obstacles, Point a, Point b, Point corners[MAX_WAY_CORNERS]);
