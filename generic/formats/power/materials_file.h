/* Named materials, and HotSpot's file of them. */
#pragma once

#include "formats/text/text.h"
#include "thermal/floorplan.h"

/* A zeroed Materials is empty. */
typedef struct {
    Names names;
    Solid *solids; /* numbered as the names */
    size_t capacity;
} Materials;

bool materials_read(TextReader *reader, Materials *materials, Error *error);
void materials_free(Materials *materials);

/* The material of this name, which is added with no properties if it is new; NULL on failure. */
Solid *materials_add(Materials *materials, const char *name, Error *error);

/* By name, in any case. */
bool materials_find(const Materials *materials, const char *name, Solid *solid, Error *error);

/* HotSpot's files are read a line at a time. This gives the first word of the next line that is not
 * empty or a comment; NULL at the end. */
char *next_entry(TextReader *reader, char **rest, Error *error);
