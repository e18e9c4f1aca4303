#include "formats/power/power_report.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

enum { POWER_FIELDS = 4, LINES_A_REPORT = 4096 };

typedef struct {
    TextReader *reader;
    const Design *design;
    const Raster *power;
    bool *listed;              /* for each instance */
    size_t count;              /* of those */
    Names modules;             /* the levels of the hierarchy; found when first needed */
    double positive, negative; /* W, summed */
    double least;              /* W, of the instance with least */
    int32_t lowest;
    Error *error;
} Report;

static bool find_modules(Report *report)
{
    const Names *instances = &report->design->instance_names;
    char name[MAX_NAME_BYTES];
    for (size_t i = 0; i < instances->count; i++) {
        format_text(name, sizeof name, "%s", names_text(instances, i));
        for (char *slash; (slash = strrchr(name, '/'));) {
            *slash = '\0';
            if (names_intern(&report->modules, name, report->error) == NONE) {
                return false;
            }
        }
    }
    return true;
}

/* A module's line repeats the power of the instances in it; any other stranger's would be lost. */
static bool pass_over(Report *report, const char *name)
{
    if (report->modules.count == 0 && !find_modules(report)) {
        return false;
    }
    return names_find(&report->modules, name) != NONE ||
           text_fail(report->reader, report->error,
                     "instance \"%.200s\" is missing from the design", name);
}

static bool add_instance(Report *report, const char *name, double watts)
{
    const int32_t number = design_find_instance(report->design, name);
    if (number == NONE) {
        return watts == 0 || pass_over(report, name);
    }
    const Instance *instance = &report->design->instances[number];
    const bool on_die =
        instance_is_placed(instance) && box_holds(report->power->die, box_centre(instance->box));
    const char *fault = report->listed[number] ? "appears twice"
                        : watts > 0 && !on_die ? "is not placed on the die"
                                               : NULL;
    if (fault) {
        return text_fail(report->reader, report->error, "instance \"%.200s\" %s", name, fault);
    }
    if (watts > 0) {
        raster_spread(report->power, instance->box, watts);
    }
    *(watts > 0 ? &report->positive : &report->negative) += watts;
    if (watts < report->least) {
        report->least = watts;
        report->lowest = number;
    }
    report->listed[number] = true;
    report->count++;
    return true;
}

static bool read_line(Report *report)
{
    char *rest = report->reader->line;
    const char *word = next_word(&rest);
    double watts = 0;
    /* Old releases print a power that they could not compute as nan. */
    if (!word || !(parse_number(word, &watts) || same_word(word + (*word == '-'), "nan"))) {
        return true;
    }
    for (int i = 1; word && i < POWER_FIELDS; i++) {
        word = next_word(&rest);
    }
    const char *name = next_word(&rest);
    if (!word || !name || !parse_number(word, &watts) || fabs(watts) > MAX_MAGNITUDE) {
        return text_fail(report->reader, report->error,
                         "expected an instance's internal, switching, leakage and total power, and "
                         "its name");
    }
    return add_instance(report, name, watts);
}

/* Liberty's tables of internal power give a few idle cells a trace of negative power. */
static bool check_negative(const Report *report, Warnings *warnings)
{
    if (-report->negative > 1e-3 * report->positive) {
        return fail(report->error, ERROR_FORMAT,
                    "%s: instance \"%.200s\" has a negative power, %g W", report->reader->name,
                    instance_name(report->design, report->lowest), report->least);
    }
    if (report->negative < 0) {
        warn(warnings, "negative powers in %s, %.2g W in all, count as 0", report->reader->name,
             report->negative);
    }
    return true;
}

static void warn_of_unlisted(const Report *report, Warnings *warnings)
{
    const Design *design = report->design;
    int32_t example = NONE;
    size_t count = 0;
    for (int32_t c = 0; (size_t)c < design->connection_count; c++) {
        const int32_t instance = design->connections[c].instance;
        if (instance != NONE && !report->listed[instance] && connection_drives(design, c)) {
            report->listed[instance] = true;
            example = instance;
            count++;
        }
    }
    if (count > 0) {
        warn(warnings, "%zu instances that drive nets, such as %s, are not in %s and give no heat",
             count, instance_name(design, example), report->reader->name);
    }
}

bool power_report_read(TextReader *reader, const Design *design, const Raster *power, WorkSpan span,
                       Warnings *warnings, Error *error)
{
    Report report = {reader, design, power, .error = error};
    bool ok = ALLOCATE(report.listed, design->instance_names.count, error);
    while (ok && text_next_line(reader, error)) {
        ok = work_open_step(span, reader->number, LINES_A_REPORT, error) && read_line(&report);
    }
    ok = ok && !reader->failed &&
         (report.count > 0 ||
          text_fail(reader, error,
                    "found no instance of the design: write the report with report_power "
                    "-instances [get_cells -hierarchical *]")) &&
         check_negative(&report, warnings);
    if (ok) {
        warn_of_unlisted(&report, warnings);
    }
    free(report.listed);
    names_free(&report.modules);
    return ok;
}
