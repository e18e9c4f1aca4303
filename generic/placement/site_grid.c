#include "placement/site_grid.h"

#include "base/memory.h"

#define SLACK 1e-4       /* of a site or a row, for rounding */
#define MAX_SITES 3.2e10 /* two bits each */

#define VIA_CLEARANCE 1.75 /* wire widths from a wire's edge to the middle of the nearest via */

enum { WORD_BITS = 64, BANDS = 16 };

/* The lowest site with rows. Taller ones lie over its rows, for cells of double height. */
static int32_t usual_site(const PlacementArea *area)
{
    int32_t site = NONE;
    for (const Row *row = area->rows; row < area->rows + area->row_count; row++) {
        const Point size = area->site_sizes[row->site];
        if (size.x > 0 && size.y > 0 && (site == NONE || size.y < area->site_sizes[site].y)) {
            site = row->site;
        }
    }
    return site;
}

static int by_height(const void *first, const void *second)
{
    const Point a = ((const SiteRow *)first)->origin, b = ((const SiteRow *)second)->origin;
    return a.y != b.y ? (a.y > b.y) - (a.y < b.y) : (a.x > b.x) - (a.x < b.x);
}

/* Rows that are turned sideways, or whose sites do not abut, take no cell of ours. */
static bool is_usable(const SiteGrid *grid, const Design *design, const Row *row)
{
    return row->site == grid->site && row->orientation % 2 == 0 &&
           (row->step == 0 || fabs(row->step / design->units / grid->site_size.x - 1) < SLACK);
}

static bool lay_rows(SiteGrid *grid, const Design *design, Error *error)
{
    const PlacementArea *area = &design->area;
    size_t words = 0;
    if (!ALLOCATE(grid->rows, area->row_count, error)) {
        return false;
    }
    for (const Row *row = area->rows; row < area->rows + area->row_count; row++) {
        if (is_usable(grid, design, row)) {
            const Point origin = design_point(design, row->origin);
            grid->rows[grid->row_count++] = (SiteRow){origin, row->count, row->orientation, words};
            grid->bounds = box_with(
                box_with(grid->bounds, origin),
                (Point){origin.x + row->count * grid->site_size.x, origin.y + grid->site_size.y});
            words += (size_t)row->count / WORD_BITS + 1;
        }
    }
    grid->word_count = words;
    qsort(grid->rows, grid->row_count, sizeof *grid->rows, by_height);
    return ((double)words * WORD_BITS <= MAX_SITES ||
            fail(error, ERROR_LIMIT, "the rows have more than %g sites", MAX_SITES)) &&
           ALLOCATE(grid->planes[SITES_BLOCKED], words, error) &&
           ALLOCATE(grid->planes[SITES_TAKEN], words, error);
}

static void block_outside(SiteGrid *grid, const Design *design)
{
    const Box die = design->die, all = grid->bounds;
    const Box sides[] = {{all.x0, all.y0, die.x0, all.y1},
                         {die.x1, all.y0, all.x1, all.y1},
                         {all.x0, all.y0, all.x1, die.y0},
                         {all.x0, die.y1, all.x1, all.y1}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        site_grid_mark(grid, SITES_BLOCKED, sides[i], true);
    }
    for (size_t i = 0; i < design->area.notches.count; i++) {
        site_grid_mark(grid, SITES_BLOCKED, design->area.notches.items[i], true);
    }
}

bool site_grid_create(SiteGrid *grid, const Design *design, Error *error)
{
    *grid = (SiteGrid){usual_site(&design->area), .cells = &design->cells, .bounds = EMPTY_BOX,
                       .no_lone_gaps = true};
    if (grid->site == NONE) {
        return fail(error, ERROR_UNSOLVED,
                    design->area.row_count ? "no LEF gives the size of the rows' SITE"
                                           : "the design has no rows to place a cell on");
    }
    grid->site_size = design->area.site_sizes[grid->site];
    if (!lay_rows(grid, design, error)) {
        return false;
    }
    block_outside(grid, design);
    const Blockages *blockages = &design->area.blockages;
    for (const Blockage *b = blockages->items; b < blockages->items + blockages->count; b++) {
        if (b->kind == BLOCKAGE_PLACEMENT || b->kind == BLOCKAGE_FENCE) {
            site_grid_mark(grid, SITES_BLOCKED, b->box, true);
        }
    }
    for (size_t i = 0; i < design->cells.names.count; i++) {
        const Cell *cell = &design->cells.items[i];
        grid->no_lone_gaps &=
            !(site_grid_suits(grid, cell) && cell->size.x < 1.5 * grid->site_size.x);
    }
    return true;
}

void site_grid_free(SiteGrid *grid)
{
    free(grid->rows);
    free(grid->covered);
    free(grid->planes[SITES_BLOCKED]);
    free(grid->planes[SITES_TAKEN]);
}

