#include "design/spelling.h"

#include <string.h>

#include "base/format.h"

void make_plain(char *name, Spelling spelling)
{
    char *out = name;
    bool unclosed = false; /* SPEF may mark a bit by a prefix alone, which becomes "[" */
    for (const char *c = name; *c; c++) {
        if (c[0] == '\\' && c[1]) {
            *out++ = *++c;
        } else if (*c == spelling.divider) {
            *out++ = '/';
        } else if (*c == spelling.bus_open) {
            *out++ = '[';
            unclosed = !spelling.bus_close;
        } else {
            *out++ = (char)(*c == spelling.bus_close ? ']' : *c);
        }
    }
    if (unclosed) {
        *out++ = ']';
    }
    *out = '\0';
}

EscapedName escaped_name(const char *written, Spelling spelling)
{
    EscapedName name;
    char *out = name.text;
    for (const char *c = written; *c && out + 2 < name.text + sizeof name.text; c++) {
        const bool escaped = c[0] == '\\' && c[1];
        c += escaped;
        if (!escaped && *c == spelling.divider) {
            *out++ = '/';
        } else if (!escaped && (*c == spelling.bus_open || *c == spelling.bus_close)) {
            *out++ = *c == spelling.bus_open ? '[' : ']';
        } else {
            *out = '\\';
            out += strchr("/[]\\", *c) != NULL;
            *out++ = *c;
        }
    }
    *out = '\0';
    return name;
}

EscapedName escape_characters(const char *plain, const char *literals)
{
    EscapedName name;
    char *out = name.text;
    for (const char *c = plain; *c && out + 2 < name.text + sizeof name.text; c++) {
        *out = '\\';
        out += *c == '\\' || strchr(literals, *c);
        *out++ = *c;
    }
    *out = '\0';
    return name;
}

const char *bus_subscript(const char *name)
{
    const char *open = strrchr(name, '[');
    return open && open > name && is_digit(open[1]) &&
                   strcmp(open + 1 + strspn(open + 1, "0123456789"), "]") == 0
               ? open
               : NULL;
}
