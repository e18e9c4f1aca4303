/* One heading of a table, as a name and a unit. */
#pragma once

#include "formats/text/table.h"

/* The letters and digits of some text, in lower case, with a micro sign as u. */
typedef struct {
    char text[48];
} Key;

Key make_key(const char *text, const char *end);

/* Where a key stands among names between bars; SIZE_MAX if it is none of them. */
size_t rank_among(const char *names, Key key);

/* NULL if the key names none of `units`, or those are NULL. */
const Unit *find_unit(const Unit *units, Key key);

/* A header's field, read as one column. */
typedef struct {
    size_t rank; /* of its name among the column's */
    Key unit;
} Heading;

Heading read_heading(const char *text, const Column *column);
