/* Maps from temperatures that are given at points or over boxes, in any order. Each is unfinished,
 * and lies over the die that its coordinates imply. */
#pragma once

#include "thermal/map.h"

typedef struct {
    Box box; /* um; for a point, both corners */
    double temperature;
} Patch;

typedef struct {
    Patch *items;
    size_t count;
} Patches;

/* Points on a lattice, even or not, are the map's centres; scattered ones are resampled to `shape`,
 * which may have 0 rows. `die`, if given, helps to tell where the outer cells end. */
ThermalMap *map_from_points(Patches points, Box die, GridShape shape, const Work *work,
                            Warnings *warnings, Error *error);

/* Boxes that are the cells of a lattice are the map's cells; any others are drawn as blocks. */
ThermalMap *map_from_boxes(Patches boxes, GridShape shape, const Work *work, Warnings *warnings,
                           Error *error);

/* Draws boxes on cells that are small against them, unless `shape` has rows. */
ThermalMap *map_from_blocks(Patches blocks, GridShape shape, const Work *work, Warnings *warnings,
                            Error *error);

/* Whether points fill a lattice of at least 2 x 2. */
bool points_fill_lattice(Patches points, bool *fill, Error *error);

/* Whether boxes add up to the box around them. */
bool boxes_tile(Patches boxes);
