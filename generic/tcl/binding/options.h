/* The one option parser. A command declares its arguments in a table, which parses them into a
 * structure, checks their ranges, and writes the help and the command reference. */
#pragma once

#include <stddef.h>

#include "tcl/binding/call.h"

typedef struct Option Option;
typedef struct OptionType OptionType;
typedef struct Quantity Quantity;

/* A kind of value, and the field that holds it. A field starts zeroed. */
struct OptionType {
    const char *form; /* how help shows the value, where the option has no unit */
    bool (*parse)(Call *call, const OptionType *type, Tcl_Obj *value, void *field);
    void (*clear)(void *field);   /* marks it not given, where zero does not */
    void (*release)(void *field); /* is called on a field in any state */
    const void *detail;           /* for `parse`: a rule, a list of words, a table */
    const Quantity *quantity;     /* of the numbers in it, which `parse` checks; or NULL */
};

struct Option {
    const char *name; /* "-load"; or "TREE" for a positional argument; or "" for a group */
    const OptionType *type;
    size_t offset;
    const char *unit;     /* or the form of the value; NULL leaves it to the type */
    const char *fallback; /* the default as a user would write it, REQUIRED, or NULL */
    const char *help;
    const Quantity *quantity; /* NULL leaves it to tcl/binding/quantities.c, by unit and name */
};

#define REQUIRED ""

/* Includes another table, whose structure is a member of this one's. */
#define OPTION_GROUP(table, member_offset)                                                         \
    {                                                                                              \
        "", &(const OptionType){.detail = (table)}, member_offset                                  \
    }

enum { MAX_OPTIONS = 64 };

/* A table with its groups opened out. */
typedef struct {
    size_t count;
    const Option *options[MAX_OPTIONS];
    size_t offsets[MAX_OPTIONS];
} OptionList;

void options_flatten(const Option *table, OptionList *list);

static inline bool option_is_required(const Option *option)
{
    return option->fallback && !*option->fallback;
}

/* Fills a zeroed structure from positional words and then option-value pairs. Release the structure
 * whether or not this succeeds. */
bool options_parse(Call *call, const Option *table, size_t count, Tcl_Obj *const words[],
                   void *structure);

/* The same from a dict, keyed by the options' names with or without the dash. */
bool options_parse_dict(Call *call, const Option *table, Tcl_Obj *dict, void *structure);

/* Parses the value of one option, and checks a number against its quantity. */
bool option_parse(Call *call, const Option *option, Tcl_Obj *value, void *field);

void options_release(const Option *table, void *structure);

/* Fails with "unknown WHAT "WORD": must be a, b or c", or "missing WHAT" if `word` is NULL. */
bool fail_unknown(Call *call, const char *what, const char *word, const char *const *choices,
                  size_t count);