bool site_grid_suits(const SiteGrid *grid, const Cell *cell)
{
    return cell->drawn && cell->class != CLASS_MACRO && cell->size.x > 0 &&
           (cell->site == NONE || cell->site == grid->site) &&
           fabs(cell->size.y / grid->site_size.y - 1) < SLACK;
}

static const SiteRow *first_row_above(const SiteGrid *grid, double y)
{
    size_t low = 0, high = grid->row_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (grid->rows[middle].origin.y > y) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return grid->rows + low;
}

/* A run of a row's sites. */
typedef struct {
    int32_t first, end;
} Sites;

static Sites sites_under(const SiteGrid *grid, const SiteRow *row, double left, double right)
{
    const double pitch = grid->site_size.x;
    return (Sites){(int32_t)clamp(floor((left - row->origin.x) / pitch + SLACK), 0, row->count),
                   (int32_t)clamp(ceil((right - row->origin.x) / pitch - SLACK), 0, row->count)};
}

void site_grid_mark(SiteGrid *grid, SitePlane plane, Box box, bool set)
{
    const double height = grid->site_size.y;
    const SiteRow *row = first_row_above(grid, box.y0 - (1 - SLACK) * height);
    for (; row < grid->rows + grid->row_count && row->origin.y < box.y1 - SLACK * height; row++) {
        const Sites run = sites_under(grid, row, box.x0, box.x1);
        uint64_t *words = grid->planes[plane] + row->first_word;
        for (int32_t site = run.first; site < run.end; site++) {
            const uint64_t bit = UINT64_C(1) << site % WORD_BITS;
            words[site / WORD_BITS] =
                set ? words[site / WORD_BITS] | bit : words[site / WORD_BITS] & ~bit;
        }
    }
}

/* The bands whose middles lie between two heights above a row's foot. */
static uint16_t bands_within(const SiteGrid *grid, double low, double high)
{
    const double scale = BANDS / grid->site_size.y;
    const unsigned first = (unsigned)clamp(round(low * scale), 0, BANDS),
                   end = (unsigned)clamp(round(high * scale), first, BANDS);
    return (uint16_t)((1U << end) - (1U << first));
}

/* Covers the sites and the bands whose middles are in a box. */
static void cover_box(SiteGrid *grid, Box box)
{
    const double half = grid->site_size.x / 2;
    const SiteRow *row = first_row_above(grid, box.y0 - grid->site_size.y);
    for (; row < grid->rows + grid->row_count && row->origin.y < box.y1; row++) {
        const Sites run = sites_under(grid, row, box.x0 + half, box.x1 - half);
        const uint16_t bands = bands_within(grid, box.y0 - row->origin.y, box.y1 - row->origin.y);
        for (int32_t site = run.first; site < run.end; site++) {
            grid->covered[row->first_word * WORD_BITS + (size_t)site] |= bands;
        }
    }
}

bool site_grid_cover(SiteGrid *grid, const Design *design, int32_t layer, const bool *leaving,
                     Error *error)
{
    const Technology *technology = &design->technology;
    const double usual = given_or(technology->layers[layer].wire.width, 0);
    for (size_t net = 0; net < design->net_names.count; net++) {
        for (int32_t s = design->nets[net].first_step; !(leaving && leaving[net]) && s != NONE;
             s = design->steps[s].next) {
            const RouteStep *step = &design->steps[s];
            const Via *via = step->via == NONE ? NULL : &technology->vias[step->via];
            if (via ? via->bottom != layer && via->top != layer
                    : step->layer != layer || step->width == VIRTUAL_WIDTH) {
                continue;
            }
            if (!grid->covered && !ALLOCATE(grid->covered, grid->word_count * WORD_BITS, error)) {
                return false;
            }
            const Box line =
                box_between(design_point(design, step->from), design_point(design, step->to));
            cover_box(grid,
                      box_grown(line, larger(step->width, usual) / 2 + VIA_CLEARANCE * usual));
        }
    }
    return true;
}

/* Whether a via can land on a pin, whose box is from the row's origin: at the middle of a site and
 * a band within it, or else at its own middle. */
static bool is_open(const SiteGrid *grid, const SiteRow *row, Box pin)
{
    const Point middle = box_centre(pin),
                half = {grid->site_size.x / 2, grid->site_size.y / BANDS / 2};
    const uint16_t bands = bands_within(grid, smaller(pin.y0 + half.y, middle.y - half.y),
                                        larger(pin.y1 - half.y, middle.y + half.y));
    const Sites run =
        sites_under(grid, row, row->origin.x + smaller(pin.x0 + half.x, middle.x - half.x / 8),
                    row->origin.x + larger(pin.x1 - half.x, middle.x + half.x / 8));
    for (int32_t site = run.first; site < run.end; site++) {
        if (bands & ~grid->covered[row->first_word * WORD_BITS + (size_t)site]) {
            return true;
        }
    }
    return bands == 0 || run.first == run.end;
}

