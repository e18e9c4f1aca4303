/* 3D-ICE's T3D output: a legacy VTK file in which each cell of the stack is a hexahedron with eight
 * points of its own, in um. A layer is the cells whose bottoms are at one height. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/maps/map_reading.h"
#include "thermal/patches.h"

enum { CORNERS = 8, AXES = 3 };

typedef struct {
    MapReading *reading;
    Patches cells;
    double *bottoms; /* um, of each cell */
    size_t cell_capacity, bottom_capacity;
} VtkReading;

static bool next_row(const VtkReading *vtk, const char *wanted)
{
    Table *table = &vtk->reading->table;
    return table_next_row(table, vtk->reading->error) ||
           (!table->reader->failed &&
            text_fail(table->reader, vtk->reading->error,
                      "the file ends before its %s: is it cut, or not 3D-ICE's T3D output?",
                      wanted));
}

static bool find_keyword(const VtkReading *vtk, const char *keyword)
{
    bool ok;
    do {
        ok = next_row(vtk, keyword);
    } while (ok && strcmp(table_field(&vtk->reading->table, 0), keyword) != 0);
    return ok;
}

static bool read_numbers(const VtkReading *vtk, const char *what, size_t count, double *numbers)
{
    Table *table = &vtk->reading->table;
    bool ok = next_row(vtk, what) &&
              (table->count == count ||
               text_fail(table->reader, vtk->reading->error,
                         "expected %zu numbers on each line of the %s, as 3D-ICE writes them",
                         count, what));
    for (size_t i = 0; ok && i < count; i++) {
        ok = table_number(table, i, &numbers[i], vtk->reading->error);
    }
    return ok;
}

static bool read_cell(VtkReading *vtk)
{
    Error *error = vtk->reading->error;
    const size_t index = vtk->cells.count;
    Box box = EMPTY_BOX;
    double bottom = INFINITY, at[AXES];
    for (size_t corner = 0; corner < CORNERS; corner++) {
        if (!read_numbers(vtk, "points", AXES, at)) {
            return false;
        }
        box = box_with(box, (Point){at[0], at[1]});
        bottom = smaller(bottom, at[2]);
    }
    if (!(box.x0 < box.x1 && box.y0 < box.y1)) {
        return text_fail(vtk->reading->table.reader, error,
                         "the eight points that end here make a cell with no area");
    }
    if (!RESERVE(vtk->cells.items, vtk->cell_capacity, index + 1, error) ||
        !RESERVE(vtk->bottoms, vtk->bottom_capacity, index + 1, error)) {
        return false;
    }
    vtk->cells.items[vtk->cells.count++].box = box;
    vtk->bottoms[index] = bottom;
    return true;
}

/* The count that follows a keyword. */
static bool read_count(const VtkReading *vtk, const char *keyword, double *count)
{
    return find_keyword(vtk, keyword) &&
           table_number(&vtk->reading->table, 1, count, vtk->reading->error);
}

static bool read_cells(VtkReading *vtk)
{
    MapReading *reading = vtk->reading;
    double points, cells;
    bool ok = read_count(vtk, "POINTS", &points) &&
              ((points >= CORNERS && points <= (double)CORNERS * MAX_MAP_CELLS) ||
               text_fail(reading->table.reader, reading->error,
                         "expected the points of 1 to %d cells", MAX_MAP_CELLS));
    table_settle(&reading->table);
    while (ok && (double)(CORNERS * (vtk->cells.count + 1)) <= points) {
        ok = read_cell(vtk);
    }
    ok = ok && read_count(vtk, "CELL_DATA", &cells) &&
         (CORNERS * cells == points ||
          text_fail(reading->table.reader, reading->error,
                    "expected eight points to a cell, as 3D-ICE writes them")) &&
         find_keyword(vtk, "LOOKUP_TABLE");
    for (size_t i = 0; ok && i < vtk->cells.count; i++) {
        ok = read_numbers(vtk, "temperatures", 1, &vtk->cells.items[i].temperature);
    }
    return ok;
}

/* Keeps the cells of the layer wanted. */
static bool choose_layer(VtkReading *vtk)
{
    const int wanted = vtk->reading->request->layer;
    double height = -INFINITY;
    for (int layer = 0; layer <= wanted; layer++) {
        double next = INFINITY;
        for (size_t i = 0; i < vtk->cells.count; i++) {
            next = vtk->bottoms[i] > height ? smaller(next, vtk->bottoms[i]) : next;
        }
        if (isinf(next)) {
            return reading_fail(vtk->reading, "there is no -layer %d; the last is %d", wanted,
                                layer - 1);
        }
        height = next;
    }
    size_t kept = 0;
    for (size_t i = 0; i < vtk->cells.count; i++) {
        if (vtk->bottoms[i] == height) {
            vtk->cells.items[kept++] = vtk->cells.items[i];
        }
    }
    vtk->cells.count = kept;
    return true;
}

bool read_vtk_layer(MapReading *reading)
{
    VtkReading vtk = {reading};
    reading->layered = true;
    const bool ok = read_cells(&vtk) && choose_layer(&vtk) &&
                    reading_take_map(reading, map_from_boxes(vtk.cells, reading->request->grid,
                                                             reading->table.reader->work,
                                                             reading->warnings, reading->error));
    free(vtk.cells.items);
    free(vtk.bottoms);
    return ok;
}
