#include "design/held_files.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/memory.h"

struct HeldFiles {
    int references;
    int descriptor;
    HeldFiles *next;
};

bool held_files_add(HeldFiles **held, char **path, Error *error)
{
    HeldFiles *file;
    if (!ALLOCATE(file, 1, error)) {
        return false;
    }
    *file = (HeldFiles){1, open(*path, O_RDONLY | O_CLOEXEC), *held};
    if (file->descriptor < 0) {
        error_set(error, ERROR_FILE, "%s: cannot open: %s", *path, system_message(errno).text);
        free(file);
        return false;
    }
    *held = file;
    char lasting[64];
    format_text(lasting, sizeof lasting, "/proc/self/fd/%d", file->descriptor);
    free(*path);
    return (*path = duplicate_text(lasting, error)) != NULL;
}

HeldFiles *held_files_retain(HeldFiles *held)
{
    if (held) {
        held->references++;
    }
    return held;
}

void held_files_release(HeldFiles *held)
{
    while (held && --held->references == 0) {
        HeldFiles *next = held->next;
        close(held->descriptor);
        free(held);
        held = next;
    }
}
