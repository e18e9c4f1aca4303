#include "formats/power/instance_powers.h"

#include <string.h>

#include "base/memory.h"

#define REPORT_ADVICE "write the report with report_power -instances [get_cells -hierarchical *]"

bool instance_powers_start(InstancePowers *powers, Error *error)
{
    const size_t count = powers->design->instance_names.count;
    if (!ALLOCATE(powers->watts, count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        powers->watts[i] = NAN;
    }
    return true;
}

void instance_powers_free(InstancePowers *powers)
{
    free(powers->watts);
    free(powers->module_watts);
    names_free(&powers->modules);
}

/* Cuts the last level from a name; false if it has only one. */
static bool to_parent(char *name)
{
    char *slash = strrchr(name, '/');
    if (slash) {
        *slash = '\0';
    }
    return slash != NULL;
}

static bool find_modules(InstancePowers *powers, Error *error)
{
    const Names *instances = &powers->design->instance_names;
    char name[MAX_NAME_BYTES];
    for (size_t i = 0; i < instances->count; i++) {
        format_text(name, sizeof name, "%s", names_text(instances, i));
        while (to_parent(name)) {
            if (names_intern(&powers->modules, name, error) == NONE) {
                return false;
            }
        }
    }
    return ALLOCATE(powers->module_watts, powers->modules.count, error);
}

static int32_t find_module(const InstancePowers *powers, const char *escaped)
{
    char name[MAX_NAME_BYTES];
    size_t length = 0;
    for (const char *c = escaped; *c && length + 1 < sizeof name; c++) {
        c += *c == '\\' && c[1];
        name[length++] = *c;
    }
    name[length] = '\0';
    return names_find(&powers->modules, name);
}

/* A module's line sums the instances in it. The power of any other stranger would be lost. */
static bool add_module(InstancePowers *powers, const char *name, double watts, Error *error)
{
    if (!powers->module_watts && !find_modules(powers, error)) {
        return false;
    }
    const int32_t module = find_module(powers, name);
    if (module == NONE) {
        return text_fail(powers->reader, error, "instance \"%.200s\" is missing from the design",
                         name);
    }
    powers->module_watts[module] = larger(watts, 0);
    powers->count++;
    return true;
}

static bool is_on_die(const InstancePowers *powers, const Instance *instance)
{
    return instance_is_placed(instance) && box_holds(powers->power->die, box_centre(instance->box));
}

bool instance_powers_add(InstancePowers *powers, const char *name, double watts, Error *error)
{
    const int32_t number = design_find_instance(powers->design, name);
    if (number == NONE) {
        return watts == 0 || add_module(powers, name, watts, error);
    }
    const Instance *instance = &powers->design->instances[number];
    const char *fault = given(powers->watts[number])                ? "appears twice"
                        : watts > 0 && !is_on_die(powers, instance) ? "is not placed on the die"
                                                                    : NULL;
    if (fault) {
        return text_fail(powers->reader, error, "instance \"%.200s\" %s", name, fault);
    }
    if (watts > 0) {
        raster_spread(powers->power, instance->box, watts);
    }
    *(watts > 0 ? &powers->positive : &powers->negative) += watts;
    if (watts < powers->least) {
        powers->least = watts;
        powers->lowest = number;
    }
    powers->watts[number] = watts;
    powers->count++;
    return true;
}

/* Whether a timer would give an instance power, as it does not a filler, a tap or a diode. A design
 * with no nets cannot tell them apart. */
static bool is_missed(const InstancePowers *powers, size_t number)
{
    const Design *design = powers->design;
    const Instance *instance = &design->instances[number];
    return !given(powers->watts[number]) &&
           (design->connection_count == 0 ||
            (instance->first_connection != NONE &&
             design->cells.items[instance->cell].class != CLASS_DIODE));
}

/* The innermost module around an instance or module that the report gives power; or NONE. */
static int32_t listed_parent(const InstancePowers *powers, const Names *names, size_t number)
{
    char name[MAX_NAME_BYTES];
    format_text(name, sizeof name, "%s", names_text(names, number));
    while (to_parent(name)) {
        const int32_t module = names_find(&powers->modules, name);
        if (powers->module_watts[module] > 0) {
            return module;
        }
    }
    return NONE;
}

typedef struct {
    double explained; /* W, by the lines for what is in the module */
    double weight;    /* of its missed instances */
} ModuleRest;

/* Area in um^2, but not 0 for a cell that the LEF lacks. */
static double weight_of(const InstancePowers *powers, size_t number)
{
    const Instance *instance = &powers->design->instances[number];
    return is_missed(powers, number) && is_on_die(powers, instance)
               ? larger(box_area(instance->box), 1e-6)
               : 0;
}

static void find_rests(const InstancePowers *powers, ModuleRest *rests)
{
    const Names *instances = &powers->design->instance_names;
    for (size_t i = 0; i < powers->modules.count; i++) {
        const int32_t parent = listed_parent(powers, &powers->modules, i);
        if (parent != NONE) {
            rests[parent].explained += powers->module_watts[i];
        }
    }
    for (size_t i = 0; i < instances->count; i++) {
        const int32_t parent = listed_parent(powers, instances, i);
        if (parent != NONE) {
            rests[parent].explained += given_or(powers->watts[i], 0);
            rests[parent].weight += weight_of(powers, i);
        }
    }
}

static bool share_modules(InstancePowers *powers, Warnings *warnings, Error *error)
{
    const Names *instances = &powers->design->instance_names;
    ModuleRest *rests;
    if (!ALLOCATE(rests, powers->modules.count, error)) {
        return false;
    }
    find_rests(powers, rests);
    size_t count = 0;
    int32_t example = NONE;
    for (size_t i = 0; i < instances->count; i++) {
        const double weight = weight_of(powers, i);
        const int32_t parent = weight > 0 ? listed_parent(powers, instances, i) : NONE;
        if (parent != NONE) {
            const double rest = larger(powers->module_watts[parent] - rests[parent].explained, 0);
            powers->watts[i] = rest * weight / rests[parent].weight;
            powers->positive += powers->watts[i];
            raster_spread(powers->power, powers->design->instances[i].box, powers->watts[i]);
            example = parent;
            count++;
        }
    }
    free(rests);
    if (count > 0) {
        warn(warnings,
             "%s lacks %zu instances of modules such as %s, so they share their module's power by "
             "area: " REPORT_ADVICE,
             powers->reader->name, count, names_text(&powers->modules, (size_t)example));
    }
    return true;
}

/* Liberty's tables of internal power give a few idle cells a trace of negative power. */
static bool check_negative(const InstancePowers *powers, Warnings *warnings, Error *error)
{
    if (-powers->negative > 1e-3 * powers->positive) {
        return fail(error, ERROR_FORMAT, "%s: instance \"%.200s\" has a negative power, %g W",
                    powers->reader->name, instance_name(powers->design, powers->lowest),
                    powers->least);
    }
    if (powers->negative < 0) {
        warn(warnings, "negative powers in %s, %.2g W in all, count as 0", powers->reader->name,
             powers->negative);
    }
    return true;
}

static void warn_of_missed(const InstancePowers *powers, Warnings *warnings)
{
    size_t example = 0, count = 0;
    for (size_t i = 0; i < powers->design->instance_names.count; i++) {
        if (is_missed(powers, i)) {
            example = count++ ? example : i;
        }
    }
    if (count > 0) {
        warn(warnings, "%zu instances, such as %s, are not in %s and give no heat: " REPORT_ADVICE,
             count, instance_name(powers->design, (int32_t)example), powers->reader->name);
    }
}

bool instance_powers_finish(InstancePowers *powers, Warnings *warnings, Error *error)
{
    if (powers->count == 0) {
        return text_fail(powers->reader, error, "found no instance of the design: " REPORT_ADVICE);
    }
    if ((powers->module_watts && !share_modules(powers, warnings, error)) ||
        !check_negative(powers, warnings, error)) {
        return false;
    }
    warn_of_missed(powers, warnings);
    return true;
}
