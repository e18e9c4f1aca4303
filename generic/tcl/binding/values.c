#include "tcl/binding/values.h"

#include <limits.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/units.h"
#include "wire/layer.h"

bool fail_expected(Call *call, const char *what, Tcl_Obj *value)
{
    const char *text = Tcl_GetString(value);
    return fail(&call->error, ERROR_VALUE, "expected %s, got \"%.100s%s\"", what, text,
                strlen(text) > 100 ? "..." : "");
}

typedef struct {
    double least, most;
    const char *description;
} NumberRule;

static bool parse_real(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    const NumberRule *rule = type->detail;
    double *number = field;
    /* Tcl 8 would read the text 010 as eight. */
    const bool is_number = (value->bytes && parse_number(value->bytes, number)) ||
                           Tcl_GetDoubleFromObj(NULL, value, number) == TCL_OK;
    if (is_number && isfinite(*number) && fabs(*number) > MAX_MAGNITUDE) {
        return fail(&call->error, ERROR_LIMIT, "%g is beyond the limit of %g", *number,
                    MAX_MAGNITUDE);
    }
    return (is_number && *number >= rule->least && *number <= rule->most) ||
           fail_expected(call, rule->description, value);
}

bool is_real_type(const OptionType *type)
{
    return type->parse == parse_real;
}

static void clear_real(void *field)
{
    *(double *)field = NAN;
}

static bool parse_integer(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    double number;
    if (!parse_real(call, type, value, &number)) {
        return false;
    }
    *(int *)field = (int)number;
    return number == floor(number) ||
           fail_expected(call, ((const NumberRule *)type->detail)->description, value);
}

void clear_index(void *field)
{
    *(int *)field = NONE;
}

#define REAL_TYPE(least, most, description)                                                        \
    {                                                                                              \
        "NUMBER", parse_real, clear_real, NULL, &(const NumberRule){least, most, description},     \
    }
#define INTEGER_TYPE(least, description)                                                           \
    {                                                                                              \
        "N", parse_integer, clear_index, NULL, &(const NumberRule){least, INT_MAX, description},   \
    }

const OptionType number_type = REAL_TYPE(-MAX_MAGNITUDE, MAX_MAGNITUDE, "a finite number");
const OptionType positive_type = REAL_TYPE(1 / MAX_MAGNITUDE, MAX_MAGNITUDE, "a positive number");
const OptionType nonnegative_type = REAL_TYPE(0, MAX_MAGNITUDE, "a number that is not negative");
const OptionType fraction_type = REAL_TYPE(0, 1, "a fraction from 0 to 1");
const OptionType celsius_type =
    REAL_TYPE(1e-9 - ZERO_CELSIUS, MAX_CELSIUS, "a temperature in C, from absolute zero to 2000");
const OptionType coordinate_type =
    REAL_TYPE(-MAX_COORDINATE, MAX_COORDINATE, "a coordinate within 1e9 um");
const OptionType index_type = INTEGER_TYPE(0, "a whole number, 0 or more");
const OptionType count_type = INTEGER_TYPE(1, "a whole number, 1 or more");

static bool parse_boolean(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    int flag;
    if (Tcl_GetBooleanFromObj(NULL, value, &flag) != TCL_OK) {
        return fail_expected(call, "a boolean", value);
    }
    *(bool *)field = flag;
    return true;
}

const OptionType boolean_type = {"BOOLEAN", parse_boolean};

bool parse_choice(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    const char *const *choices = type->detail;
    const char *word = Tcl_GetString(value);
    size_t count = 0;
    for (; choices[count]; count++) {
        if (same_word(choices[count], word)) {
            *(int *)field = (int)count;
            return true;
        }
    }
    fail_unknown(call, "value", word, choices, count);
    call->error.kind = ERROR_VALUE;
    return false;
}

bool parse_words(Call *call, Tcl_Obj *value, Words *words)
{
    Tcl_Size count;
    *words = (Words){0};
    if (Tcl_ListObjGetElements(NULL, value, &count, &words->items) != TCL_OK) {
        return fail_expected(call, "a list", value);
    }
    words->count = (size_t)count;
    return true;
}

bool parse_numbers(Call *call, Tcl_Obj *value, const OptionType *each, size_t count,
                   const char *form, double *numbers)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count != count) {
        fail_expected(call, form, value);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!parse_as(call, each, words.items[i], &numbers[i])) {
            return false;
        }
    }
    return true;
}

