/* Rectilinear polygons. */
#pragma once

#include "base/error.h"
#include "base/geometry.h"

enum { MAX_POLYGON_CORNERS = 1024 };

/* A zeroed one is empty. */
typedef struct {
    Box *items;
    size_t count, capacity;
} BoxList;

bool boxes_add(BoxList *boxes, Box box, Error *error);

/* Appends boxes that tile a polygon, or with `inside` false the rest of the box around it. Two
 * points stand for that box itself. A slanted edge counts as a step at its middle. */
bool polygon_tile(Path corners, bool inside, BoxList *boxes, Error *error);
