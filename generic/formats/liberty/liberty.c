/* Liberty: the capacitance of pins, and the delay and slew tables of arcs. */
#include <string.h>

#include "base/memory.h"
#include "formats/design/design_files.h"
#include "formats/liberty/liberty_function.h"
#include "formats/liberty/liberty_header.h"

enum { MAX_BUS_BITS = 1 << 16, MAX_BUS_GAP = 256 };

typedef struct {
    LibertyFile file;
    Design *design;
    Cells *cells;
    LibertyHeader header;
    int32_t library; /* NONE until the first cell */
    int32_t cell;
    bool primary;           /* this library is the cell's first, which alone describes its pins */
    bool triggered, passes; /* the cell has an arc from an edge, and a combinational one */
    uint64_t logic;         /* the sum of the digests of the cell's pins and state */
    bool explained, opaque; /* some output of the cell has a function, and some output has none */
    int32_t *pins; /* that the open groups stand for: a bus's, and then those of a pin within it */
    size_t pin_count, pin_capacity;
} Liberty;

/* What a pin group says, or a bus for its pins. */
typedef struct {
    PinDirection direction;
    bool clock, internal;
    uint64_t function, three_state; /* digests, or 0 */
    PinLimits limits;               /* in the file's units */
    double fanout_load;
    double capacitance, by_edge[EDGE_COUNT], bound[EDGE_COUNT]; /* in the file's unit, or NAN */
} PinFacts;

static bool value_is(const Liberty *liberty, const char *word)
{
    return same_word(liberty->file.value, word);
}

static int32_t add_pin(Liberty *liberty, const char *name)
{
    Tokens *t = &liberty->file.tokens;
    const int32_t pin = cells_add_pin(liberty->cells, liberty->cell, name, &t->cause);
    return token_check(t, pin != NONE) ? pin : NONE;
}

static void push_pin(Liberty *liberty, int32_t pin)
{
    Tokens *t = &liberty->file.tokens;
    if (pin != NONE && token_check(t, RESERVE(liberty->pins, liberty->pin_capacity,
                                              liberty->pin_count + 1, &t->cause))) {
        liberty->pins[liberty->pin_count++] = pin;
    }
}

/* Pushes the bits from `low` to `high` that LEF gave the cell. They are the only ones that a net
 * can reach, so a bus's own type need not be read. */
static void push_bits(Liberty *liberty, const char *bus, size_t length, double low, double high)
{
    char name[NAME_SIZE + 16];
    for (int bit = (int)clamp(low, 0, MAX_BUS_BITS), gap = 0; bit <= high && gap < MAX_BUS_GAP;
         bit++) {
        format_text(name, sizeof name, "%.*s[%d]", (int)smaller((double)length, NAME_SIZE), bus,
                    bit);
        const int32_t pin = cells_find_pin(liberty->cells, liberty->cell, name);
        if (pin != NONE) {
            liberty->cells->pins[pin].bus_left = bit;
        }
        gap = pin == NONE ? gap + 1 : 0;
        push_pin(liberty, pin);
    }
}

/* One name, or NAME[FIRST:LAST]. */
static void push_named(Liberty *liberty, char *name, bool is_bus)
{
    make_plain(name, (Spelling){'/', '<', '>'});
    const char *open = strrchr(name, '[');
    double first, last;
    const char *colon = open ? scan_number(open + 1, &first) : NULL;
    if (colon && *colon == ':' && scan_number(colon + 1, &last)) {
        push_bits(liberty, name, (size_t)(open - name), smaller(first, last), larger(first, last));
    } else if (is_bus) {
        push_bits(liberty, name, strlen(name), 0, MAX_BUS_BITS);
    } else {
        push_pin(liberty, add_pin(liberty, name));
    }
}

/* Pushes each pin that the last statement lists. */
static void push_listed(Liberty *liberty, bool is_bus)
{
    char *rest = liberty->file.value;
    for (char *comma = rest; (comma = strchr(comma, ','));) {
        *comma = ' ';
    }
    for (char *name; (name = next_word(&rest));) {
        push_named(liberty, name, is_bus);
    }
}

