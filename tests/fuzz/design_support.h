/* What the targets of a design's four formats share. The input stands in for one file of the small
 * design among the seeds, and whatever is read must also extract, time and heat. */
#pragma once

#include <string.h>

#include "base/memory.h"
#include "extraction/design_heat.h"
#include "extraction/extract.h"
#include "formats/design/design_files.h"
#include "timing/tree_timing.h"

typedef enum { FORMAT_LEF, FORMAT_LIBERTY, FORMAT_DEF, FORMAT_SPEF, FORMAT_COUNT } Format;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline bool open_seed(TextReader *reader, Format format, Error *error)
{
    static const char *const seeds[] = {"lef/tiny.lef", "liberty/tiny.lib", "def/tiny.def",
                                        "spef/tiny.spef"};
    const char *here = __FILE__;
    char path[MAX_NAME_BYTES];
    format_text(path, sizeof path, "%.*s/seeds/%s", (int)(strrchr(here, '/') - here), here,
                seeds[format]);
    if (!text_open_within(reader, path, (WorkSpan){0}, error)) {
        abort(); /* or else nothing would be fuzzed */
    }
    return true;
}

static inline bool read_format(TextReader *reader, Format format, Design *design, Error *error)
{
    switch (format) {
    case FORMAT_LEF:
        return lef_read(reader, design, error);
    case FORMAT_LIBERTY:
        technology_finish(&design->technology, design->tcr, design->tref);
        return liberty_read(reader, design, error);
    case FORMAT_DEF:
        return def_read(reader, design, error);
    default:
        return spef_read(reader, (SpefSettings){BOUND_TYP, 1}, design, error);
    }
}

static inline void use_design(const Design *design)
{
    const Temperature hot = {TEMPERATURE_UNIFORM, 90};
    Error error;
    const ExtractPlan plan = {{design_find_net(design, "clk", &error)}, 100, 0, true};
    Tree *tree = plan.trace.net == NONE ? NULL : design_extract(design, &plan, &error);
    if (tree) {
        Timing timing;
        tree_time(tree, everything_at(&hot), &(Analysis){MODEL_NLDM, NAN, {NAN, NAN}}, &timing,
                  NULL, &error);
        timing_free(&timing);
        tree_release(tree);
    }
    double *factors = NULL;
    Derate *derates = NULL;
    if (ALLOCATE(factors, design->parasitics.resistor_count, &error) &&
        ALLOCATE(derates, design->instance_names.count, &error)) {
        design_heat_resistors(design, &hot, factors, (WorkSpan){0}, NULL, &error);
        design_derate_cells(design, &hot, 100, derates, (WorkSpan){0}, NULL, &error);
    }
    free(factors);
    free(derates);
}

static inline int fuzz_design(Format fuzzed, const uint8_t *bytes, size_t size)
{
    Error error;
    Design *design = design_create(&error);
    bool ok = design != NULL;
    for (Format format = 0; ok && format < FORMAT_COUNT; format++) {
        if (format == FORMAT_SPEF && fuzzed != FORMAT_SPEF) {
            use_design(design); /* from its routes alone */
        }
        TextReader reader;
        ok = (format == fuzzed ? text_open_memory(&reader, "fuzz", bytes, size, &error)
                               : open_seed(&reader, format, &error)) &&
             read_format(&reader, format, design, &error);
        text_close(&reader);
    }
    if (ok && design_reconcile(design, &error)) {
        use_design(design);
    }
    design_free(design);
    return 0;
}
