#include <stdlib.h>

#include "balance/spread.h"
#include "clock/tap_route.h"
#include "support.h"

static void assert_joins(Path path, Point from, Point to, Box region)
{
    ck_assert(same_point(path.points[0], from) && same_point(path_end(path), to));
    for (size_t i = 1; i < path.count; i++) {
        const Point a = path.points[i - 1], b = path.points[i];
        ck_assert(a.x == b.x || a.y == b.y);
        ck_assert(manhattan(b, box_clamp(region, b)) < 1e-9);
    }
}

/* On a coarse grid, so that points often coincide, line up or lie on the edge. */
static Point random_point(Random *random)
{
    return (Point){50.0 * (double)random_below(random, 3), 20.0 * (double)random_below(random, 4)};
}

START_TEST(a_detour_has_its_length_and_stays_in_its_region)
{
    const Box region = {0, 0, 100, 60};
    Random random = {4};
    Polyline line = {0};
    Error error;
    for (int trial = 0; trial < 1000; trial++) {
        const Point from = random_point(&random), to = random_point(&random);
        const double most = exp(random_between(&random, -8, 8));
        const double extra = random_between(&random, 0, most);
        Detour detour;
        assert_ok(detour_plan(&detour, from, to, region, most, &error), error);
        assert_ok(detour_draw(&detour, extra, &line, &error), error);
        assert_joins(polyline_path(&line), from, to, region);
        ck_assert_double_eq_tol(path_length(polyline_path(&line)), manhattan(from, to) + extra,
                                1e-8);
    }
    free(line.points);
}
END_TEST

START_TEST(a_route_follows_its_ends_and_straightens)
{
    const Box region = {0, 0, 100, 60};
    Random random = {5};
    Polyline route = {0};
    Error error;
    for (int trial = 0; trial < 2000; trial++) {
        Point points[7] = {random_point(&random)};
        const size_t count = 2 + random_below(&random, 6);
        for (size_t i = 1; i < count; i++) {
            const Point aim = random_point(&random), last = points[i - 1];
            points[i] = random_below(&random, 2) ? (Point){aim.x, last.y} : (Point){last.x, aim.y};
        }
        const Point from = random_point(&random), to = random_point(&random);
        assert_ok(route_copy((Path){points, count}, &route, &error), error);
        assert_ok(route_move_ends(&route, from, to, &error), error);
        assert_joins(polyline_path(&route), from, to, region);
        route_straighten(&route);
        assert_joins(polyline_path(&route), from, to, region);
        ck_assert_double_eq_tol(path_length(polyline_path(&route)), manhattan(from, to), 1e-12);
    }
    free(route.points);
}
END_TEST

START_TEST(a_part_from_the_start_starts_there_however_short_the_first_run)
{
    const Point points[] = {{0, 0}, {1e-12, 0}, {1e-12, 50}};
    Polyline part = {0};
    Error error;
    assert_ok(route_part((Path){points, 3}, 0, false, &part, &error), error);
    assert_joins(polyline_path(&part), points[0], points[2], (Box){0, 0, 1, 50});
    free(part.points);
}
END_TEST

START_TEST(the_least_skew_is_the_heaviest_cycle_and_has_centres)
{
    Random random = {6};
    for (int trial = 0; trial < 200; trial++) {
        double m[3][3] = {{0}}, centres[3];
        for (int pair = 0; pair < 9; pair++) {
            m[pair / 3][pair % 3] = pair % 4 ? random_between(&random, 0, 10) : 0;
        }
        const double pairs =
            fmax(m[0][1] + m[1][0], fmax(m[0][2] + m[2][0], m[1][2] + m[2][1])) / 2;
        const double rounds = fmax(m[0][1] + m[1][2] + m[2][0], m[0][2] + m[2][1] + m[1][0]) / 3;
        const double *spread = (const double *)m, width = spread_least_skew(spread, 3);
        ck_assert_double_eq_tol(width, fmax(pairs, rounds), 1e-12);
        spread_centres(spread, 3, centres);
        for (int pair = 0; pair < 9; pair++) {
            ck_assert_double_ge(centres[pair / 3] - centres[pair % 3],
                                spread[pair] - width - 1e-12);
        }
    }
}
END_TEST

SUITE(route, a_part_from_the_start_starts_there_however_short_the_first_run,
      a_detour_has_its_length_and_stays_in_its_region, a_route_follows_its_ends_and_straightens,
      the_least_skew_is_the_heaviest_cycle_and_has_centres)
