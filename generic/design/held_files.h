/* Temporary files that a design was read from, and may need again. They are held open, so that they
 * can be deleted at once and still be read. */
#pragma once

#include "base/error.h"

typedef struct HeldFiles HeldFiles;

/* Opens the file at `*path`, and replaces that by a path that lasts as long as `*held`, which may
 * start as NULL. */
bool held_files_add(HeldFiles **held, char **path, Error *error);

/* Both take NULL too. */
HeldFiles *held_files_retain(HeldFiles *held);
void held_files_release(HeldFiles *held);
