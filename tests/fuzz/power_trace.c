/* A power trace, for the first layer of a stack or for all of it. */
#include <stdint.h>

#include "formats/power/power_trace.h"
#include "stack_support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    Warnings warnings = {0};
    TextReader reader = {0};
    DieStack stack;
    PowerTrace power = {size % 2 ? NONE : 1, .keeps_steps = true};
    if (make_stack(&stack, &error) && text_open_memory(&reader, "trace", data, size, &error)) {
        power_trace_read(&reader, &stack, size % 3 ? 0 : NONE, &power, &warnings, &error);
    }
    power_trace_free(&power);
    stack_free(&stack);
    text_close(&reader);
    return 0;
}
