#include "formats/text/scratch_folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

bool scratch_folder_make(ScratchFolder *folder, Error *error)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    format_text(folder->path, sizeof folder->path, "%s/thermoclock-XXXXXX", parent);
    return mkdtemp(folder->path) || fail(error, ERROR_FILE, "cannot make a folder in %.400s: %s",
                                         parent, system_message(errno).text);
}

void scratch_folder_remove(const ScratchFolder *folder)
{
    DIR *listing = opendir(folder->path);
    if (listing) {
        for (const struct dirent *entry; (entry = readdir(listing));) {
            unlinkat(dirfd(listing), entry->d_name, 0);
        }
        closedir(listing);
    }
    rmdir(folder->path);
}
