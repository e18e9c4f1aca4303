/* Lines that a table has read early, to see how its numbers are written, and has yet to parse. */
#pragma once

#include "formats/text/text.h"

typedef struct {
    size_t start, length, number;
    bool unfinished, recoded;
} HeldLine;

/* A zeroed LinesAhead is empty. */
typedef struct {
    char *text; /* the lines, each with a line end until it is given back */
    size_t size, text_capacity;
    HeldLine *lines;
    size_t count, capacity, next;
} LinesAhead;

/* Holds the reader's current line and about a megabyte after it. The next call of lines_ahead_next
 * gives that current line back. */
bool lines_ahead_fill(LinesAhead *ahead, TextReader *reader, Error *error);

/* As text_next_line, but the held lines come first. */
bool lines_ahead_next(LinesAhead *ahead, TextReader *reader, Error *error);

void lines_ahead_free(LinesAhead *ahead);
