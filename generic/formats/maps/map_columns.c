/* Maps as rows of points or of boxes. OpenROAD writes boxes. */
#include <string.h>

#include "base/memory.h"
#include "formats/maps/map_reading.h"
#include "thermal/patches.h"

#define TEMPERATURE_NAMES "temperature|temp|t|tj|tjunction|tdie|dietemperature|dietemp|value"
#define TELLING_HEADINGS "width|height|length|size|radius|area|offset|scale|ambient|temp"

static const Column point_columns[] = {
    {X_NAMES "|" CENTRE_X_NAMES, length_units},
    {Y_NAMES "|" CENTRE_Y_NAMES, length_units},
};

static const Column temperature_column = {TEMPERATURE_NAMES, temperature_units};

/* What may part a file into several maps. These follow the temperature, the layer first. */
static const Column slice_columns[] = {
    {"layer|layerindex|layerid|tier|die", .optional = true, .named_only = true},
    {"z|zpos|zcoord|depth", .optional = true, .named_only = true, .constant = true},
    {"time|timestamp|timestep|step|frame", .optional = true, .named_only = true, .constant = true},
    {"scenario|workload|corner|case|run", .optional = true, .named_only = true, .constant = true},
    {NULL},
};

/* Adds the temperature and the rest to the coordinates, for rows of so many numbers. */
static const Column *complete_columns(MapReading *reading, size_t fields)
{
    reading->fields = fields;
    reading->columns[fields - 1] = temperature_column;
    memcpy(reading->columns + fields, slice_columns, sizeof slice_columns);
    reading->table.telling = TELLING_HEADINGS;
    return reading->columns;
}

bool is_point_header(MapReading *reading)
{
    const Table *table = &reading->table;
    memcpy(reading->columns, point_columns, sizeof point_columns);
    if (table_is_header(table, complete_columns(reading, POINT_FIELDS))) {
        return true;
    }
    /* A z is the temperature only where there is no other column that could be. */
    reading->columns[POINT_FIELDS - 1].names = "z";
    reading->columns[POINT_FIELDS + 1] = (Column){NULL};
    return table->count == POINT_FIELDS && table_is_header(table, reading->columns);
}

bool is_box_header(MapReading *reading)
{
    BoxForm form;
    if (!table_names_box(&reading->table, reading->columns, &form) ||
        !table_is_header(&reading->table, complete_columns(reading, BOX_FIELDS))) {
        return false;
    }
    reading->box_form = form;
    return true;
}

void assume_map_header(MapReading *reading, size_t fields)
{
    for (size_t i = 0; i + 1 < fields; i++) {
        reading->columns[i] = point_columns[i % 2];
    }
    table_assume_header(&reading->table, complete_columns(reading, fields));
}

const Unit *unit_of_title(const Table *table)
{
    const char *line = table->reader->line;
    const bool of_temperature = strstr(line, "Temp") || strstr(line, "temp") ||
                                strstr(line, "TEMP") || column_is_headed(&temperature_column, line);
    return of_temperature ? unit_stated_in(line, temperature_units) : NULL;
}

bool names_coordinates(const Table *table)
{
    static const Column pair[] = {{X_NAMES "|" CENTRE_X_NAMES "|" LEFT_NAMES, length_units},
                                  {Y_NAMES "|" CENTRE_Y_NAMES "|" BOTTOM_NAMES, length_units},
                                  {NULL}};
    return table_is_header(table, pair);
}

/* The um in one unit of a column's coordinates; NAN on failure. */
static double length_scale(MapReading *reading, size_t column)
{
    const int option = reading->request->length_unit;
    const Unit *stated = option == NONE ? NULL : &length_units[option];
    const Unit *headed = reading->table.units[column];
    /* A position and a size share a unit that only one of them states. */
    if (!headed && !stated && reading->box_form != BOX_BY_CORNERS) {
        headed = reading->table.units[column ^ 2];
    }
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
        const double um[] = {row[0] * scales[0], row[1] * scales[1], far[0] * scales[2],
                             far[1] * scales[3]};
        patches->items[i] = (Patch){box_in_form(reading->box_form, um), far[2]};
    }
    return true;
}

/* The box that has the centre where this one has its lower left corner. */
static Box centred_on_corner(Box box)
{
    const double numbers[] = {box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0};
    return box_in_form(BOX_BY_CENTRE_AND_SIZE, numbers);
}

/* How boxes lie, were their x and y the corner or else the centre. */
typedef struct {
    bool tiled;     /* they add up to the box around them */
    bool at_origin; /* which starts at (0, 0), or where the user's die does */
} BoxFit;

