/* The saved-tree format: whatever loads must also time, and a built tree must balance. */
#include "balance/balance.h"
#include "formats/trees/tree_file.h"
#include "timing/tree_timing.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Error error;
    TextReader reader;
    if (!text_open_memory(&reader, "fuzz", bytes, size, &error)) {
        return 0;
    }
    Tree *tree = tree_file_read(&reader, &error);
    text_close(&reader);
    if (tree) {
        Temperature hot = {TEMPERATURE_UNIFORM, 90};
        const BalanceGoal goal = {{&hot, 1}, {tree_default_model(tree), NAN, {NAN, NAN}}, NAN};
        Timing timing;
        BalanceReport report;
        tree_time(tree, everything_at(&hot), &goal.analysis, &timing, NULL, &error);
        timing_free(&timing);
        tree_release(tree_balance(tree, &goal, &(Work){1}, &report, NULL, &error));
    }
    tree_release(tree);
    return 0;
}
