/* Amounts shared out over the equal cells of a die. */
#pragma once

#include "base/geometry.h"

typedef struct {
    Box die;
    size_t rows, columns;
    double *cells; /* row by row, the first at the lowest y; not owned */
} Raster;

/* The cells that a box touches, from the first to the last along each axis. */
typedef struct {
    double from, to; /* the box's sides, measured in cells */
    size_t first, last;
} CellSpan;

typedef struct {
    CellSpan x, y;
} Footprint;

Footprint raster_footprint(const Raster *raster, Box box);

/* The fraction of one of those cells that the box covers. */
double footprint_cover(const Footprint *footprint, size_t row, size_t column);

/* Adds `amount` to the cells under `box`, to each by its share of the area. What lies off the die
 * counts as on its edge, and a box may be a line or a point. */
void raster_spread(const Raster *raster, Box box, double amount);
