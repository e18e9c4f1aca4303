/* A *D_NET: its pins, capacitors, resistors and inductors. */
#include <string.h>

#include "formats/spef/spef_reader.h"

/* The DEF, LEF and Liberty settle a pin's direction, so the file need not give it. */
static void skip_direction(Tokens *t)
{
    static const char *const directions[] = {"I", "O", "B", "INPUT", "OUTPUT", "INOUT", NULL};
    if (spef_next_entry(t) && token_among(t, directions) == NONE) {
        token_fail_expected(t, "a direction: I, O or B");
    }
}

static void read_connections(Spef *spef)
{
    static const char *const ends[] = {"*CAP", "*RES", "*INDUC", "*END", "*D_NET", "*R_NET", NULL};
    Tokens *t = &spef->tokens;
    SpefName name;
    int32_t node = NONE;
    while (token_take(t) && token_among(t, ends) == NONE) {
        if (token_is(t, "*I") || token_is(t, "*P")) {
            node = spef_take_pin(spef, token_is(t, "*P"));
            skip_direction(t);
        } else if (token_is(t, "*N")) {
            node = spef_take_node(spef, &name);
        } else if (token_is(t, "*C") && node != NONE) {
            spef_node_at(spef, node)->x = (float)token_number(t);
            spef_node_at(spef, node)->y = (float)token_number(t);
        } else if (token_is(t, "*L")) {
            double load;
            while (spef_next_entry(t)) {
                spef->pin_loads += spef_scan_value(spef, &load) ? load * spef->femtofarads : 0;
            }
        } else if (token_is(t, "*D") || token_is(t, "*S")) {
            spef_skip_entries(t);
        } else {
            token_fail_expected(t, "a connection");
        }
    }
    token_unread(t);
}

static bool is_inner_node(const Spef *spef, const SpefName *name)
{
    const size_t length = strlen(spef->name.text);
    return strncmp(name->text, spef->name.text, length) == 0 &&
           name->text[length] == spef->names.delimiter;
}

static bool is_own_node(const Spef *spef, const SpefName *name)
{
    return is_inner_node(spef, name) || names_find(&spef->node_names, name->text) != NONE;
}

/* An entry that starts its line may have no number. Anywhere else a word has gone missing. */
static void skip_entry_number(Tokens *t)
{
    if (!t->text[strspn(t->text, "0123456789")]) {
        return;
    }
    if (!token_starts_line(t)) {
        token_fail_expected(t, "the number of an entry");
    }
    token_unread(t);
}

static void add_capacitance(Spef *spef, const SpefName *name, double capacitance)
{
    const int32_t node = spef_add_node(spef, name);
    if (node != NONE) {
        spef_node_at(spef, node)->capacitance += (float)capacitance;
    }
}

/* As in OpenSTA, a coupling capacitor counts to ground at each of its ends that is on the net. */
static void read_capacitor(Spef *spef)
{
    Tokens *t = &spef->tokens;
    SpefName first, second;
    double value;
    skip_entry_number(t);
    token_take(t);
    spef_expand(&spef->names, t, &first);
    const bool couples = token_take(t) && !spef_scan_value(spef, &value);
    if (couples) {
        spef_expand(&spef->names, t, &second);
    } else {
        token_unread(t);
    }
    value = spef_take_value(spef, spef->femtofarads);
    spef->own_capacitance += value;
    if (couples && value < 0) {
        warn(&spef->design->warnings, "a negative coupling capacitor is left out, as in OpenSTA");
        value = 0;
    }
    const double grounded = couples ? spef->settings.coupling * value : value;
    const bool at_second = couples && is_own_node(spef, &second);
    if (!at_second || is_own_node(spef, &first)) {
        add_capacitance(spef, &first, grounded);
    }
    if (at_second) {
        add_capacitance(spef, &second, grounded);
    }
}

/* The two nodes after an entry's number. */
static Link take_ends(Spef *spef)
{
    SpefName name;
    skip_entry_number(&spef->tokens);
    const int32_t first = spef_take_node(spef, &name);
    return (Link){first, spef_take_node(spef, &name)};
}

static void read_resistor(Spef *spef)
{
    spef_take_resistance(spef, take_ends(spef), spef->ohms);
}

static void read_inductor(Spef *spef)
{
    const Link ends = take_ends(spef);
    spef_take_value(spef, 1);
    spef_add_resistor(spef, (Resistor){ends.a, ends.b});
}

static void read_entries(Spef *spef, void (*read)(Spef *spef))
{
    while (spef_next_entry(&spef->tokens)) {
        read(spef);
    }
}

/* PIN_CAP says only that a net's total includes its pins. Most writers then list them under *L and
 * not among the capacitors, which add up to less than the total. */
static bool holds_pins(const Spef *spef, double total, bool lumped)
{
    double pins = 0;
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        pins += spef_pin_capacitance(spef, node);
    }
    const double own = lumped ? total : spef->own_capacitance;
    return (lumped || spef->pin_loads == 0) && total - own < pins / 2 && own > pins / 2;
}

/* A net that lists no capacitors has its total shared among its nodes. */
void spef_read_detailed_net(Spef *spef, double total)
{
    Tokens *t = &spef->tokens;
    bool lumped = true;
    spef->own_capacitance = spef->pin_loads = 0;
    while (spef_next_in_net(t)) {
        if (token_is(t, "*CONN")) {
            read_connections(spef);
        } else if (token_is(t, "*CAP")) {
            for (; spef_next_entry(t); lumped = false) {
                read_capacitor(spef);
            }
        } else if (token_is(t, "*RES")) {
            read_entries(spef, read_resistor);
        } else if (token_is(t, "*INDUC")) {
            read_entries(spef, read_inductor);
        } else if (token_is(t, "*V")) {
            spef_skip_entries(t);
        } else {
            token_fail_expected(t, "*CONN, *CAP, *RES or *END");
        }
    }
    for (int32_t node = 0; lumped && (size_t)node < spef->net.node_count; node++) {
        spef_node_at(spef, node)->capacitance = (float)(total / (double)spef->net.node_count);
    }
    spef->net.holds_pins = spef->parasitics->pins_included && holds_pins(spef, total, lumped);
}
