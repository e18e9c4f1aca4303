/* LEF 5.8: layers, vias, non-default widths and the pins of macros. */
#include "base/limits.h"
#include "formats/design/design_files.h"
#include "formats/lefdef/lef_def.h"

#define FF_PER_PF 1e3
#define MA_CM2_PER_MA_UM2 0.1

typedef struct {
    char text[NAME_SIZE];
} BlockName;

static BlockName read_block_name(Tokens *t)
{
    BlockName name;
    if (format_text(name.text, sizeof name.text, "%s", token_word(t)) >= sizeof name.text) {
        token_fail(t, "the name \"%.40s...\" is longer than %d bytes", t->text, NAME_SIZE - 1);
    }
    return name;
}

/* Takes the first word of a block's next statement; false at the block's END. */
static bool next_before_end(Tokens *t)
{
    while (token_accept(t, ";")) {
    }
    return token_until(t, "END");
}

/* The same where the block's name must follow its END. */
static bool next_in_block(Tokens *t, const BlockName *name)
{
    if (next_before_end(t)) {
        return true;
    }
    token_expect(t, name->text);
    return false;
}

/* What a LAYER says, in LEF's units. */
typedef struct {
    LayerKind kind;
    double width, thickness, height;
    double resistance;   /* ohm a square, or a cut */
    double area, edge;   /* pF/um^2, pF/um */
    double average, rms; /* mA/um */
} LayerRules;

/* A value, or the first of a piecewise-linear list against width: that of the narrowest wire. */
static double read_narrowest(Tokens *t)
{
    if (token_accept(t, "PWL")) {
        token_expect(t, "(");
        token_expect(t, "(");
        token_number(t);
    }
    return token_nonnegative(t);
}

/* One value, or the strictest of a table. Leaves the final ";" unread. */
static double read_current_limit(Tokens *t)
{
    double least;
    if (token_take(t) && parse_number(t->text, &least)) {
        return token_value(t, MAX_COORDINATE);
    }
    token_unread(t);
    token_skip_past(t, "TABLEENTRIES");
    least = token_nonnegative(t);
    while (token_until(t, ";")) {
        least = smaller(least, token_value(t, MAX_COORDINATE));
    }
    token_unread(t);
    return least;
}

static void read_layer_statement(Tokens *t, LayerRules *rules)
{
    if (token_is(t, "TYPE")) {
        rules->kind = token_accept(t, "ROUTING") ? LAYER_ROUTING
                      : token_accept(t, "CUT")   ? LAYER_CUT
                                                 : LAYER_OTHER;
    } else if (token_is(t, "WIDTH")) {
        /* A later WIDTH is the row of some table. */
        rules->width = given_or(rules->width, token_nonnegative(t));
    } else if (token_is(t, "THICKNESS")) {
        rules->thickness = token_nonnegative(t);
    } else if (token_is(t, "HEIGHT")) {
        rules->height = token_nonnegative(t);
    } else if (token_is(t, "RESISTANCE")) {
        token_accept(t, "RPERSQ");
        rules->resistance = read_narrowest(t);
    } else if (token_is(t, "CAPACITANCE")) {
        token_expect(t, "CPERSQDIST");
        rules->area = read_narrowest(t);
    } else if (token_is(t, "EDGECAPACITANCE")) {
        rules->edge = token_nonnegative(t);
    } else if (token_is(t, "DCCURRENTDENSITY")) {
        token_expect(t, "AVERAGE");
        rules->average = read_current_limit(t);
    } else if (token_is(t, "ACCURRENTDENSITY")) {
        const bool rms = token_take(t) && token_is(t, "RMS");
        const double limit = read_current_limit(t);
        rules->rms = rms ? limit : rules->rms;
    }
    token_skip_past(t, ";");
}

/* LEF files write 0 for what they do not know. */
static double known(double value)
{
    return value > 1 / MAX_MAGNITUDE && value < MAX_MAGNITUDE ? value : NAN;
}

static void apply_rules(const LayerRules *rules, TechLayer *layer)
{
    Layer *wire = &layer->wire;
    layer->kind = rules->kind;
    layer->cut_resistance = rules->resistance;
    layer->area_capacitance = FF_PER_PF * rules->area;
    wire->width = known(rules->width);
    wire->thickness = known(rules->thickness);
    wire->height = known(rules->height);
    wire->resistance = known(rules->resistance / wire->width);
    wire->capacitance = known(FF_PER_PF * (rules->area * wire->width + 2 * rules->edge));
    wire->j_avg_limit = known(MA_CM2_PER_MA_UM2 * rules->average / wire->thickness);
    wire->j_rms_limit = known(MA_CM2_PER_MA_UM2 * rules->rms / wire->thickness);
}

