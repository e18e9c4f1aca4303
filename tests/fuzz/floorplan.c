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
    Materials materials = {0};
    Solid *copper = materials_add(&materials, "Cu", &error);
    if (copper && text_open_memory(&reader, "floorplan", data, size, &error)) {
        *copper = (Solid){400, 3.5e6};
        floorplan_read(&reader, &materials, &floorplan, &warnings, &error);
    }
    materials_free(&materials);
    floorplan_free(&floorplan);
    text_close(&reader);
    return 0;
}