static void read_table(Liberty *liberty, PackedTable *packed)
{
    const double picoseconds = liberty->header.library.time_unit;
    GateTable table;
    if (!liberty_read_table(&liberty->file, &table)) {
        return;
    }
    for (size_t k = 0; k < table.load_count; k++) {
        table.loads[k] *= liberty->header.femtofarads;
    }
    for (size_t i = 0; i < table.slew_count; i++) {
        table.slews[i] *= picoseconds;
        for (size_t k = 0; k < table.load_count; k++) {
            table.values[i][k] *= picoseconds;
        }
    }
    Tokens *t = &liberty->file.tokens;
    token_check(t, cells_pack(liberty->cells, &table, packed, &t->cause));
}

static PackedTable *table_named(const Statement *statement, Arc *arc)
{
    return !statement->is_group                         ? NULL
           : statement_is(statement, "cell_rise")       ? &arc->delay[EDGE_RISE]
           : statement_is(statement, "cell_fall")       ? &arc->delay[EDGE_FALL]
           : statement_is(statement, "rise_transition") ? &arc->slew[EDGE_RISE]
           : statement_is(statement, "fall_transition") ? &arc->slew[EDGE_FALL]
                                                        : NULL;
}

static ArcKind arc_kind(const Liberty *liberty)
{
    if (value_is(liberty, "combinational") || value_is(liberty, "combinational_rise") ||
        value_is(liberty, "combinational_fall")) {
        return ARC_COMBINATIONAL;
    }
    return value_is(liberty, "rising_edge")    ? ARC_RISING_EDGE
           : value_is(liberty, "falling_edge") ? ARC_FALLING_EDGE
                                               : ARC_OTHER;
}

/* Adds an arc from each pin pushed since `related`, to each of those from `first` up to there. */
static void add_arcs(Liberty *liberty, Arc arc, size_t first, size_t related)
{
    Tokens *t = &liberty->file.tokens;
    for (size_t from = related; from < liberty->pin_count; from++) {
        for (size_t to = first; to < related && !t->failed; to++) {
            arc.to = liberty->pins[to];
            token_check(t, cells_add_arc(liberty->cells, liberty->pins[from], arc, &t->cause));
        }
    }
}

/* Of the pins pushed since `first`. */
static void read_timing(Liberty *liberty, size_t first)
{
    const size_t related = liberty->pin_count;
    Arc arc = {.library = liberty->library, .kind = ARC_COMBINATIONAL, .sense = SENSE_EITHER};
    bool is_setup = false;
    Statement statement;
    while (liberty_next(&liberty->file, &statement)) {
        PackedTable *table = table_named(&statement, &arc);
        if (table) {
            read_table(liberty, table);
            continue;
        }
        if (statement_is(&statement, "related_pin")) {
            push_listed(liberty, false);
        } else if (statement_is(&statement, "timing_type")) {
            arc.kind = arc_kind(liberty);
            is_setup = value_is(liberty, "setup_rising") || value_is(liberty, "setup_falling");
        } else if (statement_is(&statement, "timing_sense")) {
            arc.sense = value_is(liberty, "positive_unate")   ? SENSE_POSITIVE
                        : value_is(liberty, "negative_unate") ? SENSE_NEGATIVE
                                                              : SENSE_EITHER;
        }
        liberty_skip(&liberty->file, &statement);
    }
    const bool triggers = arc.kind == ARC_RISING_EDGE || arc.kind == ARC_FALLING_EDGE;
    for (size_t from = related; from < liberty->pin_count; from++) {
        liberty->cells->pins[liberty->pins[from]].clock |= triggers || is_setup;
    }
    liberty->triggered |= triggers;
    liberty->passes |= arc.kind == ARC_COMBINATIONAL;
    /* A way through the cell counts with no tables too, so that a clock does not vanish there. */
    if (arc.kind == ARC_COMBINATIONAL || arc.delay[EDGE_RISE].slew_count > 0 ||
        arc.delay[EDGE_FALL].slew_count > 0) {
        add_arcs(liberty, arc, first, related);
    }
    liberty->pin_count = related;
}

