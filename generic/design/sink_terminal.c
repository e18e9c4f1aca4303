#include "design/sink_terminal.h"

#include <string.h>

enum { LONGEST_CLOCK_PIN = 10 }; /* bytes */

/* Such as CK, CLKN, clk0 or wr_clock, and not clk_reg or block1. */
static bool names_a_clock(const char *word)
{
    char lower[LONGEST_CLOCK_PIN + 1];
    if (format_text(lower, sizeof lower, "%s", word) >= sizeof lower) {
        return false;
    }
    for (char *c = lower; *c; c++) {
        *c = lower_case(*c);
    }
    const bool has_ck = strncmp(lower, "ck", 2) == 0 || strstr(word, "CK");
    return (has_ck || strstr(lower, "clk") || strstr(lower, "clock")) && !strstr(lower, "reg") &&
           !strstr(lower, "ff");
}

/* Libraries name their pins in capitals, as CP or GATE_N. Instances are numbered, or in lower case.
 */
static bool names_an_instance(const char *word)
{
    static const char capitals[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ_";
    const char first = lower_case(*word);
    const char *rest = word + strspn(word, capitals);
    return (is_digit(first) || first == '_' || (first >= 'a' && first <= 'z')) && *rest &&
           rest != bus_subscript(word);
}

/* Whether `last`, which follows the last "/" of a name that the design lacks, is a pin. */
static bool is_pin(const Design *design, const NetlistNames *names, const char *last,
                   Warnings *warnings)
{
    if (names->sink_naming != SINKS_GUESSED) {
        return names->sink_naming == SINKS_NAME_PINS;
    }
    if (strcmp(last, usual_sink_pin(names)) == 0 || names_a_clock(last)) {
        return true;
    }
    const int32_t cell = design ? names_find(&design->cells.names, names->sink_cell) : NONE;
    if (cell != NONE) {
        return cells_find_pin(&design->cells, cell, last) != NONE;
    }
    if (names_an_instance(last)) {
        warn(warnings, "a sink's name that ends in no pin is taken whole as its instance; "
                       "-sink_names pins takes its last part as the pin");
        return false;
    }
    if (*names->sink_pin) {
        warn(warnings, "the last part of some sinks' names is taken as their pin, in place of "
                       "-sink_pin; -sink_names instances takes them whole");
    }
    return true;
}

/* Where no -sink_pin is given, a cell with one clock pin needs none. */
static int32_t sole_clock_pin(const Cells *cells, int32_t cell)
{
    int32_t found = NONE;
    for (int32_t pin = cells->items[cell].last_pin; pin != NONE; pin = cells->pins[pin].previous) {
        if (cells->pins[pin].clock && found != NONE) {
            return NONE;
        }
        found = cells->pins[pin].clock ? pin : found;
    }
    return found;
}

static void find_cell_pin(const Design *design, const NetlistNames *names, bool is_named,
                          SinkTerminal *terminal, Warnings *warnings)
{
    const Cells *cells = &design->cells;
    const int32_t cell = terminal->original != NONE ? design->instances[terminal->original].cell
                                                    : names_find(&cells->names, names->sink_cell);
    if (terminal->original == NONE) {
        warn(warnings, "some sinks are not pins of -design's instances");
    }
    if (cell == NONE) {
        if (*names->sink_cell) {
            warn(warnings, "-design has no cell \"%s\"", names->sink_cell);
        }
        return;
    }
    terminal->cell_pin = cells_find_pin(cells, cell, terminal->pin);
    if (terminal->cell_pin == NONE && !is_named && !*names->sink_pin) {
        terminal->cell_pin = sole_clock_pin(cells, cell);
    }
    if (terminal->cell_pin == NONE) {
        warn(warnings, "some sinks are pins that their cells lack");
    } else {
        terminal->pin = cells_pin_name(cells, terminal->cell_pin);
    }
}

void find_sink_terminal(const Design *design, const NetlistNames *names, const char *sink,
                        SinkTerminal *terminal, Warnings *warnings)
{
    const char *slash = strrchr(sink, '/');
    bool has_pin = slash && slash > sink && slash[1];
    terminal->original = design ? design_find_instance(design, sink) : NONE;
    terminal->cell_pin = NONE;
    has_pin &= terminal->original == NONE;
    format_text(terminal->instance, sizeof terminal->instance, "%.*s",
                has_pin ? (int)(slash - sink) : MAX_NAME_BYTES, sink);
    if (has_pin && design) {
        terminal->original = design_find_instance(design, terminal->instance);
    }
    if (has_pin && terminal->original == NONE && !is_pin(design, names, slash + 1, warnings)) {
        has_pin = false;
        format_text(terminal->instance, sizeof terminal->instance, "%s", sink);
    }
    terminal->pin = has_pin ? slash + 1 : usual_sink_pin(names);
    if (design) {
        find_cell_pin(design, names, has_pin, terminal, warnings);
    }
}
