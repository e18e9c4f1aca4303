/* TEMP, and heat along a wire, as option values. */
#include <string.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/memory.h"
#include "tcl/binding/doubts.h"
#include "tcl/wire/wire_commands.h"

static bool parse_ramp(Call *call, Words words, const OptionType *level, Profile *profile)
{
    if (!parse_as(call, level, words.items[1], &profile->start) ||
        !parse_as(call, level, words.items[2], &profile->end)) {
        return false;
    }
    const double ratio = profile->end / profile->start;
    return profile->shape == PROFILE_LINEAR || (ratio > 1e-100 && ratio < 1e100) ||
           fail(&call->error, ERROR_VALUE,
                "an exponential profile needs T0 and T1 of the same sign, and neither 0");
}

static bool parse_gaussian(Call *call, Words words, const OptionType *level, Profile *profile)
{
    return parse_as(call, level, words.items[1], &profile->peak) &&
           parse_as(call, &coordinate_type, words.items[2], &profile->centre) &&
           (parse_as(call, &positive_type, words.items[3], &profile->sigma) ||
            fail_within(&call->error, "sigma")) &&
           (words.count == 4 || parse_as(call, level, words.items[4], &profile->base));
}

static bool parse_samples(Call *call, Words words, const OptionType *level, Profile *profile)
{
    Words numbers;
    if (!parse_words(call, words.items[1], &numbers) || numbers.count == 0 || numbers.count % 2) {
        return fail_expected(call, "samples {x T x T ...}", words.items[1]);
    }
    if (!ALLOCATE(profile->samples, numbers.count / 2, &call->error)) {
        return false;
    }
    for (size_t i = 0; i < numbers.count; i += 2) {
        Sample *sample = &profile->samples[profile->sample_count++];
        if (!parse_as(call, &coordinate_type, numbers.items[i], &sample->x) ||
            !parse_as(call, level, numbers.items[i + 1], &sample->y)) {
            return false;
        }
        if (i > 0 && sample->x <= sample[-1].x) {
            return fail(&call->error, ERROR_VALUE, "sample positions must rise, but %g follows %g",
                        sample->x, sample[-1].x);
        }
    }
    return true;
}

typedef struct {
    const char *name, *form;
    size_t least, most; /* words, with the name */
    bool (*parse)(Call *call, Words words, const OptionType *level, Profile *profile);
} ProfileSyntax;

static const ProfileSyntax profiles[] = {
    [PROFILE_LINEAR] = {"linear", "{linear T0 T1}", 3, 3, parse_ramp},
    [PROFILE_EXPONENTIAL] = {"exponential", "{exponential T0 T1}", 3, 3, parse_ramp},
    [PROFILE_GAUSSIAN] = {"gaussian", "{gaussian PEAK CENTRE SIGMA ?BASE?}", 4, 5, parse_gaussian},
    [PROFILE_SAMPLES] = {"samples", "{samples {x T x T ...}}", 2, 2, parse_samples},
};

/* The shape of profile that `words` name, or NULL. */
static const ProfileSyntax *find_syntax(Words words)
{
    for (size_t shape = 0; words.count > 0 && shape < COUNT_OF(profiles); shape++) {
        if (strcmp(Tcl_GetString(words.items[0]), profiles[shape].name) == 0) {
            return &profiles[shape];
        }
    }
    return NULL;
}

/* `level` is the type of the profile's values. */
static bool parse_profile(Call *call, Tcl_Obj *value, Words words, const OptionType *level,
                          Profile *profile)
{
    const ProfileSyntax *syntax = find_syntax(words);
    profile->shape = (ProfileShape)(syntax - profiles);
    return words.count >= syntax->least && words.count <= syntax->most
               ? syntax->parse(call, words, level, profile)
               : fail_expected(call, syntax->form, value);
}

static bool parse_heat(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    Profile *heat = field;
    Words words;
    if (parse_words(call, value, &words) && find_syntax(words)) {
        return parse_profile(call, value, words, &nonnegative_type, heat) &&
               check_quantity(call, &line_heat_quantity, "heat", profile_range(heat).high);
    }
    const bool ok = parse_as(call, &nonnegative_type, value, &heat->start);
    heat->end = heat->start;
    return ok && check_quantity(call, &line_heat_quantity, "heat", heat->start);
}

