/* SPEF (IEEE 1481): the resistors and capacitors of each net. */
#include <string.h>

#include "base/memory.h"
#include "extraction/graph.h"
#include "formats/design/design_files.h"
#include "formats/spef/spef_names.h"

typedef struct {
    Tokens tokens;
    Design *design;
    Parasitics *parasitics;
    SpefSettings settings;
    SpefNames names;
    double femtofarads, ohms; /* in the file's units; 0 until it gives them */

    RcNet net;        /* being read */
    SpefName name;    /* its name */
    Names node_names; /* numbered as its nodes */
} Spef;

static bool at_keyword(const Tokens *t)
{
    return t->text[0] == '*' && (t->text[1] | ' ') >= 'a' && (t->text[1] | ' ') <= 'z';
}

/* Takes the first word of a section's next entry; false before a keyword. */
static bool next_entry(Tokens *t)
{
    if (!token_take(t)) {
        return false;
    }
    if (token_is(t, "*SC")) { /* the last value's sensitivities, as id:value */
        while (token_take(t) && strchr(t->text, ':')) {
        }
    }
    t->held = at_keyword(t);
    return !t->held && !t->failed;
}

/* Whether the current token is one number or min:typ:max, of which it gives the part in use. */
static bool scan_value(const Spef *spef, double *value)
{
    const char *c = scan_number(spef->tokens.text, value);
    if (c && *c == ':') {
        double parts[3] = {*value};
        for (int i = 1; i < 3 && c; i++) {
            c = *c == ':' ? scan_number(c + 1, &parts[i]) : NULL;
        }
        *value = parts[spef->settings.part];
    }
    return c && !*c;
}

static double take_value(Spef *spef, double unit)
{
    double value;
    if (!token_take(&spef->tokens) || !scan_value(spef, &value) ||
        fabs(value * unit) > MAX_PARASITIC) {
        token_fail_expected(&spef->tokens, "a number, or min:typ:max, within range");
        return 0;
    }
    return value * unit;
}

static RcNode *node_at(Spef *spef, int32_t node)
{
    return &spef->parasitics->nodes[spef->net.first_node + (size_t)node];
}

/* NONE on failure. */
static int32_t add_node(Spef *spef, const SpefName *name)
{
    Tokens *t = &spef->tokens;
    Parasitics *all = spef->parasitics;
    const int32_t node = RESERVE(all->nodes, all->node_capacity, all->node_count + 1, &t->cause)
                             ? names_intern(&spef->node_names, name->text, &t->cause)
                             : NONE;
    if (!token_check(t, node != NONE)) {
        return NONE;
    }
    if ((size_t)node == spef->net.node_count) {
        all->nodes[all->node_count++] = (RcNode){0, NAN, NAN, NONE};
        spef->net.node_count++;
    }
    return node;
}

static int32_t take_node(Spef *spef, SpefName *name)
{
    if (token_take(&spef->tokens) && at_keyword(&spef->tokens)) {
        token_fail_expected(&spef->tokens, "a node");
    }
    spef_expand(&spef->names, &spef->tokens, name);
    return add_node(spef, name);
}

static void note_unmatched(Spef *spef, UnmatchedKind kind, const char *name)
{
    token_check(&spef->tokens,
                design_note_unmatched(spef->design, kind, name, &spef->tokens.cause));
}

static void read_pin(Spef *spef, int32_t node, const SpefName *name, bool is_port)
{
    static const char *const directions[] = {"I", "O", "B", NULL};
    Tokens *t = &spef->tokens;
    const int32_t connection = spef_find_pin(&spef->names, spef->design, name->text, is_port);
    node_at(spef, node)->connection = connection;
    if (connection == NONE) {
        note_unmatched(spef, UNMATCHED_SPEF_PINS, spef_plain(&spef->names, name->text).text);
    }
    if (token_take(t) && token_among(t, directions) == NONE) {
        token_fail_expected(t, "a direction: I, O or B");
    }
}

