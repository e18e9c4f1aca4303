/* OpenSTA's power report, for a placed instance and an unplaced one. */
#include <stdint.h>

#include "formats/power/power_report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    Design *design = design_create(&error);
    double cells[6] = {0};
    const Raster power = {{0, 0, 300, 200}, 2, 3, cells};
    if (design && design_add_instance(design, "core/a[1]", &error) != NONE &&
        design_add_instance(design, "b", &error) != NONE &&
        text_open_memory(&reader, "report", data, size, &error)) {
        design->instances[0].box = (Box){50, 50, 250, 150};
        power_report_read(&reader, design, &power, NULL, &warnings, &error);
    }
    design_free(design);
    text_close(&reader);
    return 0;
}
