/* The one file writer. Text goes to a new file that replaces the old only when all of it is on
 * the disk. A name ending in .gz is zipped. A failed write is remembered and reported by
 * output_close, so that writers need not check each call. */
#pragma once

#include <stddef.h>

#include "base/work_span.h"

typedef struct Output Output;

/* Writing reports its progress through `span`, the last time just before the file is put in place.
 * Work that must stop counts as a failed write. */
Output *output_open_within(const char *path, WorkSpan span, Error *error);

/* The same for writing that nothing stops. */
Output *output_open(const char *path, Error *error);

/* Whether all that is written from now on is lost. A long loop may ask, and leave early. */
bool output_failed(const Output *output);

/* Frees `output`. If `complete` and every write succeeded, puts the file in place and is true.
 * Otherwise the old file stays, and an error that the caller has set stands. */
bool output_close(Output *output, bool complete, Error *error);

void output_bytes(Output *output, const char *bytes, size_t count);
void output_text(Output *output, const char *text);
void output_format(Output *output, const char *format, ...) PRINTF_LIKE(2, 3);

/* How to write a user's text so that it stays text. */
typedef enum {
    QUOTE_JSON, /* a string with its quotes; one line, so it serves in comments too */
    QUOTE_CSV,  /* one field, which no spreadsheet takes for a formula */
    QUOTE_TCL,  /* one word that substitutes nothing */
    QUOTE_XML,  /* content, or an attribute's value */
} Quoting;

void output_quoted(Output *output, const char *text, Quoting quoting);