static void read_layer(LayoutFile *file)
{
    Tokens *t = &file->tokens;
    Technology *technology = &file->design->technology;
    const BlockName name = read_block_name(t);
    LayerRules rules = {.width = NAN};
    while (next_in_block(t, &name)) {
        read_layer_statement(t, &rules);
    }
    /* The first definition stands: a cell's LEF may repeat a layer with its type alone. */
    const size_t count = technology->layer_names.count;
    const int32_t layer = technology_add_layer(technology, name.text, &t->cause);
    if (token_check(t, layer != NONE) && (size_t)layer == count) {
        apply_rules(&rules, &technology->layers[layer]);
    }
}

static void read_via(LayoutFile *file)
{
    static const char *const flags[] = {"DEFAULT", "GENERATED", "TOPOFSTACKONLY", NULL};
    Tokens *t = &file->tokens;
    Technology *technology = &file->design->technology;
    const BlockName name = read_block_name(t);
    Via via = BLANK_VIA;
    int32_t layer = NONE;
    while (next_in_block(t, &name)) {
        if (token_among(t, flags) != NONE) {
            continue;
        }
        if (token_is(t, "LAYER")) {
            layer = layout_layer(file);
        } else if ((token_is(t, "RECT") || token_is(t, "POLYGON")) && layer != NONE) {
            via_add_shape(technology, &via, layer);
        } else if (token_is(t, "RESISTANCE")) {
            via.resistance = token_nonnegative(t);
        } else {
            layout_read_via_parameter(file, &via);
        }
        token_skip_past(t, ";");
    }
    const int32_t number = technology_add_via(technology, name.text, &t->cause);
    if (token_check(t, number != NONE)) {
        technology->vias[number] = via;
    }
}

static void read_rule_layer(LayoutFile *file, int32_t rule)
{
    Tokens *t = &file->tokens;
    const int32_t layer = layout_layer(file);
    token_unread(t);
    const BlockName name = read_block_name(t);
    while (next_in_block(t, &name)) {
        if (token_is(t, "WIDTH")) {
            const double width = token_nonnegative(t);
            token_check(
                t, technology_set_width(&file->design->technology, rule, layer, width, &t->cause));
        }
        token_skip_past(t, ";");
    }
}

static void read_rule(LayoutFile *file)
{
    Tokens *t = &file->tokens;
    const BlockName name = read_block_name(t);
    const int32_t rule = names_intern(&file->design->technology.rule_names, name.text, &t->cause);
    while (token_check(t, rule != NONE) && next_before_end(t)) {
        if (token_is(t, "LAYER")) {
            read_rule_layer(file, rule);
        } else if (token_is(t, "VIA")) {
            read_via(file);
        } else if (token_is(t, "SPACING")) {
            layout_skip_block(file, "SPACING");
        } else {
            token_skip_past(t, ";");
        }
    }
    token_accept(t, name.text); /* which a rule may leave out */
}

/* Some writers put a point in parentheses. */
static Point read_point(Tokens *t)
{
    const bool enclosed = token_accept(t, "(");
    Point p;
    p.x = token_number(t);
    p.y = token_number(t);
    if (enclosed) {
        token_expect(t, ")");
    }
    return p;
}

static void read_points(Tokens *t, bool is_via, int32_t layer, PinShape *shape)
{
    token_accept(t, "ITERATE");
    if (token_accept(t, "MASK")) {
        token_take(t);
    }
    token_accept(t, "ITERATE");
    do {
        shape_add(shape, layer, read_point(t));
    } while (!is_via && !t->failed && !token_accept(t, "DO") && !token_accept(t, ";"));
    if (!token_is(t, ";")) {
        token_skip_past(t, ";");
    }
}

static void read_port(LayoutFile *file, PinShape *shape)
{
    static const char *const figures[] = {"RECT", "POLYGON", "PATH", "VIA", NULL};
    Tokens *t = &file->tokens;
    int32_t layer = NONE;
    while (token_until(t, "END")) {
        if (token_among(t, figures) != NONE) {
            read_points(t, token_is(t, "VIA"), layer, shape);
            continue;
        }
        if (token_is(t, "LAYER")) {
            /* Pins on wells are often on layers that the technology's LEF leaves out. */
            layer = names_find(&file->design->technology.layer_names, token_word(t));
        }
        if (!token_is(t, ";")) {
            token_skip_past(t, ";");
        }
    }
}

