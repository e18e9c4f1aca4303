#include "formats/sdc/sdc_pattern.h"

#include <string.h>

#include "base/format.h"

/* What would read as an option or a list becomes a wildcard. A timer may hold a backslash as two.
 */
SdcPattern sdc_pattern(const char *plain)
{
    SdcPattern pattern;
    format_text(pattern.text, sizeof pattern.text, "%s", plain);
    for (char *c = pattern.text; *c; c++) {
        if (*c == '\\') {
            *c = '*';
        } else if ((unsigned char)*c <= ' ' || (c == pattern.text && strchr("-{\"", *c))) {
            *c = '?';
        }
    }
    pattern.wild = strpbrk(pattern.text, "*?") != NULL;
    return pattern;
}
