/* Every map format. The input's length picks the options. */
#include <stdint.h>

#include "formats/maps/map_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    Floorplan floorplan = {0};
    TextReader reader = {0};
    const MapRequest request = {
        .format = size % 7 ? MAP_DETECT : (MapFormat)(size / 7 % (MAP_PACT + 1)),
        .die = {size % 3 ? 0 : NAN, 0, 300, 200},
        .floorplan = size % 2 ? &floorplan : NULL,
        .grid = size % 5 ? (GridShape){0} : (GridShape){2, 3},
        .layer = size % 11 == 0,
        .temperature_unit = size % 13 ? NONE : 0,
        .length_unit = NONE,
        .first_row = ROWS_UNSTATED,
    };
    if (floorplan_add(&floorplan, "a", (Box){0, 0, 100, 200}, &error) &&
        floorplan_add(&floorplan, "b", (Box){100, 0, 300, 100}, &error) &&
        floorplan_finish(&floorplan, &error) &&
        text_open_memory(&reader, "map", data, size, &error)) {
        ThermalMap *map = map_read(&reader, &request, &warnings, &error);
        if (map && !isfinite(map_mean(map) + map_at(map, map_hottest(map)))) {
            __builtin_trap();
        }
        map_release(map);
    }
    text_close(&reader);
    floorplan_free(&floorplan);
    return 0;
}
