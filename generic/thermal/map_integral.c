/* A map's value at a point, and its integrals along a line. */
#include "base/memory.h"
#include "thermal/map.h"

/* How many centres lie at or below `at`. */
static inline size_t centres_below(const MapAxis *axis, double at)
{
    const double *centres = axis->centres;
    size_t low = 0, high = axis->count - 1;
    if (at < centres[low] || at >= centres[high]) {
        return at < centres[low] ? 0 : axis->count;
    }
    /* The first guess is right on an even axis. */
    size_t guess = (size_t)smaller((at - centres[0]) * axis->density, (double)high - 1);
    while (at < centres[guess] || at >= centres[guess + 1]) {
        *(at < centres[guess] ? &high : &low) = guess;
        guess = (low + high) / 2;
    }
    return guess + 1;
}

/* The map along one horizontal or vertical line: a blend of two rows, or of two columns. */
typedef struct {
    const MapAxis *axis;
    const double *celsius;    /* of the first of the two */
    const HeatIntegral *sums; /* likewise */
    size_t along, across;     /* steps in `celsius` to the next centre, and to the second line */
    size_t sums_across;
    double weight; /* of the second line */
} Section;

static inline Section section_through(const ThermalMap *map, Point p, bool horizontal)
{
    const MapAxis *axis = horizontal ? &map->x : &map->y, *other = horizontal ? &map->y : &map->x;
    const double at = horizontal ? p.y : p.x;
    const size_t below = centres_below(other, at), line = below ? below - 1 : 0;
    const size_t step = horizontal ? map->x.count : 1;
    Section section = {axis, map->celsius + line * step, axis->sums + line * axis->count,
                       horizontal ? 1 : map->x.count};
    if (below > 0 && below < other->count) {
        section.across = step;
        section.sums_across = axis->count;
        section.weight =
            (at - other->centres[line]) / (other->centres[below] - other->centres[line]);
    }
    return section;
}

static inline Sample section_knot(const Section *section, size_t i)
{
    const double *first = section->celsius + i * section->along;
    return (Sample){section->axis->centres[i],
                    blend(*first, first[section->across], section->weight)};
}

/* `below` centres lie at or below `at`. */
static inline Sample section_at(const Section *section, size_t below, double at)
{
    const Sample a = section_knot(section, below ? below - 1 : 0);
    if (below == 0 || below == section->axis->count) {
        return (Sample){at, a.y};
    }
    const Sample b = section_knot(section, below);
    return (Sample){at, blend(a.y, b.y, (at - a.x) / (b.x - a.x))};
}

double map_at(const ThermalMap *map, Point p)
{
    const Section row = section_through(map, p, true);
    return section_at(&row, centres_below(&map->x, p.x), p.x).y;
}

static bool sum_lines(ThermalMap *map, bool horizontal, WorkSpan span, Error *error)
{
    MapAxis *axis = horizontal ? &map->x : &map->y;
    const size_t lines = horizontal ? map->y.count : map->x.count;
    const size_t along = horizontal ? 1 : map->x.count, across = horizontal ? map->x.count : 1;
    if (!ALLOCATE(axis->sums, lines * axis->count, error)) {
        return false;
    }
    for (size_t line = 0; line < lines; line++) {
        if (!work_step(span, line, lines, ROWS_A_REPORT, error)) {
            return false;
        }
        const Section section = {axis, map->celsius + line * across, .along = along};
        HeatIntegral *sums = axis->sums + line * axis->count;
        for (size_t i = 1; i < axis->count; i++) {
            sums[i] = plus_linear(sums[i - 1], section_knot(&section, i - 1),
                                  section_knot(&section, i), axis->centres[0]);
        }
    }
    return true;
}

bool map_prepare_integrals(ThermalMap *map, WorkSpan span, Error *error)
{
    return sum_lines(map, true, work_part(span, 0, 0.3), error) &&
           sum_lines(map, false, work_part(span, 0.3, 1), error);
}

/* From centre `first` to centre `last`, with the moment about `origin`. */
static inline HeatIntegral between_centres(const Section *section, size_t first, size_t last,
                                           double origin)
{
    const HeatIntegral *one = section->sums, *two = one + section->sums_across;
    const double total = blend(one[last].total - one[first].total,
                               two[last].total - two[first].total, section->weight);
    const double moment = blend(one[last].moment - one[first].moment,
                                two[last].moment - two[first].moment, section->weight);
    return (HeatIntegral){total, moment - total * (origin - section->axis->centres[0])};
}

static inline HeatIntegral integrate_section(const Section *section, double from, double to)
{
    const double low = smaller(from, to), high = larger(from, to);
    const size_t first = centres_below(section->axis, low),
                 end = centres_below(section->axis, high);
    Sample last = section_at(section, first, low);
    HeatIntegral sum = {0, 0};
    if (first < end) {
        sum = plus_linear(between_centres(section, first, end - 1, low), last,
                          section_knot(section, first), low);
        last = section_knot(section, end - 1);
    }
    sum = plus_linear(sum, last, section_at(section, end, high), low);
    return (HeatIntegral){sum.total,
                          from <= to ? sum.moment : (high - low) * sum.total - sum.moment};
}

static double next_crossing(const MapAxis *axis, double from, double to, double after)
{
    if (from == to) {
        return 1;
    }
    const ptrdiff_t step = to > from ? 1 : -1;
    ptrdiff_t i = (ptrdiff_t)centres_below(axis, blend(from, to, after)) - (to < from);
    for (; i >= 0 && (size_t)i < axis->count; i += step) {
        const double fraction = (axis->centres[i] - from) / (to - from);
        if (fraction > after) {
            return smaller(fraction, 1);
        }
    }
    return 1;
}

double map_next_knot(const ThermalMap *map, Point a, Point b, double after)
{
    return smaller(next_crossing(&map->x, a.x, b.x, after),
                   next_crossing(&map->y, a.y, b.y, after));
}

/* Simpson's rule is exact between knots, where T is quadratic and x T cubic. */
static HeatIntegral integrate_slant(const ThermalMap *map, Point a, Point b)
{
    HeatIntegral sum = {0, 0};
    double to = 0;
    while (to < 1) {
        const double from = to;
        to = map_next_knot(map, a, b, from);
        for (int i = 0; i < 3; i++) {
            const double at = blend(from, to, 0.5 * i), weight = (i == 1 ? 4 : 1) * (to - from) / 6;
            const double part = weight * map_at(map, point_between(a, b, at));
            sum.total += part;
            sum.moment += part * at;
        }
    }
    const double length = run_length(a, b);
    return (HeatIntegral){sum.total * length, sum.moment * square(length)};
}

HeatIntegral map_integrate(const ThermalMap *map, Point a, Point b)
{
    if (a.x != b.x && a.y != b.y) {
        return integrate_slant(map, a, b);
    }
    const bool horizontal = a.y == b.y;
    const Section section = section_through(map, a, horizontal);
    return integrate_section(&section, horizontal ? a.x : a.y, horizontal ? b.x : b.y);
}
