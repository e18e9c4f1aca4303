/* HotSpot's floorplan. */
#include <stdint.h>

#include "formats/power/floorplan_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    Floorplan floorplan = {0};
    if (text_open_memory(&reader, "floorplan", data, size, &error)) {
        floorplan_read(&reader, &floorplan, &warnings, &error);
    }
    floorplan_free(&floorplan);
    text_close(&reader);
    return 0;
}
