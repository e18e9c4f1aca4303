/* A set of strings, numbered in the order of their arrival. A zeroed Names is empty. */
#pragma once

#include <stdint.h>

#include "base/error.h"

enum { NONE = -1 }; /* the index of nothing */

typedef struct {
    uint32_t hash;
    int32_t entry; /* the name's number plus 1, or 0 in a free slot */
} NameSlot;

typedef struct {
    char *text; /* the names end to end */
    size_t text_size, text_capacity;
    uint32_t *starts;
    size_t count, capacity;
    NameSlot *slots; /* open addressing; a power of two, at most half full */
    size_t slot_count;
} Names;

/* The number of `name`, which is added if new; NONE on failure. */
int32_t names_intern(Names *names, const char *name, Error *error);

/* Adds a name known to be new, at no cost in index. Not for a set that is searched. */
int32_t names_append(Names *names, const char *name, Error *error);

/* The number of an interned name, or NONE. */
int32_t names_find(const Names *names, const char *name);

/* Valid until the next name is added. */
static inline const char *names_text(const Names *names, size_t number)
{
    return names->text + names->starts[number];
}

/* Frees the index of a set that will not be searched again. */
void names_drop_index(Names *names);
void names_free(Names *names);

/* The name that a user most likely meant by one that was not found. A zeroed one has none. */
typedef struct {
    const char *name; /* or NULL */
    size_t distance;
} NearestName;

/* Improves on `nearest` from a set. A name is near if it, or a run of its words, is a few edits
 * from `wanted` in any case: so "clkbuf_8" finds that cell behind a library's prefix. */
void names_seek_nearest(const Names *names, const char *wanted, NearestName *nearest);

/* The end of a message: `; did you mean "NAME"?`, or nothing. */
typedef struct {
    char text[256];
} Suggestion;

Suggestion suggest_nearest(NearestName nearest);
Suggestion names_suggest(const Names *names, const char *wanted);
