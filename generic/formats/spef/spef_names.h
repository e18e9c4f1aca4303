/* The names of a SPEF file: its name map, and what its names stand for in the design. */
#pragma once

#include "design/design.h"
#include "formats/text/tokens.h"

typedef struct {
    uint64_t index;
    size_t name; /* among the texts */
} MapEntry;

typedef struct {
    Spelling spelling;
    char delimiter; /* between an instance and its pin */
    Names texts;
    MapEntry *entries; /* by rising index, once the map is read */
    size_t count, capacity;
} SpefNames;

/* A name as the file spells it, but with its index replaced. */
typedef struct {
    char text[3 * MAX_NAME_BYTES];
} SpefName;

void spef_names_free(SpefNames *names);

/* Reads the entries of a *NAME_MAP. */
void spef_read_name_map(SpefNames *names, Tokens *tokens);

/* The current token, as a name. */
void spef_expand(const SpefNames *names, Tokens *tokens, SpefName *name);

/* Where the delimiter before a pin or a node's number stands, or NULL. */
const char *spef_delimiter(const SpefNames *names, const char *name);

/* Each gives NONE if the design has no such thing. `is_port` says only what to try first. */
int32_t spef_find_net(const SpefNames *names, const Design *design, const char *name);
int32_t spef_find_pin(const SpefNames *names, const Design *design, const char *name, bool is_port);

/* A name made plain, for a message. */
SpefName spef_plain(const SpefNames *names, const char *name);
