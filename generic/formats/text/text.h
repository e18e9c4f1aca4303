/* The one text reader. It streams a file as lines of UTF-8, whether the file is gzip, UTF-8, UTF-16
 * or Windows-1252, with or without a byte-order mark, and whatever its line ends. */
#pragma once

#include "formats/text/input.h"

typedef struct {
    char *line;       /* the current line, without its end; a parser may cut it up in place */
    size_t length;    /* of line */
    size_t number;    /* of line, from 1 */
    bool unfinished;  /* the file stops in this line, with no line end */
    bool recoded;     /* the line is not UTF-8, and was taken as Windows-1252 */
    bool failed;      /* reading stopped on an error, not at the end of the file */
    char *name;       /* for messages */
    const Work *work; /* that the reading is a part of, or NULL: for a parser's own long loops */
    struct TextBuffer *buffer;
} TextReader;

/* Reading reports its progress through `span`, and fails when the work must stop. */
bool text_open_within(TextReader *reader, const char *path, WorkSpan span, Error *error);
bool text_open_memory(TextReader *reader, const char *name, const void *bytes, size_t size,
                      Error *error);

/* Safe on a zeroed reader, and on one that failed to open. */
void text_close(TextReader *reader);

/* Moves to the next line. False at the end or, with `failed` set, on an error:
 *     while (text_next_line(reader, error)) { ... }
 *     return !reader->failed;
 */
bool text_next_line(TextReader *reader, Error *error);

/* Makes the next text_next_line give the current line again, as it now stands. */
void text_keep_line(TextReader *reader);

/* Puts the file and line before an error's message. */
void text_locate(const TextReader *reader, Error *error);

/* Both are false. The first is a FORMAT error at the current line; the second moves there an error
 * that is already set. */
#define text_fail(reader, error, ...)                                                              \
    (error_set(error, ERROR_FORMAT, __VA_ARGS__), text_fail_here(reader, error))
#define text_fail_here(reader, error) (text_locate(reader, error), failed())

/* Cuts the next blank-separated word from `*rest`; NULL if none is left. */
char *next_word(char **rest);