void *parse_array(Call *call, Tcl_Obj *value, const OptionType *each, size_t size, size_t *count,
                  bool *ok)
{
    Words words;
    char *items =
        parse_words(call, value, &words) ? allocate(words.count, size, &call->error) : NULL;
    *ok = items != NULL;
    for (*count = 0; *ok && *count < words.count; ++*count) {
        *ok = parse_as(call, each, words.items[*count], items + *count * size);
    }
    return items;
}

void *parse_lone_item(Call *call, Tcl_Obj *value, const OptionType *type, size_t size,
                      size_t *count, bool *ok)
{
    void *item = allocate(1, size, &call->error);
    *count = item != NULL;
    *ok = item && parse_as(call, type, value, item);
    return item;
}

void release_array(void *items, const OptionType *each, size_t size, size_t count)
{
    for (size_t i = 0; each->release && i < count; i++) {
        each->release((char *)items + i * size);
    }
    free(items);
}

static bool parse_point(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    double xy[2];
    if (!parse_numbers(call, value, &coordinate_type, 2, type->form, xy)) {
        return false;
    }
    *(Point *)field = (Point){xy[0], xy[1]};
    return check_quantity(call, type->quantity, "a coordinate", larger(fabs(xy[0]), fabs(xy[1])));
}

const OptionType point_type = {"{X Y}", parse_point, clear_real, .quantity = &position_quantity};

static bool parse_box(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    double sides[4];
    if (!parse_numbers(call, value, &coordinate_type, 4, "a box {x0 y0 x1 y1}", sides)) {
        return false;
    }
    *(Box *)field = (Box){sides[0], sides[1], sides[2], sides[3]};
    return (sides[0] < sides[2] && sides[1] < sides[3]) ||
           fail_expected(call, "a box {x0 y0 x1 y1} with x0 < x1 and y0 < y1", value);
}

const OptionType box_type = {"BOX", parse_box, clear_real, .quantity = &extent_quantity};

static bool parse_path(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    PointList *path = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count < 4 || words.count % 2) {
        return fail_expected(call, "a path {x y x y ...} of two points or more", value);
    }
    bool ok = ALLOCATE(path->items, words.count / 2, &call->error);
    for (size_t i = 0; ok && i < words.count; i += 2) {
        Point *p = &path->items[path->count++];
        ok = parse_as(call, &coordinate_type, words.items[i], &p->x) &&
             parse_as(call, &coordinate_type, words.items[i + 1], &p->y);
    }
    return ok && check_extent(call, type->quantity, "the path",
                              path_bounds((Path){path->items, path->count}));
}

static void release_path(void *field)
{
    free(((PointList *)field)->items);
}

const OptionType path_type = {"PATH", parse_path, NULL, release_path, .quantity = &length_quantity};

static bool parse_text(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    *(char **)field = duplicate_text(Tcl_GetString(value), &call->error);
    return *(char **)field != NULL;
}

static void release_text(void *field)
{
    free(*(char **)field);
}

const OptionType text_type = {"TEXT", parse_text, NULL, release_text};

static bool parse_name(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    return format_text(field, NAME_SIZE, "%s", Tcl_GetString(value)) < NAME_SIZE ||
           fail(&call->error, ERROR_LIMIT, "a name has at most %d bytes", NAME_SIZE - 1);
}

const OptionType name_type = {"NAME", parse_name};

static bool parse_value(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)call;
    (void)type;
    *(Tcl_Obj **)field = value;
    Tcl_IncrRefCount(value);
    return true;
}

static void release_value(void *field)
{
    Tcl_Obj *value = *(Tcl_Obj **)field;
    if (value) {
        Tcl_DecrRefCount(value);
    }
}

const OptionType value_type = {"VALUE", parse_value, NULL, release_value};

/* Every file name passes through here, which is what keeps files from a safe interpreter. */
static bool parse_file(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    if (Tcl_IsSafe(call->interp)) {
        return fail(&call->error, ERROR_FILE, "a safe interpreter has no access to files");
    }
    const char *name = Tcl_GetString(value);
    Tcl_DString expanded, native;
    if (!*name || strstr(name, "\xc0\x80") || !Tcl_TranslateFileName(NULL, name, &expanded)) {
        return fail_expected(call, "a file name", value);
    }
    Tcl_UtfToExternalDString(NULL, Tcl_DStringValue(&expanded), -1, &native);
    *(char **)field = duplicate_text(Tcl_DStringValue(&native), &call->error);
    Tcl_DStringFree(&expanded);
    Tcl_DStringFree(&native);
    return *(char **)field != NULL;
}

const OptionType file_type = {"FILE", parse_file, NULL, release_text};