static void read_connections(Spef *spef)
{
    static const char *const ends[] = {"*CAP", "*RES", "*INDUC", "*END", NULL};
    Tokens *t = &spef->tokens;
    SpefName name;
    int32_t node = NONE;
    while (token_take(t) && token_among(t, ends) == NONE) {
        const bool is_port = token_is(t, "*P"), is_pin = is_port || token_is(t, "*I");
        if (is_pin || token_is(t, "*N")) {
            node = take_node(spef, &name);
            if (is_pin && node != NONE) {
                read_pin(spef, node, &name, is_port);
            }
        } else if (token_is(t, "*C") && node != NONE) {
            node_at(spef, node)->x = (float)token_number(t);
            node_at(spef, node)->y = (float)token_number(t);
        } else if (token_is(t, "*D")) {
            token_take(t);
        } else if (token_is(t, "*L") || token_is(t, "*S")) {
            while (next_entry(t)) {
            }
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

static void check_entry_number(Tokens *t)
{
    if (t->text[strspn(t->text, "0123456789")]) {
        token_fail_expected(t, "the number of an entry");
    }
}

static void read_capacitor(Spef *spef)
{
    Tokens *t = &spef->tokens;
    SpefName first, second;
    const SpefName *own = &first;
    double value, share = 1;
    check_entry_number(t);
    token_take(t);
    spef_expand(&spef->names, t, &first);
    if (token_take(t) && scan_value(spef, &value)) {
        token_unread(t);
    } else {
        spef_expand(&spef->names, t, &second);
        own = !is_own_node(spef, &first) && is_own_node(spef, &second) ? &second : &first;
        share = spef->settings.coupling;
    }
    value = take_value(spef, spef->femtofarads);
    const int32_t node = add_node(spef, own);
    if (node != NONE) {
        node_at(spef, node)->capacitance += (float)(share * value);
    }
}

static void add_resistor(Spef *spef, Resistor resistor)
{
    Tokens *t = &spef->tokens;
    Parasitics *all = spef->parasitics;
    if (token_check(t, RESERVE(all->resistors, all->resistor_capacity, all->resistor_count + 1,
                               &t->cause))) {
        all->resistors[all->resistor_count++] = resistor;
        all->inductor_count += is_inductor(&resistor);
        spef->net.resistor_count++;
    }
}

/* Takes a value that grows with the metal's resistance. */
static void take_resistance(Spef *spef, Link ends, double unit)
{
    Tokens *t = &spef->tokens;
    const double ohms = take_value(spef, unit);
    if (ohms < 0 || t->quoted) {
        token_fail_expected(t, "a resistance of 0 or more");
    }
    if (t->reader->number > UINT32_MAX) {
        token_fail(t, "a SPEF file has at most %u lines", UINT32_MAX);
    }
    add_resistor(
        spef, (Resistor){ends.a, ends.b, ohms, (uint32_t)t->reader->number, (uint32_t)t->column});
}

/* The two nodes after an entry's number. */
static Link take_ends(Spef *spef)
{
    SpefName name;
    check_entry_number(&spef->tokens);
    const int32_t first = take_node(spef, &name);
    return (Link){first, take_node(spef, &name)};
}

static void read_resistor(Spef *spef)
{
    take_resistance(spef, take_ends(spef), spef->ohms);
}

static void read_inductor(Spef *spef)
{
    const Link ends = take_ends(spef);
    take_value(spef, 1);
    add_resistor(spef, (Resistor){ends.a, ends.b});
}

static void skip_entry(Spef *spef)
{
    (void)spef;
}

static void read_entries(Spef *spef, void (*read)(Spef *spef))
{
    while (next_entry(&spef->tokens)) {
        read(spef);
    }
}

/* A net that lists no capacitors has its `total` fF shared among its nodes. */
static void read_detailed_net(Spef *spef, double total)
{
    Tokens *t = &spef->tokens;
    bool lumped = true;
    while (token_until(t, "*END")) {
        if (token_is(t, "*CONN")) {
            read_connections(spef);
        } else if (token_is(t, "*CAP")) {
            lumped = false;
            read_entries(spef, read_capacitor);
        } else if (token_is(t, "*RES")) {
            read_entries(spef, read_resistor);
        } else if (token_is(t, "*INDUC")) {
            read_entries(spef, read_inductor);
        } else if (token_is(t, "*V")) {
            read_entries(spef, skip_entry);
        } else {
            token_fail_expected(t, "*CONN, *CAP, *RES or *END");
        }
    }
    for (int32_t node = 0; lumped && (size_t)node < spef->net.node_count; node++) {
        node_at(spef, node)->capacitance = (float)(total / (double)spef->net.node_count);
    }
}

/* Of a reduced net only the values that heat changes are kept. */
static void read_reduced_net(Spef *spef)
{
    Tokens *t = &spef->tokens;
    while (token_until(t, "*END")) {
        if (token_is(t, "*C2_R1_C1") || token_is(t, "*RC")) {
            token_take(t);
            take_resistance(spef, (Link){NONE, NONE}, 1);
        } else if (token_is(t, "*Q")) {
            warn(&spef->design->warnings,
                 "heat does not change the poles and residues of the SPEF's reduced nets");
        }
    }
}

/* A net that has another name in the DEF, as hierarchy can cause, is known by its pins. */
static int32_t match_net(Spef *spef)
{
    const Design *design = spef->design;
    const int32_t named = spef_find_net(&spef->names, design, spef->name.text);
    int32_t by_pin = NONE;
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        const int32_t connection = node_at(spef, node)->connection;
        if (connection != NONE) {
            by_pin = design->connections[connection].net;
            if (by_pin == named) {
                break;
            }
        }
    }
    const int32_t net = by_pin == NONE ? named : by_pin;
    return net != NONE && design->nets[net].parasitics == NONE ? net : NONE;
}

/* Marks in `listed` the pins that both files put on the net, and notes the others. */
static void compare_pins(Spef *spef, bool *listed)
{
    const Design *design = spef->design;
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        int32_t *c = &node_at(spef, node)->connection;
        if (*c != NONE && design->connections[*c].net == spef->net.net && !listed[*c]) {
            listed[*c] = true;
        } else if (*c != NONE) {
            note_unmatched(spef, UNMATCHED_SPEF_PINS, connection_name(design, *c).text);
            *c = NONE;
        }
    }
    if (spef->net.net == NONE || spef->net.node_count == 0) {
        return;
    }
    FOR_NET_PINS (c, design, spef->net.net) {
        if (!listed[c]) {
            note_unmatched(spef, UNMATCHED_SPEF_PINS, connection_name(design, c).text);
        }
    }
}

static void read_net(Spef *spef, bool reduced, bool *listed)
{
    Tokens *t = &spef->tokens;
    Parasitics *all = spef->parasitics;
    if (spef->femtofarads == 0 || spef->ohms == 0) {
        token_fail(t, "*C_UNIT and *R_UNIT must come before the first net");
    }
    spef->net = (RcNet){.first_node = all->node_count, .first_resistor = all->resistor_count};
    token_take(t);
    spef_expand(&spef->names, t, &spef->name);
    const double total = take_value(spef, spef->femtofarads);
    if (reduced) {
        read_reduced_net(spef);
    } else {
        read_detailed_net(spef, total);
    }
    names_free(&spef->node_names);
    if (!token_check(t, RESERVE(all->nets, all->net_capacity, all->net_count + 1, &t->cause))) {
        return;
    }
    spef->net.net = match_net(spef);
    if (spef->net.net == NONE) {
        note_unmatched(spef, UNMATCHED_SPEF_NETS, spef_plain(&spef->names, spef->name.text).text);
    } else {
        spef->design->nets[spef->net.net].parasitics = (int32_t)all->net_count;
    }
    compare_pins(spef, listed);
    all->nets[all->net_count++] = spef->net;
}

/* A multiple of a unit or of one a thousand times larger. */
static double read_unit(Tokens *t, const char *unit, const char *larger_unit)
{
    const double multiple = token_nonnegative(t);
    if (multiple == 0) {
        token_fail_expected(t, "a positive number");
    }
    if (token_accept(t, larger_unit)) {
        return 1e3 * multiple;
    }
    token_expect(t, unit);
    return multiple;
}

static void read_bus_delimiter(Tokens *t, Spelling *spelling)
{
    spelling->bus_open = *token_word(t);
    spelling->bus_close = t->text[t->length > 0];
    if (!spelling->bus_close && next_entry(t)) {
        spelling->bus_close = t->text[0];
    }
}

/* The current token is a keyword outside any net. */
static void read_heading(Spef *spef)
{
    Tokens *t = &spef->tokens;
    if (token_is(t, "*DIVIDER")) {
        spef->names.spelling.divider = *token_word(t);
    } else if (token_is(t, "*DELIMITER")) {
        spef->names.delimiter = (char)(*token_word(t) ? t->text[0] : ':');
    } else if (token_is(t, "*BUS_DELIMITER")) {
        read_bus_delimiter(t, &spef->names.spelling);
    } else if (token_is(t, "*C_UNIT")) {
        spef->femtofarads = read_unit(t, "FF", "PF");
    } else if (token_is(t, "*R_UNIT")) {
        spef->ohms = read_unit(t, "OHM", "KOHM");
    } else if (token_is(t, "*NAME_MAP")) {
        spef_read_name_map(&spef->names, t);
    } else if (token_is(t, "*DESIGN_FLOW")) {
        while (next_entry(t)) {
            spef->parasitics->pins_included |= same_word(t->text, "PIN_CAP INPUT_OUTPUT") ||
                                               same_word(t->text, "PIN_CAP INPUT_ONLY");
        }
    } else if (token_is(t, "*CONN") || token_is(t, "*CAP") || token_is(t, "*RES") ||
               token_is(t, "*END") || !at_keyword(t) || spef->parasitics->net_count > 0) {
        token_fail_expected(t, "*D_NET");
    } else {
        read_entries(spef, skip_entry);
    }
}

/* StarRC tells in a comment at what temperature it extracted. */
static void check_temperature(void *context, const char *comment)
{
    static const char label[] = "// OPERATING_TEMPERATURE ";
    Design *design = context;
    double celsius;
    if (strncmp(comment, label, strlen(label)) == 0 &&
        scan_number(comment + strlen(label), &celsius) && celsius != design->tref) {
        warn(&design->warnings, "the SPEF was extracted at %g C, but -tref is %g", celsius,
             design->tref);
    }
}

static void read_file(Spef *spef, bool *listed)
{
    Tokens *t = &spef->tokens;
    token_expect(t, "*SPEF");
    token_unread(t);
    while (token_next(t)) {
        if (token_is(t, "*D_NET") || token_is(t, "*D_PNET")) {
            read_net(spef, false, listed);
        } else if (token_is(t, "*R_NET") || token_is(t, "*R_PNET")) {
            read_net(spef, true, listed);
        } else {
            read_heading(spef);
        }
    }
    if (spef->parasitics->net_count == 0) {
        token_fail(t, "the file ends before its first net: is it cut short?");
    }
}

bool spef_read(TextReader *reader, SpefSettings settings, Design *design, Error *error)
{
    Spef spef = {.design = design,
                 .parasitics = &design->parasitics,
                 .settings = settings,
                 .names = {PLAIN_SPELLING, ':'}};
    Tokens *t = &spef.tokens;
    tokens_open(t, reader, (Syntax){.punctuation = ""});
    t->on_comment = check_temperature;
    t->context = design;
    bool *listed = NULL;
    design->parasitics.path = duplicate_text(reader->name, &t->cause);
    if (token_check(t, design->parasitics.path &&
                           ALLOCATE(listed, design->connection_count, &t->cause))) {
        read_file(&spef, listed);
    }
    if (design->parasitics.pins_included) {
        warn(&design->warnings, "the SPEF's PIN_CAP says that it holds the pins' capacitance, so "
                                "Liberty's is not added");
    }
    design->parasitics.digest = t->digest;
    free(listed);
    spef_names_free(&spef.names);
    return tokens_close(t, error);
}