static bool pins_are_open(const SiteGrid *grid, const SiteRow *row, const Cell *cell, int32_t site)
{
    const Point half = {cell->size.x / 2, cell->size.y / 2};
    for (int32_t p = cell->last_pin; grid->covered && p != NONE;
         p = grid->cells->pins[p].previous) {
        const Box box = grid->cells->pins[p].shape.box;
        if (grid->cells->pins[p].supply || box.x0 > box.x1) {
            continue;
        }
        const Point a = oriented((Point){box.x0 - half.x, box.y0 - half.y}, row->orientation),
                    b = oriented((Point){box.x1 - half.x, box.y1 - half.y}, row->orientation);
        const double centre = site * grid->site_size.x + half.x;
        if (!is_open(grid, row,
                     box_between((Point){centre + a.x, half.y + a.y},
                                 (Point){centre + b.x, half.y + b.y}))) {
            return false;
        }
    }
    return true;
}

/* The first site of a run that is free, or that is not; the run's end if there is none. */
static int32_t first_site(const SiteGrid *grid, const SiteRow *row, Sites run, bool is_free)
{
    for (int64_t site = run.first; site < run.end; site += WORD_BITS - site % WORD_BITS) {
        const size_t word = row->first_word + (size_t)site / WORD_BITS;
        const uint64_t used = grid->planes[SITES_BLOCKED][word] | grid->planes[SITES_TAKEN][word];
        const uint64_t wanted = (is_free ? ~used : used) >> site % WORD_BITS;
        if (wanted) {
            site += __builtin_ctzll(wanted);
            return site < run.end ? (int32_t)site : run.end;
        }
    }
    return run.end;
}

typedef struct {
    const Cell *cell;
    Point corner;    /* that is wanted */
    int32_t width;   /* in sites */
    double distance; /* um to the best spot so far, or as far as one may be */
    bool found;
    Spot spot;
} SpotSearch;

/* Where a cell comes nearest to its wanted corner in a gap; NONE if it cannot stand there. */
static int32_t place_in_gap(const SiteGrid *grid, const SiteRow *row, Sites gap,
                            const SpotSearch *search)
{
    const int32_t last = gap.end - search->width;
    if (last < gap.first) {
        return NONE;
    }
    const int32_t nearest = (int32_t)clamp(
        round((search->corner.x - row->origin.x) / grid->site_size.x), gap.first, last);
    const int32_t outward = nearest - gap.first <= last - nearest ? -1 : 1;
    for (int64_t turn = 0; turn <= 2 * (int64_t)(last - gap.first); turn++) {
        const int64_t site = nearest + (turn % 2 ? outward : -outward) * ((turn + 1) / 2);
        const bool leaves_lone_gap =
            grid->no_lone_gaps && (site == gap.first + 1 || site == last - 1);
        if (site >= gap.first && site <= last && !leaves_lone_gap &&
            pins_are_open(grid, row, search->cell, (int32_t)site)) {
            return (int32_t)site;
        }
    }
    return NONE;
}

static void search_row(const SiteGrid *grid, const SiteRow *row, SpotSearch *search)
{
    const double pitch = grid->site_size.x, rise = fabs(row->origin.y - search->corner.y);
    const double span = search->distance - rise + 2 * pitch;
    const Sites window = sites_under(grid, row, search->corner.x - span,
                                     search->corner.x + search->width * pitch + span);
    for (Sites gap = {0, window.first}; gap.end < window.end;) {
        gap.first = first_site(grid, row, (Sites){gap.end, window.end}, true);
        gap.end = first_site(grid, row, (Sites){gap.first, window.end}, false);
        const int32_t site = place_in_gap(grid, row, gap, search);
        const Point corner = {row->origin.x + site * pitch, row->origin.y};
        if (site != NONE && manhattan(corner, search->corner) < search->distance) {
            search->distance = manhattan(corner, search->corner);
            search->spot = (Spot){corner, row->orientation};
            search->found = true;
        }
    }
}

bool site_grid_find(const SiteGrid *grid, const Cell *cell, Point centre, double reach, Spot *spot)
{
    const double width = cell->size.x;
    SpotSearch search = {cell,
                         {centre.x - width / 2, centre.y - grid->site_size.y / 2},
                         (int32_t)smaller(ceil(width / grid->site_size.x - SLACK), INT32_MAX / 2)};
    const Box all = box_with(grid->bounds, search.corner);
    reach = smaller(reach, all.x1 - all.x0 + all.y1 - all.y0 + grid->site_size.x);
    for (double radius = 0; !search.found && radius < reach;) {
        search.distance = radius = smaller(larger(3 * radius, 2 * grid->site_size.y), reach);
        const SiteRow *row = first_row_above(grid, search.corner.y - radius);
        for (; row < grid->rows + grid->row_count &&
               row->origin.y < search.corner.y + search.distance;
             row++) {
            search_row(grid, row, &search);
        }
    }
    *spot = search.spot;
    return search.found;
}
