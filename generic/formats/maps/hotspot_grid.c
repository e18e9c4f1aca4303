/* Grids written one cell to a line, from the top row down: HotSpot's, each after its index, and
 * PACT's. Neither states its shape. */
#include <string.h>

#include "formats/maps/map_reading.h"
#include "thermal/row_length.h"

size_t square_side(size_t cells)
{
    const size_t side = (size_t)lround(sqrt((double)cells));
    return side * side == cells ? side : 0;
}

static bool assume_square(MapReading *reading, GridShape *shape)
{
    const size_t count = reading->count, side = square_side(count);
    if (side == 0) {
        return text_fail(reading->table.reader, reading->error,
                         "%zu cells make no square: the file is cut, or needs -grid {ROWS COLS}",
                         count);
    }
    *shape = (GridShape){(int)side, (int)side};
    const ApparentRows rows = apparent_rows(reading->numbers, side);
    if (rows.plain) {
        return reading_fail(reading,
                            "%zu cells would make %zu x %zu, but they run in rows of %zu: the file "
                            "is cut, or needs -grid {ROWS COLS}",
                            count, side, side, rows.length);
    }
    if (rows.length == 0) {
        warn(reading->warnings, "the grid is taken to be %zu x %zu; -grid gives another shape",
             side, side);
    } else if (rows.length != side) {
        warn(reading->warnings,
             "the grid is taken to be %zu x %zu, though its values repeat every %zu: if the file "
             "is not cut, -grid settles the shape",
             side, side, rows.length);
    }
    return true;
}

bool reading_fill_cells(MapReading *reading, size_t row_length)
{
    const size_t count = reading->count;
    GridShape shape = reading->request->grid;
    if (!shape.rows && row_length) {
        shape = (GridShape){(int)((count + row_length - 1) / row_length), (int)row_length};
        if (shape.rows != shape.columns) {
            warn(reading->warnings,
                 "empty lines part the grid into %d x %d; -grid checks that the file is not cut",
                 shape.rows, shape.columns);
        }
    }
    if (!shape.rows && !assume_square(reading, &shape)) {
        return false;
    }
    const size_t expected = (size_t)shape.rows * (size_t)shape.columns;
    if (count != expected) {
        return text_fail(reading->table.reader, reading->error,
                         "expected %zu cells in layer %d for -grid {%d %d}, found %zu", expected,
                         reading->request->layer, shape.rows, shape.columns, count);
    }
    return reading_fill_grid(reading, shape, ROWS_FROM_TOP);
}

bool read_cell_list(MapReading *reading)
{
    Table *table = &reading->table;
    const size_t fields = table->count; /* some releases put the index first */
    while (table_next_row(table, reading->error)) {
        if (table->count != fields || fields > 2) {
            return text_fail(table->reader, reading->error, "expected one temperature to a line");
        }
        if (!reading_add_field(reading, fields - 1)) {
            return false;
        }
    }
    return !table->reader->failed && reading_fill_cells(reading, 0);
}

static bool is_time_heading(const Table *table)
{
    return strncmp(table->reader->line, "t = ", 4) == 0;
}

/* The N of "Layer N:", or NONE. */
static int layer_heading(const Table *table)
{
    char text[24], *rest = text;
    const char *first = table_field(table, 0);
    if (*first != 'L' && *first != 'l') {
        return NONE;
    }
    format_text(text, sizeof text, "%s %s", first, table_field(table, 1));
    const char *word = next_word(&rest), *digits = next_word(&rest);
    double number;
    const char *end = digits && same_word(word, "layer") ? scan_number(digits, &number) : NULL;
    return end && strcmp(end, ":") == 0 && number >= 0 && number < 1e6 ? (int)number : NONE;
}

bool is_hotspot_heading(const Table *table)
{
    return !table->comment && (is_time_heading(table) || layer_heading(table) != NONE);
}

typedef struct {
    int layer;
    size_t cells;       /* so far in this layer */
    size_t layer_cells; /* in each whole layer; 0 until one has ended */
    size_t gaps;        /* empty lines among the wanted layer's cells */
    size_t row_length;  /* cells between those lines; 0 if they are irregular */
} GridScan;

