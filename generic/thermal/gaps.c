#include "thermal/gaps.h"

#include <stdint.h>

#include "base/memory.h"

enum { SMOOTHING_SWEEPS = 32 };

typedef struct {
    uint32_t cells[4]; /* past the map's edge, the cell itself */
} AdjacentCells;

static AdjacentCells neighbours_of(const ThermalMap *map, uint32_t cell)
{
    const uint32_t width = (uint32_t)map->x.count, row = cell / width, column = cell % width;
    return (AdjacentCells){{cell - (column > 0), cell + (column + 1 < width),
                            cell - (row > 0 ? width : 0),
                            cell + (row + 1 < map->y.count ? width : 0)}};
}

/* Breadth first from the `count` cells in the queue, so that each gap takes its nearest value. */
static size_t flood(ThermalMap *map, uint32_t *queue, size_t count)
{
    for (size_t next = 0; next < count; next++) {
        const AdjacentCells around = neighbours_of(map, queue[next]);
        for (int i = 0; i < 4; i++) {
            if (!given(map->celsius[around.cells[i]])) {
                map->celsius[around.cells[i]] = map->celsius[queue[next]];
                queue[count++] = around.cells[i];
            }
        }
    }
    return count;
}

static bool smooth(ThermalMap *map, const uint32_t *gaps, size_t count, const Work *work,
                   Error *error)
{
    double *t = map->celsius;
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++) {
        if (!work_check(work, error)) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            const AdjacentCells around = neighbours_of(map, gaps[i]);
            const uint32_t *n = around.cells;
            t[gaps[i]] = ((t[n[0]] + t[n[1]]) + (t[n[2]] + t[n[3]])) / 4;
        }
    }
    return true;
}

bool map_fill_gaps(ThermalMap *map, size_t *filled, const Work *work, Error *error)
{
    const size_t count = map->x.count * map->y.count;
    uint32_t *queue;
    if (!ALLOCATE(queue, count, error)) {
        return false;
    }
    size_t known = 0;
    for (uint32_t cell = 0; cell < count; cell++) {
        if (given(map->celsius[cell])) {
            queue[known++] = cell;
        }
    }
    *filled = known < count ? flood(map, queue, known) - known : 0;
    const bool ok = smooth(map, queue + known, *filled, work, error);
    free(queue);
    return ok;
}
