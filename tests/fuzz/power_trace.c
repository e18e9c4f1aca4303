/* HotSpot's power trace, for two blocks. */
#include <stdint.h>

#include "formats/power/power_trace.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    Floorplan floorplan = {0};
    double cells[6] = {0};
    const Raster power = {{0, 0, 300, 200}, 2, 3, cells};
    if (floorplan_add(&floorplan, "a", (Box){0, 0, 100, 200}, &error) &&
        floorplan_add(&floorplan, "b", (Box){100, 0, 300, 100}, &error) &&
        floorplan_finish(&floorplan, &error) &&
        text_open_memory(&reader, "trace", data, size, &error)) {
        power_trace_read(&reader, &floorplan, size % 2 ? NONE : 1, &power, (WorkSpan){0}, &warnings,
                         &error);
    }
    floorplan_free(&floorplan);
    text_close(&reader);
    return 0;
}