static void read_pin(LayoutFile *file, int32_t cell)
{
    Tokens *t = &file->tokens;
    Cells *cells = &file->design->cells;
    const BlockName name = read_block_name(t);
    make_plain(t->text, file->spelling);
    const int32_t pin = cells_add_pin(cells, cell, t->text, &t->cause);
    if (!token_check(t, pin != NONE)) {
        return;
    }
    while (next_in_block(t, &name)) {
        if (token_is(t, "PORT")) {
            read_port(file, &cells->pins[pin].shape);
            continue;
        }
        if (token_is(t, "DIRECTION")) {
            cells->pins[pin].direction = layout_direction(file);
        }
        token_skip_past(t, ";");
    }
}

static void read_macro_statement(LayoutFile *file, Cell *cell, Point *origin)
{
    Tokens *t = &file->tokens;
    if (token_is(t, "TIMING")) {
        layout_skip_block(file, "TIMING");
        return;
    }
    if (token_is(t, "OBS") || token_is(t, "DENSITY")) {
        token_skip_past(t, "END");
        return;
    }
    if (token_is(t, "SIZE")) {
        cell->size.x = token_nonnegative(t);
        token_expect(t, "BY");
        cell->size.y = token_nonnegative(t);
    } else if (token_is(t, "ORIGIN")) {
        *origin = read_point(t);
    } else if (token_is(t, "CLASS")) {
        cell->diode = token_accept(t, "CORE") && token_accept(t, "ANTENNACELL");
    }
    token_skip_past(t, ";");
}

/* The first definition stands. A pin may have its macro's name, so the END must be found in order.
 */
static void skip_macro(LayoutFile *file, const BlockName *name, const Cell *first)
{
    Tokens *t = &file->tokens;
    Cell cell = {0};
    Point origin;
    while (next_in_block(t, name)) {
        if (token_is(t, "PIN")) {
            layout_skip_block(file, read_block_name(t).text);
        } else {
            read_macro_statement(file, &cell, &origin);
        }
    }
    if (cell.size.x != first->size.x || cell.size.y != first->size.y) {
        warn(&file->design->warnings,
             "the LEF files give a macro twice at different sizes, and the first stands");
    }
}

static void read_macro(LayoutFile *file)
{
    Tokens *t = &file->tokens;
    Cells *cells = &file->design->cells;
    const BlockName name = read_block_name(t);
    make_plain(t->text, PLAIN_SPELLING);
    const int32_t cell = cells_add(cells, t->text, &t->cause);
    if (!token_check(t, cell != NONE)) {
        return;
    }
    if (cells->items[cell].drawn) {
        skip_macro(file, &name, &cells->items[cell]);
        return;
    }
    cells->items[cell].drawn = true;
    const size_t first_pin = cells->pin_names.count;
    Point origin = {0, 0};
    while (next_in_block(t, &name)) {
        if (token_is(t, "PIN")) {
            read_pin(file, cell);
        } else {
            read_macro_statement(file, &cells->items[cell], &origin);
        }
    }
    for (size_t pin = first_pin; pin < cells->pin_names.count; pin++) {
        Box *box = &cells->pins[pin].shape.box;
        *box =
            (Box){box->x0 + origin.x, box->y0 + origin.y, box->x1 + origin.x, box->y1 + origin.y};
    }
}

static void read_statement(LayoutFile *file)
{
    static const char *const named_blocks[] = {"SITE", "VIARULE", "ARRAY", NULL};
    static const char *const blocks[] = {"UNITS",      "SPACING",         "IRDROP",
                                         "NOISETABLE", "CORRECTIONTABLE", NULL};
    Tokens *t = &file->tokens;
    if (token_is(t, "LAYER")) {
        read_layer(file);
    } else if (token_is(t, "VIA")) {
        read_via(file);
    } else if (token_is(t, "NONDEFAULTRULE")) {
        read_rule(file);
    } else if (token_is(t, "MACRO")) {
        read_macro(file);
    } else if (token_among(t, named_blocks) != NONE) {
        layout_skip_block(file, read_block_name(t).text);
    } else if (token_among(t, blocks) != NONE) {
        layout_skip_block(file, blocks[token_among(t, blocks)]);
    } else if (token_is(t, "DESIGN") || token_is(t, "library") || token_is(t, "*SPEF")) {
        token_fail_expected(t, "a statement of LEF");
    } else if (!layout_read_common(file)) {
        token_skip_past(t, ";");
    }
}

bool lef_read(TextReader *reader, Design *design, Error *error)
{
    LayoutFile file;
    layout_open(&file, reader, design);
    Tokens *t = &file.tokens;
    token_take(t);
    token_unread(t);
    while (token_next(t)) {
        if (token_is(t, "END")) {
            token_expect(t, "LIBRARY");
        } else {
            read_statement(&file);
        }
    }
    return tokens_close(t, error);
}
