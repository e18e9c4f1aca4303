/* Maps as bare numbers: a matrix, with or without labels around it, or points or boxes with no
 * header. 3D-ICE writes a matrix. */
#include <string.h>

#include "base/memory.h"
#include "formats/maps/map_reading.h"

enum { LEAST_JUMP = 15 }; /* K; more than lies between neighbouring cells */

/* What stands in the first field. Anything but a number makes the first row and column axes. */
typedef enum { CORNER_NUMBER, CORNER_EMPTY, CORNER_X, CORNER_Y } Corner;

static Corner corner_of(const Table *table)
{
    const char first = *table_field(table, 0);
    return !first                ? CORNER_EMPTY
           : strchr("xX", first) ? CORNER_X
           : strchr("yY", first) ? CORNER_Y
                                 : CORNER_NUMBER;
}

bool starts_sheet(const Table *table)
{
    return corner_of(table) != CORNER_NUMBER || table_is_number(table, 0);
}

static bool read_sheet(MapReading *reading, size_t width, bool axes)
{
    Table *table = &reading->table;
    if (axes) {
        if (!RESERVE(reading->numbers, reading->capacity, 1, reading->error)) {
            return false;
        }
        reading->numbers[reading->count++] = 0;
    }
    for (size_t first = axes; table_next_row(table, reading->error); first = 0) {
        if (table->count != width) {
            return text_fail(table->reader, reading->error,
                             "expected %zu numbers, as in the first row, found %zu%s", width,
                             table->count, table->reader->unfinished ? ": is the file cut?" : "");
        }
        reading->more = reading->format == MAP_3D_ICE && table->after_gap && reading->count > 0;
        if (reading->more) {
            return true;
        }
        for (size_t i = first; i < width; i++) {
            if (!reading_add_field(reading, i)) {
                return false;
            }
        }
    }
    return !table->reader->failed;
}

static bool counts_up(const double *numbers, size_t count, size_t stride, double start)
{
    for (size_t i = 0; i < count; i++) {
        if (numbers[i * stride] != start + (double)i) {
            return false;
        }
    }
    return true;
}

/* Drops rows from the top, and columns from the left. */
static GridShape drop_labels(MapReading *reading, GridShape sheet, GridShape labels)
{
    const GridShape kept = {sheet.rows - labels.rows, sheet.columns - labels.columns};
    for (int row = 0; row < kept.rows; row++) {
        memmove(reading->numbers + row * kept.columns,
                reading->numbers + (row + labels.rows) * sheet.columns + labels.columns,
                (size_t)kept.columns * sizeof(double));
    }
    reading->count = (size_t)kept.rows * (size_t)kept.columns;
    return kept;
}

static bool map_matrix(MapReading *reading, GridShape shape)
{
    const GridShape stated = reading->request->grid;
    if (stated.rows && (stated.rows != shape.rows || stated.columns != shape.columns)) {
        return reading_fail(reading, "expected a matrix of -grid {%d %d}, found %d x %d",
                            stated.rows, stated.columns, shape.rows, shape.columns);
    }
    if (reading->format != MAP_3D_ICE && reading->request->first_row == ROWS_UNSTATED &&
        shape.rows > 1) {
        warn(
            reading->warnings,
            "the matrix's first row is taken to lie at the lowest y; -first_row top turns it over");
    }
    return reading_fill_grid(reading, shape, ROWS_FROM_BOTTOM);
}

/* A matrix with coordinates above and beside it is a list of points; mere counts are none. The
 * corner names the first column, as in a pivot table. */
