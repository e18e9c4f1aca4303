/* HotSpot's materials file, and the same bytes as its configuration or PACT's. */
#include <stdint.h>
#include <stdlib.h>

#include "formats/power/pact_config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    Materials materials = {0};
    SolverSettings settings = {
        .package = {.chip = {NAN, NAN}, .sink = {NAN, NAN}, .r_convec = NAN, .ambient = NAN}};
    if (text_open_memory(&reader, "materials", data, size, &error)) {
        materials_read(&reader, &materials, &error);
    }
    text_close(&reader);
    if (text_open_memory(&reader, "config", data, size, &error)) {
        if (is_pact_config(&reader, &error)) {
            pact_config_read(&reader, &materials, &settings, &warnings, &error);
        } else {
            hotspot_config_read(&reader, &materials, &settings, &warnings, &error);
        }
    }
    free(settings.stack_path);
    free(settings.state_path);
    materials_free(&materials);
    text_close(&reader);
    return 0;
}
