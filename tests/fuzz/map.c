/* Every map format. The input's length picks the options. */
#include <stdint.h>

#include "formats/maps/map_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// NOLINTNEXTLINE(readability-non-const-parameter): it is a StepVisitor
static bool check_map(void *context, ThermalMap *map, bool *more, Error *error)
{
    (void)context, (void)more, (void)error;
    if (!isfinite(map_mean(map) + map_at(map, map_hottest(map)))) {
        __builtin_trap();
    }
    map_release(map);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    Floorplan floorplan = {0};
    TextReader reader = {0};
    const MapRequest request = {
        .format = size % 7 ? MAP_DETECT : (MapFormat)(size / 7 % (MAP_VTK + 1)),
        .die = {size % 3 ? 0 : NAN, 0, 300, 200},
        .floorplan = size % 2 ? &floorplan : NULL,
        .grid = size % 5 ? (GridShape){0} : (GridShape){2, 3},
        .layer = size % 11 == 0,
        .temperature_unit = size % 13 ? NONE : 0,
        .length_unit = NONE,
        .first_row = ROWS_UNSTATED,
    };
    if (floorplan_add(&floorplan, "a", (Box){0, 0, 100, 200}, LAYER_SOLID, &error) &&
        floorplan_add(&floorplan, "b", (Box){100, 0, 300, 100}, LAYER_SOLID, &error) &&
        floorplan_finish(&floorplan, NULL, &error) &&
        text_open_memory(&reader, "map", data, size, &error)) {
        map_read_steps(&reader, &request, check_map, NULL, &warnings, &error);
    }
    text_close(&reader);
    floorplan_free(&floorplan);
    return 0;
}
