/* The derates of a design's cells as SDC. */
#include "formats/design/heated_files.h"
#include "formats/sdc/sdc_pattern.h"

#define NOTABLE_SPREAD 0.05 /* between the early and the late derate of one edge */

static void write_derate(const char *pattern, const char *edge, Range factor, Margins margins,
                         Output *output)
{
    for (int late = 0; late < 2; late++) {
        output_format(output, "set_timing_derate -cell_delay %s%s %.6f [get_cells ",
                      late ? "-late" : "-early", edge,
                      late ? factor.high * margins.late : factor.low * margins.early);
        output_quoted(output, pattern, QUOTE_TCL);
        output_text(output, "]\n");
    }
}

/* Writes the instances whose patterns have wildcards, or the others. Returns the last, or NONE. */
static int32_t write_instances(const Design *design, const Derate *derates, Margins margins,
                               bool wild, Output *output)
{
    int32_t last = NONE;
    for (int32_t i = 0; (size_t)i < design->instance_names.count && !output_failed(output); i++) {
        const Range rise = derates[i].factor[EDGE_RISE], fall = derates[i].factor[EDGE_FALL];
        if (!derates[i].timed) {
            continue;
        }
        const SdcPattern pattern = sdc_pattern(instance_name(design, i));
        if (wild != pattern.wild) {
            continue;
        }
        if (rise.low == fall.low && rise.high == fall.high) {
            write_derate(pattern.text, "", rise, margins, output);
        } else {
            write_derate(pattern.text, " -rise", rise, margins, output);
            write_derate(pattern.text, " -fall", fall, margins, output);
        }
        last = i;
    }
    return last;
}

static void warn_of_spread(const Design *design, const Derate *derates, Warnings *warnings)
{
    for (int32_t i = 0; (size_t)i < design->instance_names.count; i++) {
        for (Edge edge = 0; derates[i].timed && edge < EDGE_COUNT; edge++) {
            const Range factor = derates[i].factor[edge];
            if (range_width(factor) > NOTABLE_SPREAD) {
                warn(
                    warnings,
                    "one derate serves both edges at the output of an instance such as \"%.200s\", "
                    "which heat scales by %.3g and %.3g: early paths take the first, and late "
                    "paths the second",
                    instance_name(design, i), factor.low, factor.high);
                return;
            }
        }
    }
}

void heated_sdc_write(const Design *design, const Derate *derates, Margins margins, Output *output,
                      Warnings *warnings)
{
    output_text(output,
                "# From thermoclock: each cell's delay at its own temperature, over that in "
                "its first library.\n");
    /* Wildcards come first, so that a cell which one also matches gets its own derate afterwards.
     */
    const int32_t inexact = write_instances(design, derates, margins, true, output);
    write_instances(design, derates, margins, false, output);
    warn_of_spread(design, derates, warnings);
    if (inexact != NONE) {
        warn(warnings,
             "SDC can name an instance such as \"%.200s\" only with a wildcard, so two such may "
             "share a derate",
             instance_name(design, inexact));
    }
}