static BoxFit fit_of(const MapReading *reading, Patches boxes, bool centred)
{
    Box all = EMPTY_BOX;
    double area = 0;
    for (size_t i = 0; i < boxes.count; i++) {
        const Box box = centred ? centred_on_corner(boxes.items[i].box) : boxes.items[i].box;
        all = box_with(box_with(all, (Point){box.x0, box.y0}), (Point){box.x1, box.y1});
        area += box_area(box);
    }
    const Point corner = {all.x0, all.y0};
    const double offset =
        smaller(manhattan(corner, (Point){0, 0}),
                given_or(manhattan(corner, (Point){reading->die.x0, reading->die.y0}), INFINITY));
    return (BoxFit){fabs(area - box_area(all)) <= 1e-3 * area, offset <= 1e-4 * (all.x1 - all.x0)};
}

/* A plain x and y beside a size are the lower left corner, unless they fit better as the centre. */
static void anchor_boxes(MapReading *reading, Patches boxes)
{
    const BoxFit corner = fit_of(reading, boxes, false), centre = fit_of(reading, boxes, true);
    const bool centred =
        corner.tiled == centre.tiled ? centre.at_origin && !corner.at_origin : centre.tiled;
    for (size_t i = 0; centred && i < boxes.count; i++) {
        boxes.items[i].box = centred_on_corner(boxes.items[i].box);
    }
    if (centred || !corner.at_origin) {
        warn(reading->warnings,
             "x and y are taken as each box's %s; the headings left and bottom, or xc and yc, "
             "settle it",
             centred ? "centre" : "lower left corner");
    }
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

/* A few boxes with sizes are a floorplan's blocks, each at its temperature up to its edges. Many
 * are samples of a smooth field, like the boxes of OpenROAD. */
static bool map_boxes(MapReading *reading, Patches *boxes)
{
    enum { MOST_BLOCKS = 256 };
    if (reading->box_form == BOX_BY_POINT_AND_SIZE) {
        anchor_boxes(reading, *boxes);
    }
    const bool blocks = reading->box_form != BOX_BY_CORNERS && boxes->count <= MOST_BLOCKS;
    return drop_slivers(reading, boxes) &&
           reading_take_map(reading, (blocks ? map_from_blocks
                                             : map_from_boxes)(*boxes, reading->request->grid,
                                                               reading->table.reader->work,
                                                               reading->warnings, reading->error));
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
                                                       reading->table.reader->work,
                                                       reading->warnings, reading->error));
    } else if (ok) {
        ok = map_boxes(reading, &patches);
    }
    free(patches.items);
    if (ok) {
        warn_of_small_die(reading);
    }
    return ok;
}

/* The layers of a file with a column for them. Until the one wanted comes, the first stands in. */
typedef struct {
    char first[64];
    bool several, found;
} LayerScan;

static bool is_row_wanted(MapReading *reading, LayerScan *scan)
{
    const char *text = table_text(&reading->table, reading->fields);
    double number;
    if (!*scan->first) {
        format_text(scan->first, sizeof scan->first, "%s", text);
    }
    scan->several = scan->several || strncmp(text, scan->first, sizeof scan->first - 1) != 0;
    if (!parse_number(text, &number) || number != reading->request->layer) {
        return !scan->found && !scan->several;
    }
    reading->count = scan->found ? reading->count : 0;
    scan->found = true;
    return true;
}

static bool check_layers(MapReading *reading, const LayerScan *scan)
{
    const int layer = reading->request->layer;
    if (!scan->found && (scan->several || layer > 0)) {
        return reading_fail(reading, "no row is of -layer %d; the first is of layer \"%s\"", layer,
                            scan->first);
    }
    if (scan->several && layer == 0) {
        warn(reading->warnings, "the file has several layers, and layer 0 is read: see -layer");
    }
    return true;
}

/* Rows of several times or depths are a doubt if they make one map, and the cause if they fail to.
 */
static bool map_rows(MapReading *reading)
{
    const Error *change = &reading->table.change;
    const bool ok = map_patches(reading, reading->fields);
    if (change->kind != ERROR_NONE && ok) {
        warn(reading->warnings, "%s, but all rows are taken as one map", change->message);
    } else if (change->kind != ERROR_NONE && reading->error->kind == ERROR_FORMAT) {
        error_prefix(reading->error, "%s, so keep the rows of one", change->message);
    }
    return ok;
}

bool read_map_columns(MapReading *reading)
{
    Table *table = &reading->table;
    const size_t fields = reading->fields;
    LayerScan layers = {""};
    reading->layered = table->places[fields] != SIZE_MAX;
    while (table_next_row(table, reading->error)) {
        const bool wanted = !reading->layered || is_row_wanted(reading, &layers);
        for (size_t i = 0; wanted && i < fields; i++) {
            if (!reading_add_field(reading, table->places[i])) {
                return false;
            }
        }
    }
    reading->unit = table->units[fields - 1] ? table->units[fields - 1] : reading->unit;
    return !table->reader->failed &&
           (reading->count > 0 || reading_fail(reading, "there is nothing under the header")) &&
           (!reading->layered || check_layers(reading, &layers)) && map_rows(reading);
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
