/* The ways in which files and tools write one name.
 *
 * A design holds each name plain: with no escapes, "/" between the levels of the hierarchy and "[]"
 * around a bus's bit. A timer holds it escaped: the same, but with a backslash before each "/",
 * bracket or backslash that is only a character of the name. OpenROAD holds it as the DEF did. */
#pragma once

#include <stdbool.h>

enum { MAX_NAME_BYTES = 4096 }; /* of an instance, a net or a port, with its NUL */

/* The characters with which a file writes a hierarchical name. */
typedef struct {
    char divider, bus_open, bus_close;
} Spelling;

#define PLAIN_SPELLING ((Spelling){'/', '[', ']'})

/* Makes a name plain in place. It may grow by a byte. */
void make_plain(char *name, Spelling spelling);

typedef struct {
    char text[2 * MAX_NAME_BYTES];
} EscapedName;

/* A name from a file of this spelling, as a timer holds it. */
EscapedName escaped_name(const char *written, Spelling spelling);

/* A plain name with a backslash before each backslash and each of `literals`. */
EscapedName escape_characters(const char *plain, const char *literals);

/* Where the "[" stands in a name that ends in a bit's number, as in "a[3]"; NULL in any other. */
const char *bus_subscript(const char *name);
