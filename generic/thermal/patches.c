#include "thermal/patches.h"

#include "base/memory.h"
#include "thermal/gaps.h"
#include "thermal/lattice.h"
#include "thermal/raster.h"

static Box bounds_of(Patches patches)
{
    Box all = EMPTY_BOX;
    for (size_t i = 0; i < patches.count; i++) {
        const Box box = patches.items[i].box;
        all = box_with(box_with(all, (Point){box.x0, box.y0}), (Point){box.x1, box.y1});
    }
    return all;
}

/* The boxes' area as a fraction of the box around them. */
static double coverage_of(Patches boxes)
{
    double area = 0;
    for (size_t i = 0; i < boxes.count; i++) {
        area += box_area(boxes.items[i].box);
    }
    return area / box_area(bounds_of(boxes));
}

bool boxes_tile(Patches boxes)
{
    for (size_t i = 0; i < boxes.count; i++) {
        const Box box = boxes.items[i].box;
        if (!(box.x0 < box.x1 && box.y0 < box.y1)) {
            return false;
        }
    }
    return fabs(coverage_of(boxes) - 1) < 1e-6;
}

bool points_fill_lattice(Patches points, bool *fill, Error *error)
{
    Lattice lattice = {0};
    const bool ok = lattice_find(&lattice, points, error);
    *fill = lattice.x.count > 1 && lattice.y.count > 1 &&
            lattice.x.count * lattice.y.count == points.count;
    lattice_free(&lattice);
    return ok;
}

/* The cell at a patch's lower left corner. */
static size_t cell_of(const ThermalMap *map, const Lattice *lattice, Box box)
{
    return line_at(&lattice->y, box.y0) * map->x.count + line_at(&lattice->x, box.x0);
}

/* Puts each patch in its cell, and NAN in the others. */
static bool place_patches(ThermalMap *map, const Lattice *lattice, Patches patches, Error *error)
{
    for (size_t i = 0; i < map->x.count * map->y.count; i++) {
        map->celsius[i] = NAN;
    }
    for (size_t i = 0; i < patches.count; i++) {
        const Box box = patches.items[i].box;
        double *cell = &map->celsius[cell_of(map, lattice, box)];
        if (given(*cell) && *cell != patches.items[i].temperature) {
            return fail(error, ERROR_FORMAT, "two temperatures are given at (%g, %g) um", box.x0,
                        box.y0);
        }
        *cell = patches.items[i].temperature;
    }
    return true;
}

static bool fill_and_warn(ThermalMap *map, const Work *work, Warnings *warnings, Error *error)
{
    size_t filled;
    if (!map_fill_gaps(map, &filled, work, error)) {
        return false;
    }
    if (filled > 0) {
        warn(warnings, "%.3g %% of the cells have no temperature, and take their neighbours'",
             100.0 * (double)filled / (double)(map->x.count * map->y.count));
    }
    return true;
}

static ThermalMap *keep_if(bool ok, ThermalMap *map)
{
    if (!ok) {
        map_release(map);
    }
    return ok ? map : NULL;
}

/* Cells may be left out anywhere; but if all that is missing is the rest of the outer row or column
 * that the list stops in, it was cut. */
static bool check_not_cut(const ThermalMap *map, size_t last, Error *error)
{
    const size_t rows = map->y.count, columns = map->x.count;
    const size_t row = last / columns, column = last % columns;
    size_t gaps = 0, gap = 0, left = 0, right = 0, below = 0, above = 0;
    for (size_t i = 0; i < rows * columns; i++) {
        if (!given(map->celsius[i])) {
            gaps++;
            gap = i;
            *(i < last ? &left : &right) += i / columns == row;
            *(i < last ? &below : &above) += i % columns == column;
        }
    }
    const bool in_row =
        (left == gaps && gaps == column) || (right == gaps && gaps == columns - 1 - column);
    const bool in_column =
        (below == gaps && gaps == row) || (above == gaps && gaps == rows - 1 - row);
    const bool cut = gaps > 0 && ((in_row && (row == 0 || row == rows - 1)) ||
                                  (in_column && (column == 0 || column == columns - 1)));
    return !cut ||
           fail(error, ERROR_FORMAT,
                "the list lacks (%g, %g) um, and stops %zu short of %zu x %zu: the file is "
                "cut, or needs -grid {ROWS COLS} to be resampled",
                map->x.centres[gap % columns], map->y.centres[gap / columns], gaps, rows, columns);
}

