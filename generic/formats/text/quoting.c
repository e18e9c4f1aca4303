/* Users' text in the syntax of each output. */
#include <string.h>

#include "base/unicode.h"
#include "formats/text/output.h"

static bool is_control(uint32_t c)
{
    return c < ' ' || c == 0x7f;
}

static bool is_one_of(uint32_t c, const char *set)
{
    return c > 0 && c < 0x80 && strchr(set, (int)c);
}

static void put_plain(Output *output, uint32_t c)
{
    char bytes[UTF8_MAX];
    output_bytes(output, bytes, utf8_encode(c, bytes));
}

static void put_escaped(Output *output, uint32_t c, const char *special)
{
    if (is_control(c)) {
        output_format(output, "\\u%04x", (unsigned)c);
        return;
    }
    if (is_one_of(c, special)) {
        output_text(output, "\\");
    }
    put_plain(output, c);
}

static void put_xml(Output *output, uint32_t c)
{
    if (is_one_of(c, "<>&\"'\t\n\r")) {
        output_format(output, "&#%u;", (unsigned)c);
    } else {
        /* XML has no way to write these at all. */
        put_plain(output, c < ' ' || c == 0xfffe || c == 0xffff ? REPLACEMENT_CHARACTER : c);
    }
}

static void put_character(Output *output, uint32_t c, Quoting quoting)
{
    switch (quoting) {
    case QUOTE_JSON:
        put_escaped(output, c, "\"\\");
        break;
    case QUOTE_TCL:
        put_escaped(output, c, " \"\\$[]{};#");
        break;
    case QUOTE_XML:
        put_xml(output, c);
        break;
    case QUOTE_CSV:
        output_text(output, c == '"' ? "\"" : "");
        put_plain(output, c ? c : REPLACEMENT_CHARACTER);
        break;
    }
}

void output_quoted(Output *output, const char *text, Quoting quoting)
{
    const bool formula = quoting == QUOTE_CSV && is_one_of((unsigned char)*text, "=+-@\t\r");
    const bool enclosed = quoting == QUOTE_JSON || (quoting == QUOTE_TCL && !*text) ||
                          (quoting == QUOTE_CSV && strpbrk(text, "\",; \t\r\n"));
    output_text(output, enclosed ? "\"" : "");
    output_text(output, formula ? "'" : "");
    while (*text) {
        uint32_t c;
        const size_t length = utf8_decode(text, &c);
        const bool valid = length > 0 && (c < 0xd800 || c > 0xdfff);
        put_character(output, valid ? c : REPLACEMENT_CHARACTER, quoting);
        text += length ? length : 1;
    }
    output_text(output, enclosed ? "\"" : "");
}