static bool map_labelled_matrix(MapReading *reading, GridShape sheet, Corner corner)
{
    const size_t width = (size_t)sheet.columns, rows = (size_t)sheet.rows - 1;
    const double *cells = reading->numbers;
    if (rows == 0) {
        return reading_fail(reading, "there is nothing under the row of x");
    }
    if (corner == CORNER_X) {
        warn(reading->warnings, "the first column is taken as x, and the first row as y; y/x in "
                                "the first cell says the reverse");
    } else if ((cells[1] == 0 || cells[1] == 1) && counts_up(cells + 1, width - 1, 1, cells[1]) &&
               counts_up(cells + width, rows, width, cells[1]) && given(reading->die.x0) &&
               !reading->table.units[0]) {
        return map_matrix(reading, drop_labels(reading, sheet, (GridShape){1, 1}));
    }
    double *points;
    const size_t count = rows * (width - 1);
    if (!ALLOCATE(points, POINT_FIELDS * count, reading->error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t row = 1 + i / (width - 1), column = 1 + i % (width - 1);
        const double above = cells[column], beside = cells[row * width];
        const double point[] = {corner == CORNER_X ? beside : above,
                                corner == CORNER_X ? above : beside, cells[row * width + column]};
        memcpy(points + POINT_FIELDS * i, point, sizeof point);
    }
    free(reading->numbers);
    reading->numbers = points;
    reading->count = reading->capacity = POINT_FIELDS * count;
    return map_patches(reading, POINT_FIELDS);
}

/* Whether the first row and column, but for their corner, are unlike the temperatures within. */
static bool labels_stand_out(const MapReading *reading, size_t width)
{
    Range labels = EMPTY_RANGE, cells = EMPTY_RANGE;
    for (size_t i = 1; i < reading->count; i++) {
        Range *range = i < width || i % width == 0 ? &labels : &cells;
        *range = range_with(*range, reading->numbers[i]);
    }
    const double margin = 2 * range_width(cells) + 10;
    return labels.low <= 1 || labels.low < cells.low - margin || labels.high > cells.high + margin;
}

static bool map_as_patches(MapReading *reading, size_t width, bool certain)
{
    const char *names = width == POINT_FIELDS ? "x, y, T" : "x0, y0, x1, y1, T";
    if (!certain) {
        return reading_fail(reading,
                            "no header names the columns %s: give -format %s if they are those, or "
                            "-format matrix",
                            names, width == POINT_FIELDS ? "points" : "boxes");
    }
    warn(reading->warnings, "the columns are taken to be %s; -format matrix says otherwise", names);
    return map_patches(reading, width);
}

/* Whether a line of the sheet counts from `start`, and the line next to it is of another kind. */
static bool is_numbering(const double *first, int count, int along, int across, double start)
{
    return count > 1 && counts_up(first, (size_t)count, (size_t)along, start) &&
           fabs(first[across] - start) > LEAST_JUMP;
}

/* Data frames are saved with their rows or columns numbered. */
static GridShape find_numbering(const MapReading *reading, GridShape sheet)
{
    const double *first = reading->numbers;
    if (sheet.rows < 2 || sheet.columns < 2 || (*first != 0 && *first != 1)) {
        return (GridShape){0, 0};
    }
    if (is_numbering(first, sheet.columns, 1, sheet.columns, *first)) {
        return (GridShape){1, 0};
    }
    const bool telling = sheet.rows > 2 || reading->title_width == (size_t)sheet.columns;
    return (GridShape){0, telling && is_numbering(first, sheet.rows, sheet.columns, 1, *first)};
}

/* A single column is a grid with one cell to a line, if it is numbered or can be one. */
static bool map_guessed_matrix(MapReading *reading, GridShape sheet, GridShape labels)
{
    const GridShape shape = drop_labels(reading, sheet, labels);
    const bool listed =
        shape.columns == 1 && reading->format == MAP_DETECT &&
        (labels.columns || reading->request->grid.rows || square_side(reading->count) > 1);
    return listed ? reading_fill_cells(reading, 0) : map_matrix(reading, shape);
}

/* Whether the first row and column rise from a corner of 0, as axes do that a script has added. */
static bool may_have_axes(const MapReading *reading, size_t width)
{
    const double *cells = reading->numbers;
    bool rising = cells[0] == 0 && width > 2 && reading->count > 2 * width;
    for (size_t i = 2; rising && i < width; i++) {
        rising = cells[i] > cells[i - 1];
    }
    return rising && cells[2 * width] != cells[width];
}

/* Whether a sheet is so tall, and its columns so unlike, that they may be of different things. */
static bool may_be_list(const MapReading *reading, GridShape sheet)
{
    enum { MOST_LIKELY_ASPECT = 4 };
    bool unlike = false;
    for (size_t i = 1; i < reading->count && !unlike; i++) {
        unlike = i % (size_t)sheet.columns > 0 &&
                 fabs(reading->numbers[i] - reading->numbers[i - 1]) > LEAST_JUMP;
    }
    return unlike && sheet.rows > MOST_LIKELY_ASPECT * sheet.columns;
}

/* Numbers alone, with no -format to say what they are. */
static bool map_unknown_sheet(MapReading *reading, GridShape sheet)
{
    const size_t width = (size_t)sheet.columns;
    const bool narrow = width == POINT_FIELDS || width == BOX_FIELDS;
    bool patches = false;
    if (narrow && !looks_like_patches(reading, width, &patches)) {
        return false;
    }
    if (patches || (narrow && may_be_list(reading, sheet))) {
        return map_as_patches(reading, width, patches && reading->title_width != width);
    }
    const GridShape labels = find_numbering(reading, sheet);
    if (labels.rows || labels.columns) {
        warn(reading->warnings,
             "the first %s counts from %g, and is left out; -format matrix keeps it",
             labels.rows ? "row" : "column", reading->numbers[0]);
    } else if (may_have_axes(reading, width)) {
        warn(reading->warnings, "the first row and column are taken as temperatures; if they are x "
                                "and y, put y/x in the first cell");
    } else if (width == POINT_FIELDS && sheet.rows > sheet.columns) {
        warn(reading->warnings,
             "the three columns are taken as a matrix; -format points reads them as x, y, T");
    }
    return map_guessed_matrix(reading, sheet, labels);
}

bool read_map_sheet(MapReading *reading)
{
    Table *table = &reading->table;
    const size_t width = table->count;
    const Corner corner = corner_of(table);
    if (reading->title_has_coordinates) {
        return text_fail(
            table->reader, reading->error,
            "the header above names coordinates, but not x, y and T, nor x0, y0, x1, y1 and T: "
            "rename its columns, or give -format points or boxes for that order");
    }
    table->units[0] = table->units[1] = unit_stated_in(table_field(table, 0), length_units);
    if (!read_sheet(reading, width, corner != CORNER_NUMBER)) {
        return false;
    }
    if (reading->step_cells > 0 && reading->count != reading->step_cells) {
        return text_fail(table->reader, reading->error,
                         "this step has %zu cells, and the one before %zu: is the file cut?",
                         reading->count, reading->step_cells);
    }
    reading->step_cells = reading->count;
    const GridShape sheet = {(int)(reading->count / width), (int)width};
    if (corner == CORNER_EMPTY && !labels_stand_out(reading, width)) {
        return reading_fail(reading, "the first cell is empty: fill it with a temperature or, if "
                                     "the first row and column are coordinates, with y/x");
    }
    if (corner != CORNER_NUMBER) {
        return map_labelled_matrix(reading, sheet, corner);
    }
    return reading->format == MAP_DETECT || reading->format == MAP_CSV
               ? map_unknown_sheet(reading, sheet)
               : map_matrix(reading, sheet);
}
