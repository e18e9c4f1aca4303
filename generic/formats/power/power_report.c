#include "formats/power/power_report.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/power/instance_powers.h"

enum { INTERNAL, SWITCHING, LEAKAGE, TOTAL, POWER_FIELDS };

typedef struct {
    TextReader *reader;
    InstancePowers powers;
    bool any_power;             /* some line has more than 0 W */
    size_t unknown_count;       /* of the lines whose total is NaN */
    Error first_unknown;        /* where the first of those is */
    char name[MAX_NAME_BYTES];  /* of the JSON object being read; empty outside one */
    double watts[POWER_FIELDS]; /* of the instance being read */
    Error *error;
} Report;

/* OpenSTA prints a power that it could not compute as NaN, nan or -nan. */
static bool parse_power(const char *word, double *watts)
{
    *watts = NAN;
    return word && (same_word(word + (*word == '-'), "nan") ||
                    (parse_number(word, watts) && fabs(*watts) <= MAX_MAGNITUDE));
}

/* One NaN makes the total NaN too, so the parts that are known stand for it. */
static bool add_instance(Report *report, const char *name)
{
    const double *parts = report->watts;
    double watts = parts[TOTAL];
    if (!given(watts)) {
        watts = larger(0, given_or(parts[INTERNAL], 0) + given_or(parts[SWITCHING], 0) +
                              given_or(parts[LEAKAGE], 0));
        if (report->unknown_count++ == 0) {
            (void)text_fail(report->reader, &report->first_unknown,
                            "the power of \"%.200s\" is NaN", name);
        }
    }
    report->any_power = report->any_power || watts > 0;
    return instance_powers_add(&report->powers, name, watts, report->error);
}

/* A line of -format json, as `"total": 1e-3`. The total ends an instance. */
static bool read_member(Report *report, const char *key, char *rest)
{
    static const char *const keys[POWER_FIELDS] = {
        "\"internal\":", "\"switching\":", "\"leakage\":", "\"total\":"};
    const char *open = strchr(rest, '"'), *close = strrchr(rest, '"');
    if (strcmp(key, "\"name\":") == 0 && open != close) {
        format_text(report->name, sizeof report->name, "%.*s", (int)(close - open - 1), open + 1);
        report->watts[INTERNAL] = report->watts[SWITCHING] = report->watts[LEAKAGE] = NAN;
    }
    size_t field = 0;
    while (field < POWER_FIELDS && strcmp(key, keys[field]) != 0) {
        field++;
    }
    if (field == POWER_FIELDS || !*report->name) {
        return true;
    }
    rest[strcspn(rest, ",")] = '\0';
    if (report->reader->unfinished || !parse_power(next_word(&rest), &report->watts[field])) {
        return text_fail(report->reader, report->error, "expected a power after %s%s", key,
                         report->reader->unfinished ? " is the file cut?" : "");
    }
    if (field != TOTAL) {
        return true;
    }
    const bool ok = add_instance(report, report->name);
    *report->name = '\0';
    return ok;
}

static bool read_line(Report *report)
{
    char *rest = report->reader->line;
    const char *word = next_word(&rest);
    if (word && *word == '"') {
        return read_member(report, word, rest);
    }
    bool ok = parse_power(word, &report->watts[INTERNAL]);
    /* Headings and messages start with a word. An infinite power must not pass for one. */
    if (!word ||
        (!ok && !given(report->watts[INTERNAL]) && !same_word(word + (*word == '-'), "inf"))) {
        return true;
    }
    for (int i = SWITCHING; ok && i < POWER_FIELDS; i++) {
        ok = parse_power(next_word(&rest), &report->watts[i]);
    }
    const char *name = next_word(&rest);
    if (!ok || !name) {
        return text_fail(report->reader, report->error,
                         "expected an instance's internal, switching, leakage and total power, and "
                         "its name");
    }
    return add_instance(report, name);
}

static bool check_unknown(const Report *report, Warnings *warnings)
{
    if (report->unknown_count == 0) {
        return true;
    }
    if (!report->any_power) {
        return fail(report->error, ERROR_FORMAT, "%s, and no other power is known",
                    report->first_unknown.message);
    }
    warn(warnings, "%s; in the %zu such lines, only the columns with a number give heat",
         report->first_unknown.message, report->unknown_count);
    return true;
}

bool power_report_read(TextReader *reader, const Design *design, const Raster *power,
                       double *by_instance, Warnings *warnings, Error *error)
{
    Report report = {reader, {reader, design, power}, .error = error};
    bool ok = instance_powers_start(&report.powers, error);
    while (ok && text_next_line(reader, error)) {
        ok = read_line(&report);
    }
    ok = ok && !reader->failed && check_unknown(&report, warnings) &&
         instance_powers_finish(&report.powers, warnings, error);
    for (size_t i = 0; ok && by_instance && i < design->instance_names.count; i++) {
        by_instance[i] = larger(given_or(report.powers.watts[i], 0), 0);
    }
    instance_powers_free(&report.powers);
    return ok;
}