static void release_heat(void *field)
{
    free(((Profile *)field)->samples);
}

const OptionType heat_type = {"HEAT", parse_heat, NULL, release_heat};

/* By its folder or its extension, or because there is such a file, which a safe interpreter must
 * not learn. */
static bool is_file_name(const Call *call, const char *text)
{
    const char *dot = strrchr(text, '.');
    const bool extension = dot && lower_case(dot[1]) >= 'a' && lower_case(dot[1]) <= 'z' && dot[2];
    return strchr(text, '/') || extension || (!Tcl_IsSafe(call->interp) && access(text, F_OK) == 0);
}

static bool read_temperature(Call *call, Tcl_Obj *value, Temperature *temperature)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count == 0) {
        return fail_expected(call, "a number, a map or a profile", value);
    }
    if (find_syntax(words)) {
        temperature->kind = TEMPERATURE_PROFILE;
        return parse_profile(call, value, words, &celsius_type, &temperature->profile);
    }
    const char *first = Tcl_GetString(words.items[0]);
    double number;
    if (words.count == 1 && (parse_number(first, &number) || same_word(first, "nan") ||
                             Tcl_GetDoubleFromObj(NULL, words.items[0], &number) == TCL_OK)) {
        temperature->kind = TEMPERATURE_UNIFORM;
        return parse_as(call, &celsius_type, words.items[0], &temperature->uniform);
    }
    const Object *map = object_lookup(call->interp, &map_class, value);
    if (object_lookup(call->interp, &envelope_class, value)) {
        return fail(
            &call->error, ERROR_VALUE,
            "an envelope stands for many maps, and one is needed here: clock_skew gives the "
            "powers of its worst, of which \"%.100s map POWERS\" makes the map",
            Tcl_GetString(value));
    }
    if (!map && is_file_name(call, Tcl_GetString(value))) {
        return fail(
            &call->error, words.count == 1 ? ERROR_OBJECT : ERROR_VALUE,
            "\"%.200s\" looks like a file's name: read it with thermal_map read, and give the map",
            Tcl_GetString(value));
    }
    if (!map) {
        return fail(
            &call->error, words.count == 1 ? ERROR_OBJECT : ERROR_VALUE,
            "\"%.100s\" is not a number, a profile (linear, exponential, gaussian, samples) "
            "or a map%s",
            Tcl_GetString(value), words.count == 1 ? ": was it destroyed?" : "");
    }
    temperature->kind = TEMPERATURE_MAP;
    temperature->map = map_retain(map->data);
    doubts_merge(&call->doubts, map->doubts);
    return true;
}

/* The doubt has the words of a timing's own warning, so that a result shows only one of the two. */
static bool parse_temperature(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    if (!read_temperature(call, value, field)) {
        return false;
    }
    Warnings kelvin;
    kelvin.count = 0;
    temperature_warn(field, &kelvin);
    if (kelvin.count > 0) {
        doubts_add(&call->doubts, kelvin.messages[0]);
    }
    return true;
}

static void release_temperature(void *field)
{
    temperature_free(field);
}

const OptionType temperature_type = {"TEMP", parse_temperature, NULL, release_temperature};

static bool parse_scenarios(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    Scenarios *scenarios = field;
    bool ok;
    scenarios->items =
        parse_array(call, value, &temperature_type, sizeof(Temperature), &scenarios->count, &ok);
    if (ok && scenarios->count > MAX_SCENARIOS) {
        return fail(&call->error, ERROR_LIMIT, "more than %d scenarios", MAX_SCENARIOS);
    }
    return ok && (scenarios->count > 0 || fail_expected(call, type->form, value));
}

static void release_scenarios(void *field)
{
    const Scenarios *scenarios = field;
    release_array(scenarios->items, &temperature_type, sizeof(Temperature), scenarios->count);
}

const OptionType scenarios_type = {"{TEMP ...}", parse_scenarios, NULL, release_scenarios};
