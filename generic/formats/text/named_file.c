#include "formats/text/named_file.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"

char *path_named_in(const char *naming_file, const char *name, Error *error)
{
    const char *slash = strrchr(naming_file, '/');
    const int folder = slash && *name != '/' ? (int)(slash + 1 - naming_file) : 0;
    const struct {
        int folder;
        const char *step;
    } places[] = {{folder, ""}, {0, ""}, {folder, *name == '/' ? "" : "../"}, {folder, ""}};
    const size_t size = (size_t)folder + strlen(name) + sizeof "../";
    char *path;
    if (!ALLOCATE(path, size, error)) {
        return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(places) && (i == 0 || access(path, F_OK) != 0); i++) {
        format_text(path, size, "%.*s%s%s", places[i].folder, naming_file, places[i].step, name);
    }
    return path;
}
