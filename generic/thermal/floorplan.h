/* Named blocks on a die. A zeroed Floorplan is empty. */
#pragma once

#include "base/geometry.h"
#include "base/names.h"
#include "base/work.h"

#define LARGEST_DIE 5e5 /* um a side; more than any wafer, so a sign of a wrong unit */

enum { MAX_BLOCKS = 1 << 16, BLOCK_NAME_SIZE = 512 };

/* What a block is made of. A property that is NAN is that of the block's layer. */
typedef struct {
    double conductivity;  /* W/(m K) */
    double heat_capacity; /* J/(m^3 K) */
} Solid;

#define LAYER_SOLID ((Solid){NAN, NAN})

typedef struct {
    Names names, keys; /* as written, and in lower case */
    Box *boxes;        /* um, numbered as the names */
    Solid *solids;     /* likewise */
    size_t box_capacity, solid_capacity;
    Box die; /* around them all */
} Floorplan;

bool floorplan_add(Floorplan *floorplan, const char *name, Box box, Solid solid, Error *error);

/* The first block with a material of its own, or NONE. */
int32_t floorplan_own_material(const Floorplan *floorplan);

/* The block of this name in any case, as in HotSpot; or NONE. */
int32_t floorplan_find(const Floorplan *floorplan, const char *name);

/* Finds the die and, as HotSpot does, moves its corner to the origin. Fails if blocks overlap. */
bool floorplan_finish(Floorplan *floorplan, const Work *work, Error *error);

void floorplan_free(Floorplan *floorplan);
