#include <string.h>

#include "formats/design/heated_files.h"

typedef struct {
    char text[MAX_NAME_BYTES];
} Pattern;

/* get_cells takes options and a list of patterns, so what it would read as either becomes a
 * wildcard. A timer may hold a backslash as two. */
static Pattern pattern_for(const char *name)
{
    Pattern pattern;
    format_text(pattern.text, sizeof pattern.text, "%s", name);
    for (char *c = pattern.text; *c; c++) {
        if (*c == '\\') {
            *c = '*';
        } else if ((unsigned char)*c <= ' ' || (c == pattern.text && strchr("-{\"", *c))) {
            *c = '?';
        }
    }
    return pattern;
}

static void write_derate(const char *pattern, const char *edge, double factor, Margins margins,
                         Output *output)
{
    for (int late = 0; late < 2; late++) {
        output_format(output, "set_timing_derate -cell_delay %s%s %.6f [get_cells ",
                      late ? "-late" : "-early", edge,
                      factor * (late ? margins.late : margins.early));
        output_quoted(output, pattern, QUOTE_TCL);
        output_text(output, "]\n");
    }
}

/* Writes the instances whose patterns have wildcards, or the others. Returns the last, or NONE. */
static int32_t write_instances(const Design *design, const Derate *derates, Margins margins,
                               bool wild, Output *output)
{
    int32_t last = NONE;
    for (int32_t i = 0; (size_t)i < design->instance_names.count; i++) {
        const double rise = derates[i].factor[EDGE_RISE], fall = derates[i].factor[EDGE_FALL];
        if (!given(rise)) {
            continue;
        }
        const Pattern pattern = pattern_for(instance_name(design, i));
        if (wild != (strpbrk(pattern.text, "*?") != NULL)) {
            continue;
        }
        if (rise == fall) {
            write_derate(pattern.text, "", rise, margins, output);
        } else {
            write_derate(pattern.text, " -rise", rise, margins, output);
            write_derate(pattern.text, " -fall", fall, margins, output);
        }
        last = i;
    }
    return last;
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
    if (inexact != NONE) {
        warn(warnings,
             "SDC can name an instance such as \"%.200s\" only with a wildcard, so two such may "
             "share a derate",
             instance_name(design, inexact));
    }
}