/* One value, or with `count` 2 the chosen end of a range; NAN if neither end is chosen. */
static double read_capacitance(Liberty *liberty, size_t count)
{
    double ends[2] = {0, 0};
    if (liberty_numbers(&liberty->file, ends, 2) != count || ends[0] < 0 || ends[1] < 0) {
        token_fail(&liberty->file.tokens, "\"%.80s\" is not a capacitance", liberty->file.value);
    }
    const Bound bound = count == 1 ? BOUND_MIN : liberty->cells->pin_range;
    return bound == BOUND_TYP ? NAN : ends[bound == BOUND_MAX];
}

static void read_pin_statement(Liberty *liberty, const Statement *statement, size_t first,
                               PinFacts *facts)
{
    if (statement->is_group && statement_is(statement, "timing")) {
        read_timing(liberty, first);
        return;
    }
    if (statement_is(statement, "direction")) {
        facts->direction = value_is(liberty, "input")    ? PIN_INPUT
                           : value_is(liberty, "output") ? PIN_OUTPUT
                                                         : PIN_INOUT;
        facts->internal = value_is(liberty, "internal");
    } else if (statement_is(statement, "function") || statement_is(statement, "state_function")) {
        facts->function = boolean_function(liberty->file.value).digest;
    } else if (statement_is(statement, "three_state")) {
        facts->three_state = boolean_function(liberty->file.value).digest;
    } else if (statement_is(statement, "max_transition")) {
        facts->limits.slew = liberty_number(&liberty->file);
    } else if (statement_is(statement, "max_capacitance")) {
        facts->limits.load = liberty_number(&liberty->file);
    } else if (statement_is(statement, "max_fanout")) {
        facts->limits.fanout = liberty_number(&liberty->file);
    } else if (statement_is(statement, "fanout_load")) {
        facts->fanout_load = liberty_number(&liberty->file);
    } else if (statement_is(statement, "clock")) {
        facts->clock = value_is(liberty, "true");
    } else if (statement_is(statement, "capacitance")) {
        facts->capacitance = read_capacitance(liberty, 1);
    } else if (statement_is(statement, "rise_capacitance")) {
        facts->by_edge[EDGE_RISE] = read_capacitance(liberty, 1);
    } else if (statement_is(statement, "fall_capacitance")) {
        facts->by_edge[EDGE_FALL] = read_capacitance(liberty, 1);
    } else if (statement_is(statement, "rise_capacitance_range")) {
        facts->bound[EDGE_RISE] = read_capacitance(liberty, 2);
    } else if (statement_is(statement, "fall_capacitance_range")) {
        facts->bound[EDGE_FALL] = read_capacitance(liberty, 2);
    }
    liberty_skip(&liberty->file, statement);
}

static double capacitance_of(const Liberty *liberty, const PinFacts *facts, Edge edge)
{
    const double usual = liberty->header.pin_capacitance[facts->direction];
    return liberty->header.femtofarads *
           given_or(facts->bound[edge],
                    given_or(facts->by_edge[edge], given_or(facts->capacitance, usual)));
}

/* Libraries write a limit of 0 where they have none. */
static double limit_of(double value, double unit)
{
    return value > 0 ? value * unit : INFINITY;
}

static void add_pin_logic(Liberty *liberty, int32_t number, const PinFacts *facts)
{
    const uint64_t name = digest_words(cells_pin_name(liberty->cells, number));
    liberty->logic += digest_pair(digest_pair(name, facts->direction),
                                  digest_pair(facts->function, facts->three_state));
    liberty->explained |= facts->function != 0;
    liberty->opaque |= facts->direction == PIN_OUTPUT && facts->function == 0;
}

static void describe_pin(Liberty *liberty, int32_t number, const PinFacts *facts)
{
    CellPin *pin = &liberty->cells->pins[number];
    Cell *cell = &liberty->cells->items[liberty->cell];
    pin->timed = true;
    pin->clock |= facts->clock;
    pin->direction = facts->direction == PIN_UNKNOWN ? pin->direction : facts->direction;
    if (pin->direction == PIN_INPUT) {
        cell->input_count++;
        cell->last_input = number;
    }
    for (Edge edge = 0; edge < EDGE_COUNT; edge++) {
        pin->capacitance[edge] = capacitance_of(liberty, facts, edge);
    }
    pin->limits.slew = limit_of(facts->limits.slew, liberty->header.library.time_unit);
    if (pin->direction != PIN_INPUT) {
        pin->limits.load = limit_of(facts->limits.load, liberty->header.femtofarads);
        pin->limits.fanout = limit_of(facts->limits.fanout, 1);
    }
    pin->fanout_load = larger(facts->fanout_load, 0);
    if (!facts->internal) {
        add_pin_logic(liberty, number, facts);
    }
}

