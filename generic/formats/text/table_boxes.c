#include "formats/text/table_boxes.h"

#include "base/memory.h"

#define RIGHT_NAMES "x1|xmax|maxx|urx|xur|xhi|right|rightx|xright|x2"
#define TOP_NAMES "y1|ymax|maxy|ury|yur|yhi|top|topy|ytop|y2"
#define WIDTH_NAMES "width|w|cellwidth|blockwidth|tilewidth"
#define HEIGHT_NAMES "height|h|cellheight|blockheight|tileheight"
#define LENGTH_NAMES "length|len|l"

typedef struct {
    const char *x, *y;
} ColumnPair;

static const ColumnPair corners[][2] = {
    {{LEFT_NAMES, BOTTOM_NAMES}, {RIGHT_NAMES, TOP_NAMES}},
    {{"x1|x", "y1|y"}, {"x2", "y2"}},
};

static const struct {
    ColumnPair names;
    BoxForm form;
} anchors[] = {
    {{LEFT_NAMES, BOTTOM_NAMES}, BOX_BY_CORNER_AND_SIZE},
    {{CENTRE_X_NAMES, CENTRE_Y_NAMES}, BOX_BY_CENTRE_AND_SIZE},
    {{X_NAMES, Y_NAMES}, BOX_BY_POINT_AND_SIZE},
};

/* Beside a length, as in PACT and 3D-ICE, the width lies along y and a height is the thickness. */
static const ColumnPair sizes[] = {
    {"dx|deltax|sizex|xsize|lx|lengthx|xlength|widthx|xwidth",
     "dy|deltay|sizey|ysize|ly|lengthy|ylength|widthy|ywidth"},
    {LENGTH_NAMES, WIDTH_NAMES},
    {WIDTH_NAMES, HEIGHT_NAMES},
    {LENGTH_NAMES, HEIGHT_NAMES},
};

static bool names_pair(const Table *table, ColumnPair names, Column pair[2])
{
    pair[0] = (Column){names.x, length_units};
    pair[1] = (Column){names.y, length_units};
    return table_names(table, &pair[0]) && table_names(table, &pair[1]);
}

bool table_names_box(const Table *table, Column columns[BOX_COLUMNS], BoxForm *form)
{
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        if (names_pair(table, corners[i][0], columns) &&
            names_pair(table, corners[i][1], columns + 2)) {
            *form = BOX_BY_CORNERS;
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(anchors); i++) {
        const bool anchored = names_pair(table, anchors[i].names, columns);
        for (size_t j = 0; anchored && j < COUNT_OF(sizes); j++) {
            if (names_pair(table, sizes[j], columns + 2)) {
                *form = anchors[i].form;
                return true;
            }
        }
    }
    return false;
}

Box box_in_form(BoxForm form, const double numbers[BOX_COLUMNS])
{
    const double x = numbers[0], y = numbers[1], along_x = numbers[2], along_y = numbers[3];
    if (form == BOX_BY_CORNERS) {
        return (Box){x, y, along_x, along_y};
    }
    return form == BOX_BY_CENTRE_AND_SIZE
               ? (Box){x - along_x / 2, y - along_y / 2, x + along_x / 2, y + along_y / 2}
               : (Box){x, y, x + along_x, y + along_y};
}