static bool end_layer(MapReading *reading, GridScan *scan)
{
    const GridShape grid = reading->request->grid;
    const size_t stated = (size_t)grid.rows * (size_t)grid.columns;
    if (stated && scan->cells != stated) {
        return text_fail(reading->table.reader, reading->error,
                         "expected %zu cells in layer %d for -grid {%d %d}, found %zu", stated,
                         scan->layer, grid.rows, grid.columns, scan->cells);
    }
    if (scan->cells == 0 || (scan->layer_cells && scan->cells != scan->layer_cells)) {
        return text_fail(reading->table.reader, reading->error,
                         "layer %d has %zu cells, and the one before %zu: is the file cut?",
                         scan->layer, scan->cells, scan->layer_cells);
    }
    scan->layer_cells = scan->cells;
    scan->cells = 0;
    return true;
}

/* An empty line after each row, as gnuplot wants it, gives the grid its shape. */
static void note_gap(GridScan *scan)
{
    if (++scan->gaps == 1) {
        scan->row_length = scan->cells;
    } else if (scan->cells != scan->gaps * scan->row_length) {
        scan->row_length = 0;
    }
}

/* A single empty line may be a stray, unless it halves a grid that is no square. */
static bool parts_rows(const GridScan *scan, size_t cells)
{
    return scan->row_length > 1 &&
           (scan->gaps > 1 ? cells <= (scan->gaps + 1) * scan->row_length
                           : cells == 2 * scan->row_length && !square_side(cells));
}

static bool read_cell(MapReading *reading, GridScan *scan)
{
    Table *table = &reading->table;
    double number;
    if (table->count != 2 || !parse_number(table_field(table, 0), &number) ||
        number != (double)scan->cells) {
        return text_fail(table->reader, reading->error,
                         "expected cell %zu and its temperature, found \"%.60s\"%s", scan->cells,
                         table->reader->line,
                         table->reader->unfinished ? ": is the file cut?" : "");
    }
    const bool wanted = scan->layer == reading->request->layer;
    if (wanted && table->after_gap && scan->cells > 0) {
        note_gap(scan);
    }
    scan->cells++;
    return wanted ? reading_add_field(reading, 1) : table_number(table, 1, &number, reading->error);
}

static bool read_grid_row(MapReading *reading, GridScan *scan)
{
    Table *table = &reading->table;
    if (!is_hotspot_heading(table)) {
        table_settle(table);
        return read_cell(reading, scan);
    }
    const int layer = layer_heading(table);
    const bool is_first = scan->cells == 0 && scan->layer_cells == 0;
    reading->more = !is_first && layer <= scan->layer;
    if (reading->more) {
        return true;
    }
    if (is_time_heading(table) && !scan_number(table->reader->line + 4, &reading->time)) {
        return text_fail(table->reader, reading->error, "expected a time after \"t = \"");
    }
    if (!is_first && !end_layer(reading, scan)) {
        return false;
    }
    scan->layer = layer == NONE ? 0 : layer;
    return true;
}

bool read_hotspot_grid(MapReading *reading)
{
    GridScan scan = {0};
    while (!reading->more && table_next_row(&reading->table, reading->error)) {
        if (!reading->table.comment && !read_grid_row(reading, &scan)) {
            return false;
        }
    }
    if (reading->table.reader->failed || !end_layer(reading, &scan)) {
        return false;
    }
    const size_t cells = scan.layer_cells * (size_t)(scan.layer + 1);
    if (reading->step_cells > 0 && cells != reading->step_cells) {
        return text_fail(reading->table.reader, reading->error,
                         "this step has %zu cells in all, and the one before %zu: is the file cut?",
                         cells, reading->step_cells);
    }
    reading->step_cells = cells;
    if (reading->count == 0) {
        return reading_fail(reading, "there is no -layer %d; the last is %d",
                            reading->request->layer, scan.layer);
    }
    return reading_fill_cells(reading, parts_rows(&scan, reading->count) ? scan.row_length : 0);
}
