/* The ways in which four columns of a table give a box. */
#pragma once

#include "base/geometry.h"
#include "formats/text/table.h"

#define X_NAMES "x|xpos|posx|xposition|xcoord|xcoordinate|xlocation|xloc|locx"
#define Y_NAMES "y|ypos|posy|yposition|ycoord|ycoordinate|ylocation|yloc|locy"
#define CENTRE_X_NAMES "xcentre|xcenter|centrex|centerx|xc|cx|xmid"
#define CENTRE_Y_NAMES "ycentre|ycenter|centrey|centery|yc|cy|ymid"
#define LEFT_NAMES "x0|xmin|minx|llx|xll|xlo|left|leftx|xleft"
#define BOTTOM_NAMES "y0|ymin|miny|lly|yll|ylo|bottom|bottomy|ybottom"

typedef enum {
    BOX_BY_CORNERS,
    BOX_BY_CORNER_AND_SIZE,
    BOX_BY_CENTRE_AND_SIZE,
    BOX_BY_POINT_AND_SIZE, /* the header does not say which point */
} BoxForm;

enum { BOX_COLUMNS = 4 };

/* Whether this row names the columns of a box. If so, gives them: an x and a y, then the far corner
 * or the sizes along x and y. */
bool table_names_box(const Table *table, Column columns[BOX_COLUMNS], BoxForm *form);

/* The box of those four numbers. An unnamed point is the lower left corner. */
Box box_in_form(BoxForm form, const double numbers[BOX_COLUMNS]);
