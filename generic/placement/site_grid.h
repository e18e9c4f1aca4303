/* The sites of a design's rows, and which of them are free. */
#pragma once

#include "design/design.h"

typedef struct {
    Point origin; /* um */
    int32_t count;
    Orientation orientation;
    size_t first_word; /* of its bits */
} SiteRow;

/* What stands on sites: things that stay, and cells that may leave again. */
typedef enum { SITES_BLOCKED, SITES_TAKEN, SITE_PLANES } SitePlane;

typedef struct {
    int32_t site;
    Point site_size; /* um */
    SiteRow *rows;   /* by rising y */
    size_t row_count;
    uint64_t *planes[SITE_PLANES]; /* a bit for each site */
    size_t word_count;             /* of a plane */
    uint16_t *covered; /* by site, or NULL: a bit for each band of the row's height, set where a
                          wire leaves no room for a via down to a pin */
    const Cells *cells;
    Box bounds;
    bool no_lone_gaps; /* no cell could fill a gap of one site, so none may be left */
} SiteGrid;

/* Of the rows of the design's usual site, with its blockages and all that is off the die blocked.
 * Its cells are not marked. Free the grid whether or not this succeeds. */
bool site_grid_create(SiteGrid *grid, const Design *design, Error *error);
void site_grid_free(SiteGrid *grid);

/* Whether a cell is one row of this grid high. */
bool site_grid_suits(const SiteGrid *grid, const Cell *cell);

/* Sets or clears every site that a box overlaps. */
void site_grid_mark(SiteGrid *grid, SitePlane plane, Box box, bool set);

/* Notes the routes on `layer`, which is the one above the cells' pins, but for those of the nets
 * that are `leaving`, which may be NULL. A router does not move a finished wire to reach a pin
 * under it. */
bool site_grid_cover(SiteGrid *grid, const Design *design, int32_t layer, const bool *leaving,
                     Error *error);

typedef struct {
    Point corner; /* um, lower left */
    Orientation orientation;
} Spot;

/* The free place for a cell whose centre is nearest to `centre`, and within `reach` um of it. None
 * of its pins is wholly covered there. */
bool site_grid_find(const SiteGrid *grid, const Cell *cell, Point centre, double reach, Spot *spot);
