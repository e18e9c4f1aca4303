/* Maps as rows of points or of boxes. OpenROAD writes boxes. */
#include <string.h>

#include "base/memory.h"
#include "formats/maps/map_reading.h"
#include "thermal/patches.h"

#define X_NAMES "x|xpos|posx|xposition|xcoord|xcoordinate|xlocation|xcentre|xcenter|xc"
#define Y_NAMES "y|ypos|posy|yposition|ycoord|ycoordinate|ylocation|ycentre|ycenter|yc"
#define TEMPERATURE_NAMES "temperature|temp|t|tj|tjunction|tdie|dietemperature|dietemp|value"

const Column point_columns[] = {
    {X_NAMES, length_units},
    {Y_NAMES, length_units},
    {TEMPERATURE_NAMES, temperature_units},
    {NULL},
};

/* A z is the temperature only where there is no other column that could be. */
static const Column xyz_columns[] = {
    {X_NAMES, length_units},
    {Y_NAMES, length_units},
    {"z", temperature_units},
    {NULL},
};

const Column box_columns[] = {
    {"x0|xmin|llx|left", length_units},     {"y0|ymin|lly|bottom", length_units},
    {"x1|xmax|urx|right", length_units},    {"y1|ymax|ury|top", length_units},
    {TEMPERATURE_NAMES, temperature_units}, {NULL},
};

static const Column boxes_from_one[] = {
    {"x1", length_units},
    {"y1", length_units},
    {"x2", length_units},
    {"y2", length_units},
    {TEMPERATURE_NAMES, temperature_units},
    {NULL},
};

const Column *point_header(const Table *table)
{
    if (table_is_header(table, point_columns)) {
        return point_columns;
    }
    return table->count == POINT_FIELDS && table_is_header(table, xyz_columns) ? xyz_columns : NULL;
}

const Column *box_header(const Table *table)
{
    if (table_is_header(table, box_columns)) {
        return box_columns;
    }
    return table_is_header(table, boxes_from_one) ? boxes_from_one : NULL;
}

const Unit *unit_of_title(const Table *table)
{
    const char *line = table->reader->line;
    const bool of_temperature = strstr(line, "Temp") || strstr(line, "temp") ||
                                strstr(line, "TEMP") || column_is_headed(&point_columns[2], line);
    return of_temperature ? unit_stated_in(line, temperature_units) : NULL;
}

bool names_coordinates(const Table *table)
{
    static const Column pair[] = {
        {X_NAMES "|x0|xmin|llx", length_units}, {Y_NAMES "|y0|ymin|lly", length_units}, {NULL}};
    return table_is_header(table, pair);
}

/* The um in one unit of a column's coordinates; NAN on failure. */
static double length_scale(MapReading *reading, size_t column)
{
    const int option = reading->request->length_unit;
    const Unit *stated = option == NONE ? NULL : &length_units[option];
    const Unit *headed = reading->table.units[column];
    if (stated && headed && stated != headed) {
        (void)reading_fail(reading, "-length_units contradicts the unit in the header");
        return NAN;
    }
    return headed ? headed->scale : stated ? stated->scale : 1;
}

/* Takes the numbers as rows of a point's fields, or a box's. */
static bool make_patches(MapReading *reading, size_t fields, Patches *patches)
{
    double scales[4];
    for (size_t i = 0; i < 4; i++) {
        scales[i] = length_scale(reading, i % (fields - 1));
        if (!given(scales[i])) {
            return false;
        }
    }
    patches->count = reading->count / fields;
    if (!ALLOCATE(patches->items, patches->count, reading->error)) {
        return false;
    }
    for (size_t i = 0; i < patches->count; i++) {
        const double *row = reading->numbers + i * fields, *far = row + fields - POINT_FIELDS;
        patches->items[i] = (Patch){
            {row[0] * scales[0], row[1] * scales[1], far[0] * scales[2], far[1] * scales[3]},
            far[2]};
    }
    return true;
}

/* OpenROAD rounds coordinates to four digits, which can leave a sliver at the edge no width. */
static bool drop_slivers(MapReading *reading, Patches *boxes)
{
    size_t kept = 0;
    for (size_t i = 0; i < boxes->count; i++) {
        const Box box = boxes->items[i].box;
        if (box.x0 > box.x1 || box.y0 > box.y1) {
            return reading_fail(reading, "the box " BOX_FORMAT " needs x0 < x1 and y0 < y1",
                                BOX_VALUES(box));
        }
        boxes->items[kept] = boxes->items[i];
        kept += box.x1 - box.x0 > 1e-9 && box.y1 - box.y0 > 1e-9;
    }
    if (kept < boxes->count) {
        warn(reading->warnings, "%zu boxes have no area, and are left out", boxes->count - kept);
    }
    boxes->count = kept;
    return kept > 0 || reading_fail(reading, "no box has an area");
}

static void warn_of_small_die(MapReading *reading)
{
    enum { LEAST_LIKELY_DIE = 50 }; /* um */
    const Box die = reading->map->die;
    if (!reading->table.units[0] && reading->request->length_unit == NONE &&
        !given(reading->die.x0) && die.x1 - die.x0 < LEAST_LIKELY_DIE) {
        warn(reading->warnings, "taken as um, the die is only " BOX_FORMAT ": see -length_units",
             BOX_VALUES(die));
    }
}

bool map_patches(MapReading *reading, size_t fields)
{
    const GridShape grid = reading->request->grid;
    if (reading->request->first_row != ROWS_UNSTATED) {
        return reading_fail(reading, "-first_row does not apply: the file gives its own y");
    }
    Patches patches = {0};
    bool ok = make_patches(reading, fields, &patches);
    if (ok && fields == POINT_FIELDS) {
        ok = reading_take_map(reading, map_from_points(patches, reading->die, grid,
                                                       reading->warnings, reading->error));
    } else if (ok) {
        ok = drop_slivers(reading, &patches) &&
             reading_take_map(reading,
                              map_from_boxes(patches, grid, reading->warnings, reading->error));
    }
    free(patches.items);
    if (ok) {
        warn_of_small_die(reading);
    }
    return ok;
}

bool read_map_columns(MapReading *reading)
{
    Table *table = &reading->table;
    const size_t fields = table->columns[POINT_FIELDS].names ? BOX_FIELDS : POINT_FIELDS;
    while (table_next_row(table, reading->error)) {
        for (size_t i = 0; i < fields; i++) {
            if (!reading_add_field(reading, table->places[i])) {
                return false;
            }
        }
    }
    reading->unit = table->units[fields - 1] ? table->units[fields - 1] : reading->unit;
    return !table->reader->failed &&
           (reading->count > 0 || reading_fail(reading, "there is nothing under the header")) &&
           map_patches(reading, fields);
}

bool looks_like_patches(MapReading *reading, size_t width, bool *looks)
{
    Patches patches = {0};
    bool ok = make_patches(reading, width, &patches);
    if (ok && width == POINT_FIELDS) {
        ok = points_fill_lattice(patches, looks, reading->error);
    } else if (ok) {
        *looks = patches.count > 1 && boxes_tile(patches);
    }
    free(patches.items);
    return ok;
}
