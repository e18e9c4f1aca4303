#include "tcl/binding/options.h"

#include <string.h>

#include "tcl/binding/doubts.h"
#include "tcl/binding/values.h"

void options_flatten(const Option *table, OptionList *list)
{
    enum { MAX_NESTING = 8 };
    const Option *next[MAX_NESTING] = {table};
    size_t base[MAX_NESTING] = {0};
    list->count = 0;
    for (int depth = table ? 0 : -1; depth >= 0 && list->count < MAX_OPTIONS;) {
        const Option *option = next[depth]++;
        if (!option->name) {
            depth--;
        } else if (*option->name) {
            list->options[list->count] = option;
            list->offsets[list->count++] = base[depth] + option->offset;
        } else if (depth + 1 < MAX_NESTING) {
            next[depth + 1] = option->type->detail;
            base[depth + 1] = base[depth] + option->offset;
            depth++;
        }
    }
}

bool fail_unknown(Call *call, const char *what, const char *word, const char *const *choices,
                  size_t count)
{
    char known[MESSAGE_SIZE] = "";
    for (size_t i = 0, used = 0; i < count && used < sizeof known; i++) {
        const char *joint = i == 0 ? "" : i + 1 < count ? ", " : " or ";
        used += format_text(known + used, sizeof known - used, "%s%s", joint, choices[i]);
    }
    if (!word) {
        return fail(&call->error, ERROR_USAGE, "missing %s: must be %s", what, known);
    }
    return fail(&call->error, ERROR_USAGE, "unknown %s \"%.100s\"%s%s", what, word,
                count ? ": must be " : "", known);
}

static bool is_positional(const Option *option)
{
    return option->name[0] != '-';
}

/* Whether a word is an option's name, rather than a value such as -40. */
static bool looks_like_option(Tcl_Obj *word)
{
    const char *text = Tcl_GetString(word);
    return text[0] == '-' && text[1] >= 'a' && text[1] <= 'z';
}

/* Finds the option that `word` names. Names are never abbreviated, so that a new option cannot
 * break a script. */
static bool find_option(Call *call, const OptionList *list, const char *word, bool needs_dash,
                        size_t *index)
{
    const size_t skipped = !needs_dash && word[0] != '-';
    const char *names[MAX_OPTIONS];
    size_t count = 0;
    for (*index = 0; *index < list->count; ++*index) {
        if (!is_positional(list->options[*index])) {
            names[count] = list->options[*index]->name + skipped;
            if (strcmp(names[count++], word) == 0) {
                return true;
            }
        }
    }
    return fail_unknown(call, needs_dash ? "option" : "key", word, names, count);
}

static bool names_an_option(const OptionList *list, const Tcl_Obj *word)
{
    for (size_t i = 0; word->bytes && word->bytes[0] == '-' && i < list->count; i++) {
        if (strcmp(list->options[i]->name, word->bytes) == 0) {
            return true;
        }
    }
    return false;
}

static bool match_pairs(Call *call, const OptionList *list, size_t count, Tcl_Obj *const words[],
                        bool needs_dash, Tcl_Obj *values[])
{
    for (size_t i = 0; i < count; i += 2) {
        const char *name = Tcl_GetString(words[i]);
        size_t index;
        if (!find_option(call, list, name, needs_dash, &index)) {
            return false;
        }
        /* With a word missing, another option's name is not this one's value. */
        if (i + 1 == count || (count % 2 == 1 && names_an_option(list, words[i + 1]))) {
            return fail(&call->error, ERROR_USAGE, "%s needs a value", name);
        }
        values[index] = words[i + 1]; /* the last one wins, as elsewhere in Tcl */
    }
    return true;
}

static bool check_units(Call *call, const Option *option, const void *field)
{
    const bool is_box = option->type == &box_type;
    const Quantity *quantity =
        is_box || is_real_type(option->type) ? option_quantity(option) : NULL;
    if (!quantity) {
        return true;
    }
    return is_box ? check_extent(call, quantity, option->name, *(const Box *)field)
                  : check_quantity(call, quantity, option->name, *(const double *)field);
}

bool option_parse(Call *call, const Option *option, Tcl_Obj *value, void *field)
{
    const OptionTrail trail = {option->name, call->trail};
    call->trail = &trail;
    const bool parsed = option->type->parse(call, option->type, value, field);
    call->trail = trail.outer;
    return parsed ? check_units(call, option, field)
                  : fail_within(&call->error, "%s", option->name);
}

static bool fill_field(Call *call, const Option *option, Tcl_Obj *value, void *field)
{
    if (!value && option_is_required(option)) {
        return fail(&call->error, ERROR_USAGE, "%s is required: %s", option->name, option->help);
    }
    if (!value && !option->fallback) {
        if (option->type->clear) {
            option->type->clear(field);
        }
        return true;
    }
    Tcl_Obj *held = value ? value : new_text(option->fallback);
    Tcl_IncrRefCount(held);
    const bool ok = value ? option_parse(call, option, held, field)
                          : parse_as(call, option->type, held, field); /* a default is usual */
    Tcl_DecrRefCount(held);
    return ok;
}

static bool fill_fields(Call *call, const OptionList *list, Tcl_Obj *const values[],
                        void *structure)
{
    for (size_t i = 0; i < list->count; i++) {
        if (!fill_field(call, list->options[i], values[i], (char *)structure + list->offsets[i])) {
            return false;
        }
    }
    return true;
}

bool options_parse(Call *call, const Option *table, size_t count, Tcl_Obj *const words[],
                   void *structure)
{
    OptionList list;
    Tcl_Obj *values[MAX_OPTIONS] = {NULL};
    options_flatten(table, &list);
    size_t used = 0;
    for (size_t i = 0; i < list.count && used < count; i++) {
        /* Pairs come in even numbers, which tells a required value from an option's name. */
        const bool must_be_value = option_is_required(list.options[i]) && (count - used) % 2 == 1;
        if (is_positional(list.options[i]) && (must_be_value || !looks_like_option(words[used]))) {
            values[i] = words[used++];
        }
    }
    return match_pairs(call, &list, count - used, words + used, true, values) &&
           fill_fields(call, &list, values, structure);
}

bool options_parse_dict(Call *call, const Option *table, Tcl_Obj *dict, void *structure)
{
    Tcl_Size count;
    Tcl_Obj **words;
    if (Tcl_ListObjGetElements(NULL, dict, &count, &words) != TCL_OK || count % 2) {
        return fail(&call->error, ERROR_VALUE, "expected a dict, got \"%.100s\"",
                    Tcl_GetString(dict));
    }
    OptionList list;
    Tcl_Obj *values[MAX_OPTIONS] = {NULL};
    options_flatten(table, &list);
    return match_pairs(call, &list, (size_t)count, words, false, values) &&
           fill_fields(call, &list, values, structure);
}

void options_release(const Option *table, void *structure)
{
    OptionList list;
    options_flatten(table, &list);
    for (size_t i = 0; i < list.count; i++) {
        if (list.options[i]->type->release) {
            list.options[i]->type->release((char *)structure + list.offsets[i]);
        }
    }
}
