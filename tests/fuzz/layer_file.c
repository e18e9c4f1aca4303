/* HotSpot's layer file, or PACT's. The floorplans that it names are not opened. */
#include <stdint.h>

#include "formats/power/layer_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    Materials materials = {0};
    DieStack stack = {0};
    bool from_pact;
    Solid *silicon = materials_add(&materials, "silicon", &error);
    if (silicon && text_open_memory(&reader, "layers", data, size, &error)) {
        *silicon = (Solid){130, 1.6e6};
        layer_file_read(&reader, &materials, &stack, &from_pact, &warnings, &error);
    }
    stack_free(&stack);
    materials_free(&materials);
    text_close(&reader);
    return 0;
}
