/* The plain kinds of option value. Beside each stands its field's type, and what the field holds
 * when the option is not given. */
#pragma once

#include "tcl/binding/quantities.h"

extern const OptionType number_type;      /* double; NAN */
extern const OptionType positive_type;    /* double; NAN */
extern const OptionType nonnegative_type; /* double; NAN */
extern const OptionType fraction_type;    /* double, from 0 to 1; NAN */
extern const OptionType celsius_type;     /* double; NAN */
extern const OptionType coordinate_type;  /* double; NAN */
extern const OptionType index_type;       /* int, 0 or more; NONE */
extern const OptionType count_type;       /* int, 1 or more; NONE */
extern const OptionType boolean_type;     /* bool; false */
extern const OptionType point_type;       /* Point; x is NAN */
extern const OptionType box_type;         /* Box, with an area; x0 is NAN */
extern const OptionType path_type;        /* PointList, of two or more; empty */
extern const OptionType text_type;        /* char *; NULL */
extern const OptionType name_type;        /* char[NAME_SIZE]; "" */
extern const OptionType value_type;       /* Tcl_Obj *; NULL */
extern const OptionType file_type; /* char *, a native path; NULL. Refused in a safe interp */

typedef struct {
    Point *items;
    size_t count;
} PointList;

/* The type of one word from a list: its index as an enum or int; NONE. */
#define CHOICE_TYPE(...)                                                                           \
    {                                                                                              \
        .parse = parse_choice, .clear = clear_index, .detail = (const char *const[])               \
        {                                                                                          \
            __VA_ARGS__, NULL                                                                      \
        }                                                                                          \
    }

bool parse_choice(Call *call, const OptionType *type, Tcl_Obj *value, void *field);
void clear_index(void *field);

/* Whether the field is one double. */
bool is_real_type(const OptionType *type);

/* Parts from which other types are made. */

static inline bool parse_as(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    return type->parse(call, type, value, field);
}

/* The words of a list, valid while the value is held and stays a list. */
typedef struct {
    Tcl_Obj **items;
    size_t count;
} Words;

bool parse_words(Call *call, Tcl_Obj *value, Words *words);

/* Exactly `count` numbers of one type; `form` shows them in the message, as "{fF fF}". */
bool parse_numbers(Call *call, Tcl_Obj *value, const OptionType *each, size_t count,
                   const char *form, double *numbers);

/* A list of any length, into a new array of `size`-byte fields. Free it with release_array even
 * after a failure. */
void *parse_array(Call *call, Tcl_Obj *value, const OptionType *each, size_t size, size_t *count,
                  bool *ok);

/* The same for a value that is one item, with no list around it. */
void *parse_lone_item(Call *call, Tcl_Obj *value, const OptionType *type, size_t size,
                      size_t *count, bool *ok);

void release_array(void *items, const OptionType *each, size_t size, size_t count);

/* Fails with "expected WHAT, got "VALUE"". */
bool fail_expected(Call *call, const char *what, Tcl_Obj *value);