static ThermalMap *fill_lattice(ThermalMap *map, const Lattice *lattice, Patches patches,
                                const Work *work, Warnings *warnings, Error *error)
{
    const size_t last = cell_of(map, lattice, patches.items[patches.count - 1].box);
    return keep_if(place_patches(map, lattice, patches, error) && check_not_cut(map, last, error) &&
                       fill_and_warn(map, work, warnings, error),
                   map);
}

/* Gives each cell the mean of the patches on it, by area, or NAN. */
static bool draw_patches(ThermalMap *map, Patches patches, Error *error)
{
    const size_t count = map->x.count * map->y.count;
    const double cell_area = box_area(map->die) / (double)count;
    Raster sums = {map->die, map->y.count, map->x.count, map->celsius}, weights = sums;
    if (!ALLOCATE(weights.cells, count, error)) {
        return false;
    }
    for (size_t i = 0; i < patches.count; i++) {
        const Patch patch = patches.items[i];
        const double weight = patch.box.x0 < patch.box.x1 ? box_area(patch.box) / cell_area : 1;
        raster_spread(&sums, patch.box, weight * patch.temperature);
        raster_spread(&weights, patch.box, weight);
    }
    for (size_t i = 0; i < count; i++) {
        map->celsius[i] = weights.cells[i] > 1e-9 ? sums.cells[i] / weights.cells[i] : NAN;
    }
    free(weights.cells);
    return true;
}

static int cells_along(double wanted)
{
    return (int)exp2(clamp(ceil(log2(wanted)), 3, 10));
}

static GridShape shape_for_blocks(Patches blocks, Box die)
{
    enum { CELLS_A_BLOCK = 6, LEAST_CELLS = 64 };
    double width = INFINITY, height = INFINITY;
    for (size_t i = 0; i < blocks.count; i++) {
        width = smaller(width, blocks.items[i].box.x1 - blocks.items[i].box.x0);
        height = smaller(height, blocks.items[i].box.y1 - blocks.items[i].box.y0);
    }
    return (GridShape){cells_along(larger(CELLS_A_BLOCK * (die.y1 - die.y0) / height, LEAST_CELLS)),
                       cells_along(larger(CELLS_A_BLOCK * (die.x1 - die.x0) / width, LEAST_CELLS))};
}

ThermalMap *map_from_blocks(Patches blocks, GridShape shape, const Work *work, Warnings *warnings,
                            Error *error)
{
    const Box die = bounds_of(blocks);
    if (coverage_of(blocks) > 1.01) {
        error_set(error, ERROR_FORMAT, "the boxes overlap: they cover the die %.3g times",
                  coverage_of(blocks));
        return NULL;
    }
    shape = shape.rows ? shape : shape_for_blocks(blocks, die);
    ThermalMap *map = map_create(die, (size_t)shape.rows, (size_t)shape.columns, error);
    return keep_if(
        map && draw_patches(map, blocks, error) && fill_and_warn(map, work, warnings, error), map);
}

static bool are_cells(Patches boxes, const Lattice *lattice)
{
    for (size_t i = 0; i < boxes.count; i++) {
        const Box box = boxes.items[i].box;
        if (line_at(&lattice->x, box.x1) != line_at(&lattice->x, box.x0) + 1 ||
            line_at(&lattice->y, box.y1) != line_at(&lattice->y, box.y0) + 1) {
            return false;
        }
    }
    return lattice->x.count * lattice->y.count <= 64 * boxes.count;
}

static void centre_between(MapAxis *axis, const Lines *edges)
{
    for (size_t i = 0; i < axis->count; i++) {
        axis->centres[i] = (edges->at[i] + edges->at[i + 1]) / 2;
    }
}

static ThermalMap *map_of_cells(Patches boxes, const Lattice *edges, const Work *work,
                                Warnings *warnings, Error *error)
{
    ThermalMap *map = map_create(bounds_of(boxes), edges->y.count - 1, edges->x.count - 1, error);
    if (!map) {
        return NULL;
    }
    centre_between(&map->x, &edges->x);
    centre_between(&map->y, &edges->y);
    return fill_lattice(map, edges, boxes, work, warnings, error);
}