/* How much warmer this library is than the cell's first; 0 unless no other is as far from that. */
static double widest_span(const Liberty *liberty)
{
    const Cells *cells = liberty->cells;
    const Cell *cell = &cells->items[liberty->cell];
    const double first = cell_library(cells, liberty->cell)->temperature;
    const double span = cells->libraries[liberty->library].temperature - first;
    for (size_t i = 0; i < cell->library_count; i++) {
        if (fabs(cells->libraries[cell->libraries[i]].temperature - first) > fabs(span)) {
            return 0;
        }
    }
    return span;
}

/* Describes and pops the pins pushed since `first`, but for those that have had their own group. */
static void apply_facts(Liberty *liberty, size_t first, const PinFacts *facts)
{
    const double span = widest_span(liberty);
    for (size_t i = first; i < liberty->pin_count; i++) {
        CellPin *pin = &liberty->cells->pins[liberty->pins[i]];
        if (liberty->primary && !pin->timed) {
            describe_pin(liberty, liberty->pins[i], facts);
        }
        for (Edge edge = 0; span != 0 && edge < EDGE_COUNT; edge++) {
            const double capacitance = capacitance_of(liberty, facts, edge);
            if (pin->timed && capacitance > 0) {
                pin->slope[edge] = (capacitance - pin->capacitance[edge]) / span;
            }
        }
    }
    liberty->pin_count = first;
}

static void read_pin(Liberty *liberty, PinFacts facts)
{
    const size_t first = liberty->pin_count;
    push_listed(liberty, false);
    Statement statement;
    while (liberty_next(&liberty->file, &statement)) {
        read_pin_statement(liberty, &statement, first, &facts);
    }
    apply_facts(liberty, first, &facts);
}

/* A bus or a bundle. */
static void read_pin_set(Liberty *liberty, bool is_bus, PinFacts facts)
{
    if (is_bus) {
        push_listed(liberty, true);
    }
    Statement statement;
    while (liberty_next(&liberty->file, &statement)) {
        if (statement.is_group && statement_is(&statement, "pin")) {
            read_pin(liberty, facts);
        } else if (!statement.is_group && statement_is(&statement, "members")) {
            push_listed(liberty, false);
        } else {
            read_pin_statement(liberty, &statement, 0, &facts);
        }
    }
    apply_facts(liberty, 0, &facts);
}

/* An ff, latch or statetable group. */
static void read_state(Liberty *liberty, const Statement *group)
{
    const uint64_t kind = digest_pair(digest_words(group->name), digest_words(liberty->file.value));
    Statement statement;
    while (liberty_next(&liberty->file, &statement)) {
        const char *value = liberty->file.value;
        const uint64_t meaning = statement_is(&statement, "table") ? digest_words(value)
                                                                   : boolean_function(value).digest;
        if (!statement_is(&statement, "power_down_function")) {
            liberty->logic += digest_pair(kind, digest_pair(digest_words(statement.name), meaning));
        }
        liberty_skip(&liberty->file, &statement);
    }
}

static void read_cell_attribute(Liberty *liberty, const Statement *statement, Cell *cell)
{
    if (statement_is(statement, "clock_gating_integrated_cell")) {
        cell->clock_gate = true;
        liberty->logic += digest_words(liberty->file.value);
    } else if (statement_is(statement, "dont_use")) {
        cell->dont_use |= value_is(liberty, "true");
    } else if (statement_is(statement, "is_clock_cell")) {
        cell->for_clocks |= value_is(liberty, "true");
    }
}

