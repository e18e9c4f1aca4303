#include "formats/spef/spef_output.h"

#include <string.h>

void spef_write_header(Output *output, const char *design)
{
    output_text(output, "*SPEF \"IEEE 1481-1999\"\n*DESIGN ");
    output_quoted(output, design, QUOTE_JSON);
    output_text(output, "\n*DATE \"unspecified\"\n*VENDOR \"thermoclock\"\n"
                        "*PROGRAM \"thermoclock\"\n*VERSION \"unspecified\"\n"
                        "*DESIGN_FLOW \"NAME_SCOPE LOCAL\" \"PIN_CAP NONE\"\n"
                        "*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER []\n"
                        "*T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n");
}

static bool is_letter(char c)
{
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

/* OpenSTA takes no name that reads as a number or has a level that does, and none beyond ASCII. */
static bool needs_quotes(const char *name)
{
    const char *rest = name + strspn(name, "0123456789");
    if (rest > name && (strchr("/[", *rest) || !rest[strspn(rest, "0123456789eE")])) {
        return true;
    }
    while (*rest && *rest != '!' && !(*rest & 0x80)) {
        rest++;
    }
    return *rest;
}

void spef_write_spelled(Output *output, const char *name, Spelling spelling)
{
    for (const char *c = name; *c; c++) {
        const char *mark = *c == '/'   ? &spelling.divider
                           : *c == '[' ? &spelling.bus_open
                           : *c == ']' ? &spelling.bus_close
                                       : NULL;
        const bool plain = mark || is_letter(*c) || is_digit(*c) || (*c & 0x80) || *c == '_';
        c += c[0] == '\\' && c[1];
        output_bytes(output, "\\", !plain);
        output_bytes(output, mark ? mark : c, !mark || *mark);
    }
}

void spef_map_name(Output *output, const char *name, size_t index, bool *opened)
{
    if (needs_quotes(name)) {
        output_format(output, "%s*%zu \"", *opened ? "" : "\n*NAME_MAP\n", index + 1);
        for (const char *c = name; *c; c++) {
            output_bytes(output, "\\", *c == '"' || *c == '\\');
            output_bytes(output, c, 1);
        }
        output_text(output, "\"\n");
        *opened = true;
    }
}

void spef_write_name(Output *output, const char *name, size_t index)
{
    if (needs_quotes(name)) {
        output_format(output, " *%zu", index + 1);
    } else {
        output_text(output, " ");
        spef_write_spelled(output, name, PLAIN_SPELLING);
    }
}

void spef_write_pin(Output *output, const char *pin)
{
    output_text(output, ":");
    spef_write_spelled(output, pin, PLAIN_SPELLING);
}
