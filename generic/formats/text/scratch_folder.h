/* A private folder for temporary files. */
#pragma once

#include "base/error.h"

typedef struct {
    char path[4096];
} ScratchFolder;

/* Makes one in $TMPDIR, or else in /tmp. */
bool scratch_folder_make(ScratchFolder *folder, Error *error);

/* With its files. */
void scratch_folder_remove(const ScratchFolder *folder);