static void read_cell_statement(Liberty *liberty, const Statement *statement)
{
    const PinFacts unknown = {.limits = liberty->header.limits,
                              .fanout_load = liberty->header.fanout_load,
                              .capacitance = NAN,
                              .by_edge = {NAN, NAN},
                              .bound = {NAN, NAN}};
    Cell *cell = &liberty->cells->items[liberty->cell];
    const bool stores = statement_is(statement, "ff") || statement_is(statement, "latch") ||
                        statement_is(statement, "ff_bank") || statement_is(statement, "latch_bank");
    const bool is_bus = statement_is(statement, "bus");
    if (!statement->is_group) {
        read_cell_attribute(liberty, statement, cell);
    } else if (statement_is(statement, "pin")) {
        read_pin(liberty, unknown);
    } else if (is_bus || statement_is(statement, "bundle")) {
        read_pin_set(liberty, is_bus, unknown);
    } else if (stores || statement_is(statement, "statetable")) {
        cell->sequential |= stores;
        read_state(liberty, statement);
    } else {
        liberty_skip(&liberty->file, statement);
    }
}

static bool add_library(Liberty *liberty, Error *error)
{
    Cells *cells = liberty->cells;
    Library library;
    if (!liberty_header_finish(&liberty->header, &library, error) ||
        !RESERVE(cells->libraries, cells->library_capacity, cells->library_count + 1, error)) {
        return false;
    }
    if (!given(library.temperature)) {
        library.temperature = liberty->design->tref;
        warn(&liberty->design->warnings, "a library gives no temperature, and is taken at -tref");
    }
    if (liberty_conditions_differ(&liberty->header)) {
        warn(&liberty->design->warnings,
             "library \"%s\" is taken at its nom_temperature, %g C, though its operating "
             "conditions are at %g C",
             library.name, library.temperature, liberty->header.condition_temperature);
    }
    liberty->library = (int32_t)cells->library_count;
    cells->libraries[cells->library_count++] = library;
    return true;
}

static void read_cell(Liberty *liberty, const Statement *group)
{
    Tokens *t = &liberty->file.tokens;
    Cells *cells = liberty->cells;
    bool repeated = false;
    liberty->cell = cells_add(cells, liberty->file.value, &t->cause);
    if (!token_check(t, liberty->cell != NONE &&
                            (liberty->library != NONE || add_library(liberty, &t->cause)) &&
                            cells_add_corner(cells, liberty->cell, liberty->library, &repeated,
                                             &t->cause))) {
        return;
    }
    if (repeated) {
        warn(&liberty->design->warnings,
             "the libraries give a cell twice at one temperature, and the first stands");
        liberty_skip(&liberty->file, group);
        return;
    }
    liberty->primary = cells->items[liberty->cell].library_count == 1;
    liberty->triggered = liberty->passes = liberty->explained = liberty->opaque = false;
    liberty->logic = 0;
    Statement statement;
    while (liberty_next(&liberty->file, &statement)) {
        read_cell_statement(liberty, &statement);
    }
    /* A latch that triggers no output holds a clock gate's enable, whether or not the cell says so.
     */
    Cell *cell = &cells->items[liberty->cell];
    cell->clock_gate |= cell->sequential && liberty->passes && !liberty->triggered;
    if (liberty->primary && (cell->clock_gate || (liberty->explained && !liberty->opaque))) {
        cell->logic = liberty->logic | 1;
    }
}

static void read_library(Liberty *liberty)
{
    LibertyFile *file = &liberty->file;
    Statement statement;
    token_expect(&file->tokens, "library");
    token_unread(&file->tokens);
    if (!liberty_next(file, &statement)) {
        return;
    }
    if (!statement.is_group) {
        token_fail(&file->tokens, "the library has no body");
    }
    liberty->header = liberty_header_blank(file->value);
    liberty->library = NONE;
    while (liberty_next(file, &statement)) {
        if (statement.is_group && statement_is(&statement, "cell")) {
            read_cell(liberty, &statement);
        } else if (statement.is_group && statement_is(&statement, "lu_table_template")) {
            liberty_read_template(file);
        } else {
            liberty_read_header(file, &statement, &liberty->header);
        }
    }
    token_accept(&file->tokens, ";");
}

bool liberty_read(TextReader *reader, Design *design, Error *error)
{
    Liberty liberty = {.design = design, .cells = &design->cells};
    liberty_open(&liberty.file, reader);
    read_library(&liberty);
    while (token_next(&liberty.file.tokens)) {
        token_unread(&liberty.file.tokens);
        read_library(&liberty);
    }
    free(liberty.pins);
    return liberty_close(&liberty.file, error);
}
