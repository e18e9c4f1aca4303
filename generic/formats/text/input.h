/* The bytes of a file, unzipped if they are gzip. Readers use formats/text/text.h, which sits on
 * this.
 */
#pragma once

#include <stddef.h>

#include "base/work_span.h"

typedef struct Input Input;

/* Reports through `span` the share of the file that has been read. */
Input *input_open(const char *path, WorkSpan span, Error *error);

/* Reads from memory, which must outlive the Input. */
Input *input_open_memory(const void *bytes, size_t size, Error *error);

/* Fills `buffer`; `*count` falls short of `size` only at the end. */
bool input_read(Input *input, char *buffer, size_t size, size_t *count, Error *error);

void input_close(Input *input);