ThermalMap *map_from_boxes(Patches boxes, GridShape shape, const Work *work, Warnings *warnings,
                           Error *error)
{
    Lattice edges = {0};
    ThermalMap *map = NULL;
    if (lattice_find(&edges, boxes, error)) {
        map = !shape.rows && are_cells(boxes, &edges)
                  ? map_of_cells(boxes, &edges, work, warnings, error)
                  : map_from_blocks(boxes, shape, work, warnings, error);
    }
    lattice_free(&edges);
    return map;
}

static bool about(double a, double b)
{
    return fabs(a - b) <= 1e-4 * fabs(b);
}

/* Where the die ends along an axis of points. They are the centres of cells, unless they stand on
 * the die's edges: as when they span the user's die, or start from 0. */
static Range extent_of(const Lines *lines, Range die)
{
    const double *at = lines->at, first = at[0], last = at[lines->count - 1];
    if (lines->count == 1) {
        return (Range){first - range_width(die) / 2, first + range_width(die) / 2};
    }
    const double before = at[1] - first, after = last - at[lines->count - 2];
    const Range nodes = {first, last}, cells = {first - before / 2, last + after / 2};
    if (about(range_width(nodes), range_width(die))) {
        return nodes;
    }
    const bool even = about(before * (double)(lines->count - 1), last - first);
    if (!even && die.low <= first && first - die.low < before && die.high >= last &&
        die.high - last < after) {
        return die;
    }
    const bool counts_cells =
        given(die.low) && (before == 1 || about(range_width(cells), range_width(die)));
    return first == 0 && !counts_cells ? nodes : cells;
}

static void centre_on(MapAxis *axis, const Lines *lines)
{
    for (size_t i = 0; i < axis->count; i++) {
        axis->centres[i] = lines->at[i];
    }
}

static ThermalMap *map_of_nodes(Patches points, const Lattice *lattice, Box die, const Work *work,
                                Warnings *warnings, Error *error)
{
    if (!given(die.x0) && (lattice->x.count == 1 || lattice->y.count == 1)) {
        error_set(error, ERROR_USAGE, "points in one line do not tell the die's size: give -die");
        return NULL;
    }
    const Range x = extent_of(&lattice->x, (Range){die.x0, die.x1});
    const Range y = extent_of(&lattice->y, (Range){given(die.x0) ? die.y0 : NAN, die.y1});
    ThermalMap *map =
        map_create((Box){x.low, y.low, x.high, y.high}, lattice->y.count, lattice->x.count, error);
    if (!map) {
        return NULL;
    }
    centre_on(&map->x, &lattice->x);
    centre_on(&map->y, &lattice->y);
    return fill_lattice(map, lattice, points, work, warnings, error);
}

static ThermalMap *map_of_scatter(Patches points, Box die, GridShape shape, const Work *work,
                                  Warnings *warnings, Error *error)
{
    const Box bounds = bounds_of(points);
    const bool on_die = box_holds(die, (Point){bounds.x0, bounds.y0}) &&
                        box_holds(die, (Point){bounds.x1, bounds.y1}) &&
                        box_area(bounds) > box_area(die) / 4;
    const int side = cells_along(2 * sqrt((double)points.count));
    shape = shape.rows ? shape : (GridShape){side, side};
    warn(warnings, "%zu scattered points are resampled to %d x %d cells; -grid gives others",
         points.count, shape.rows, shape.columns);
    ThermalMap *map =
        map_create(on_die ? die : bounds, (size_t)shape.rows, (size_t)shape.columns, error);
    return keep_if(map && draw_patches(map, points, error) && fill_and_warn(map, work, NULL, error),
                   map);
}

ThermalMap *map_from_points(Patches points, Box die, GridShape shape, const Work *work,
                            Warnings *warnings, Error *error)
{
    Lattice lattice = {0};
    ThermalMap *map = NULL;
    if (lattice_find(&lattice, points, error)) {
        const size_t nodes = lattice.x.count * lattice.y.count;
        const bool scattered = nodes > (shape.rows ? 1 : 2) * points.count;
        map = scattered ? map_of_scatter(points, die, shape, work, warnings, error)
                        : map_of_nodes(points, &lattice, die, work, warnings, error);
    }
    lattice_free(&lattice);
    return map;
}
