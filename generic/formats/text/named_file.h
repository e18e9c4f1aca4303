/* A file that another file names. */
#pragma once

#include "base/error.h"

/* A new path for `name`. A relative one is sought beside the naming file, then in the working
 * folder, and then one folder above the first, from where PACT's examples name theirs. If none is
 * there, the first is given, so that opening it says so. */
char *path_named_in(const char *naming_file, const char *name, Error *error);
