/* Copying a text file with some stretches of it replaced, so that all the rest survives. */
#pragma once

#include "formats/text/output.h"
#include "formats/text/tokens.h"

typedef struct {
    size_t line, column;
} TextPlace;

/* Where the current token starts, and where it ends. */
static inline TextPlace token_start(const Tokens *tokens)
{
    return (TextPlace){tokens->reader->number, tokens->column};
}

static inline TextPlace token_end(const Tokens *tokens)
{
    return (TextPlace){tokens->reader->number, (size_t)(tokens->rest - tokens->reader->line)};
}

enum { SPLICE_CUT }; /* the kind that puts nothing in; a format numbers its own from there on */

typedef struct {
    TextPlace from, to;
    int kind;
    size_t subject; /* for the format's own use */
} Splice;

/* In the file's order, and not overlapping. A zeroed one is empty. */
typedef struct {
    Splice *items;
    size_t count, capacity;
} Splices;

/* A failure is the tokenizer's. */
void splices_add(Splices *splices, Tokens *tokens, Splice splice);

/* A file that a design was read from. */
typedef struct {
    const char *format; /* for messages */
    const char *path;
    uint64_t digest;
} SourceFile;

/* The path of a reader's file, which a change of the working folder leaves true. It is released
 * with free(); NULL on failure. */
char *lasting_path(const TextReader *reader, Error *error);

bool source_open(SourceFile source, TextReader *reader, WorkSpan span, Error *error);

/* Closes a tokenizer that has been over the file, and its reader. Fails if the tokenizer did, or if
 * the file is no longer the one that was read. */
bool source_close(SourceFile source, Tokens *tokens, Error *error);

typedef struct {
    void *context;

    /* Writes what stands in for a splice that is no mere cut. */
    void (*insert)(void *context, const Splice *splice, Output *output);

    /* Writes the reader's line between two columns; NULL to copy it as it is. */
    void (*keep)(void *context, const TextReader *reader, size_t from, size_t to, Output *output);
} SpliceWriter;

bool splices_copy(SourceFile source, const Splices *splices, const SpliceWriter *writer,
                  Output *output, WorkSpan span, Error *error);
