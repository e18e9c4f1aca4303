/* Where a tree may not go: no wire or buffer off a rectilinear die, and no buffer in a blockage. */
#pragma once

#include "base/polygon.h"
#include "clock/detour.h"

enum { MAX_BLOCKAGES = 100000 };

/* A zeroed one bars nothing. Only the inside of a box counts, not its sides. */
typedef struct {
    Polyline outline;  /* the corners of a die that is no rectangle; else empty */
    BoxList blockages; /* as they were given */
    BoxList notches;   /* cover all that is off the outline, in the box around it */
    BoxList barred;    /* to buffers: the notches and blockages, with some clearance */
} Keepouts;

/* Fails unless the corners are those of a rectilinear polygon. Call it once at most. */
bool keepouts_set_outline(Keepouts *keepouts, Path corners, Error *error);
bool keepouts_add_blockage(Keepouts *keepouts, Box box, Error *error);

/* Free the copy even on failure. */
bool keepouts_copy(const Keepouts *keepouts, Keepouts *copy, Error *error);
void keepouts_free(Keepouts *keepouts);

bool keepouts_bar_wire(const Keepouts *keepouts, Path path);
bool keepouts_bar_buffer(const Keepouts *keepouts, Point at);

/* The first of `boxes` whose inside meets `part`, or NULL. */
const Box *boxes_meet(const BoxList *boxes, Box part);

/* The point of `room` nearest to `p` that is inside none of `boxes`; x is NAN if there is none. */
Point nearest_outside(const BoxList *boxes, Box room, Point p);

/* A large part of `room` that is all on the die, and holds the run on which a comb is to stand. If
 * the outline leaves no room on either side of the whole run, `to` is brought back to `from`. */
Box keepouts_room_for_comb(const Keepouts *keepouts, Box room, Point from, Point *to);

/* Replaces a route that leaves the outline by the shortest between its ends, within `room`. */
bool keepouts_confine(const Keepouts *keepouts, Box room, Polyline *route, Error *error);
