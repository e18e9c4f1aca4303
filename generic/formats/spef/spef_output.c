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

static bool stands_plain(char c, Escapes escapes)
{
    if (c == '/') {
        return !escapes.dividers;
    }
    if (c == '[' || c == ']') {
        return !escapes.brackets;
    }
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || (c & 0x80) || strchr("0123456789_", c);
}

static void write_escaped(Output *output, const char *name, Escapes escapes)
{
    for (; *name; name++) {
        output_bytes(output, "\\", !stands_plain(*name, escapes));
        output_bytes(output, name, 1);
    }
}

void spef_write_name(Output *output, const char *name, Escapes escapes)
{
    output_text(output, " ");
    write_escaped(output, name, escapes);
}

void spef_write_pin(Output *output, const char *instance, Escapes escapes, const char *pin)
{
    spef_write_name(output, instance, escapes);
    output_text(output, ":");
    write_escaped(output, pin, (Escapes){.dividers = true});
}
