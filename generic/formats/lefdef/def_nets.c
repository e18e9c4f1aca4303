/* The nets of a DEF file: their pins and their routes. */
#include <string.h>

#include "base/memory.h"
#include "formats/lefdef/lef_def.h"

/* Stands for a step's width until the net's rule is known: the rule may follow the route. */
#define NET_WIDTH (-1.0F)

typedef struct {
    LayoutFile *file;
    Tokens *tokens;
    Design *design;
    bool special;
    int32_t rule; /* or NONE */
    bool supply;  /* power or ground */
    bool has_use; /* it says what it is for */
    Names pins;   /* of a special net: an owner, or "" for a port, and then its pin */
} NetText;

static void connect_pin(NetText *text, int32_t net, const char *owner, const char *name)
{
    Design *design = text->design;
    Error *cause = &text->tokens->cause;
    const int32_t instance = owner ? names_find(&design->instance_names, owner) : NONE;
    int32_t pin = owner ? NONE : names_find(&design->port_names, name);
    if (instance != NONE) {
        const int32_t cell = design->instances[instance].cell;
        pin = cells_find_pin(&design->cells, cell, name);
        if (pin == NONE && !design->cells.items[cell].drawn) {
            pin = cells_add_pin(&design->cells, cell, name, cause);
            token_check(text->tokens, pin != NONE);
        }
    }
    if (owner && instance == NONE && strpbrk(owner, "*%")) {
        def_keep_pattern(text->file, (PinPattern){net, !text->special || text->has_use}, owner,
                         name);
        return;
    }
    if (pin != NONE) {
        token_check(text->tokens, design_connect(design, net, instance, pin, cause));
        return;
    }
    PinName full;
    format_text(full.text, sizeof full.text, "%s%s%s", owner ? owner : "", owner ? "/" : "", name);
    token_check(text->tokens, design_note_unmatched(design, UNMATCHED_DEF_PINS, full.text, cause));
}

/* From just past "(". */
static void read_connection(NetText *text, int32_t net)
{
    Tokens *t = text->tokens;
    char owner[MAX_NAME_BYTES];
    const bool is_port =
        same_word(token_name(t, text->file->spelling), "PIN") &&
        (strcmp(t->text, "PIN") == 0 || names_find(&text->design->instance_names, t->text) == NONE);
    memcpy(owner, t->text, strlen(t->text) + 1);
    token_name(t, text->file->spelling);
    if (text->special) {
        token_check(t, names_append(&text->pins, is_port ? "" : owner, &t->cause) != NONE &&
                           names_append(&text->pins, t->text, &t->cause) != NONE);
    } else if (!t->failed) {
        connect_pin(text, net, is_port ? NULL : owner, t->text);
    }
    if (token_accept(t, "+")) {
        token_expect(t, "SYNTHESIZED");
    }
    token_expect(t, ")");
}

static int32_t read_rule_name(NetText *text)
{
    Tokens *t = text->tokens;
    const int32_t rule = names_find(&text->design->technology.rule_names, token_word(t));
    if (rule == NONE && !token_is(t, "DEFAULT")) {
        token_fail(t, "non-default rule \"%.80s\" is not defined", t->text);
    }
    return rule;
}

static void add_step(NetText *text, RouteStep step)
{
    Design *design = text->design;
    const size_t count = design->step_count;
    if (count == INT32_MAX) {
        token_fail(text->tokens, "a design has at most %d pieces of route", INT32_MAX);
    }
    if (token_check(text->tokens, RESERVE(design->steps, design->step_capacity, count + 1,
                                          &text->tokens->cause))) {
        design->steps[design->step_count++] = step;
    }
}

/* The current token names a via at the pen, which goes on along the via's other layer. */
static void read_via(NetText *text, RouteStep *pen)
{
    Tokens *t = text->tokens;
    const Technology *technology = &text->design->technology;
    const int32_t number = names_find(&technology->via_names, t->text);
    if (number == NONE || technology->vias[number].bottom == NONE) {
        token_fail(t, "via \"%.80s\" is not defined in the LEF or the DEF", t->text);
        return;
    }
    const Via *via = &technology->vias[number];
    add_step(text, (RouteStep){pen->to, pen->to, via->bottom, number, 0, NONE});
    pen->layer = pen->layer == via->top ? via->bottom : via->top;
    pen->width = text->special ? pen->width : NET_WIDTH; /* a taper is for one layer */
    if (token_take(t) && def_orientation(t) == NONE) {
        token_unread(t);
    }
    if (token_accept(t, "DO")) {
        for (int words = 0; words < 6; words++) { /* x BY y STEP dx dy */
            token_take(t);
        }
    }
}

/* What stands between a path's layer and its first point. Returns the path's width. */
static float read_path_width(NetText *text, int32_t layer)
{
    Tokens *t = text->tokens;
    double width = text->special ? token_nonnegative(t) / text->design->units : NET_WIDTH;
    while (token_until(t, "(")) {
        if (token_is(t, "TAPER")) {
            width = 0;
        } else if (token_is(t, "TAPERRULE")) {
            width = technology_width(&text->design->technology, read_rule_name(text), layer);
        } else if (token_is(t, "STYLE") || token_is(t, "SHAPE") || token_is(t, "MASK")) {
            token_take(t);
        } else if (!token_is(t, "+")) {
            token_fail_expected(t, "a point");
        }
    }
    return (float)width;
}

/* Reads up to the word that ends a path. */
static void read_path(NetText *text)
{
    static const char *const ends[] = {"NEW",   "+",     ";",        "ROUTED",
                                       "FIXED", "COVER", "NOSHIELD", NULL};
    Tokens *t = text->tokens;
    RouteStep pen = {.layer = layout_layer(text->file), .via = NONE};
    pen.width = read_path_width(text, pen.layer);
    pen.to = def_point(t, NULL);
    while (token_take(t) && token_among(t, ends) == NONE) {
        if (token_is(t, "(")) {
            pen.from = pen.to;
            pen.to = def_point(t, &pen.from);
            add_step(text, pen);
        } else if (token_is(t, "VIRTUAL")) {
            token_expect(t, "(");
            pen.from = pen.to;
            pen.to = def_point(t, &pen.from);
            add_step(text, (RouteStep){pen.from, pen.to, pen.layer, NONE, VIRTUAL_WIDTH, NONE});
        } else if (token_is(t, "RECT")) {
            token_skip_past(t, ")");
        } else if (token_is(t, "MASK")) {
            token_take(t);
        } else if (token_is(t, "-")) {
            token_fail_expected(t, "\";\"");
        } else {
            read_via(text, &pen);
        }
    }
    token_unread(t);
}

static void read_wiring(NetText *text)
{
    Tokens *t = text->tokens;
    /* A special net's status may stand alone, before a rectangle, a polygon or a via. */
    if (text->special && (token_accept(t, "+") || token_accept(t, ";"))) {
        token_unread(t);
        return;
    }
    do {
        read_path(text);
    } while (token_accept(t, "NEW"));
}

static void read_clauses(NetText *text)
{
    static const char *const statuses[] = {"ROUTED", "FIXED", "COVER", "NOSHIELD", NULL};
    Tokens *t = text->tokens;
    bool starts = false; /* the last word was "+" */
    bool subnet = false; /* whose own clauses have no "+" */
    while (token_until(t, ";")) {
        if (token_is(t, "+")) {
            starts = true;
            continue;
        }
        subnet = starts ? token_is(t, "SUBNET") : subnet;
        const bool is_keyword = starts || subnet;
        starts = false;
        if (token_is(t, "-")) {
            token_fail_expected(t, "\";\"");
        } else if (!is_keyword || text->supply) {
            continue;
        } else if (token_among(t, statuses) != NONE) {
            read_wiring(text);
        } else if (token_is(t, "NONDEFAULTRULE")) {
            text->rule = read_rule_name(text);
        } else if (token_is(t, "USE")) {
            text->has_use = true;
            text->supply = text->special && (token_accept(t, "POWER") || token_accept(t, "GROUND"));
        }
    }
}

typedef struct {
    int32_t spelling;
    bool is_bit;                   /* of a bus */
    char text[MAX_NAME_BYTES + 1]; /* a backslash, and then the plain name */
} NetName;

static bool names_bit(const char *written, Spelling spelling)
{
    const char *open = strrchr(written, spelling.bus_open);
    return open && open > written && open[-1] != '\\';
}

static void read_net_name(LayoutFile *file, NetName *name)
{
    Tokens *t = &file->tokens;
    name->is_bit = names_bit(token_word(t), file->spelling);
    name->spelling = def_keep_spelling(file);
    name->text[0] = '\\';
    memcpy(name->text + 1, t->text, strlen(t->text) + 1);
}

/* Bit 0 of bus "a" and the scalar "a\[0\]" have one plain name; the later gains a backslash, and
 * so needs its spelling kept even if that is plain. */
static int32_t add_net(LayoutFile *file, const NetName *name)
{
    Design *design = file->design;
    Tokens *t = &file->tokens;
    const int32_t known = names_find(&design->net_names, name->text + 1);
    const bool clash = known != NONE && names_bit(design_def_name(design, NAME_OF_NET, known),
                                                  file->spelling) != name->is_bit;
    int32_t spelling = name->spelling;
    if (clash && spelling == 0) {
        spelling = names_append(&design->spellings, name->text + 1, &t->cause) + 1;
        token_check(t, spelling > 0);
    }
    const int32_t net = design_add_net(design, name->text + !clash, &t->cause);
    if (!token_check(t, net != NONE)) {
        return NONE;
    }
    design->nets[net].spelling = spelling;
    return net;
}

static void attach_steps(NetText *text, Net *net, size_t first)
{
    Design *design = text->design;
    net->rule = text->rule == NONE ? net->rule : text->rule;
    for (size_t i = design->step_count; i-- > first;) {
        RouteStep *step = &design->steps[i];
        if (step->width == NET_WIDTH) {
            step->width = (float)technology_width(&design->technology, text->rule, step->layer);
        }
        step->next = net->first_step;
        net->first_step = (int32_t)i;
    }
}

/* Only its last clause may tell that a special net is a supply, which is left out. */
static int32_t add_special_net(NetText *text, const NetName *name)
{
    const int32_t net = text->supply ? NONE : add_net(text->file, name);
    for (size_t i = 0; net != NONE && i + 1 < text->pins.count; i += 2) {
        const char *owner = names_text(&text->pins, i);
        connect_pin(text, net, *owner ? owner : NULL, names_text(&text->pins, i + 1));
    }
    return net;
}

void def_read_net(LayoutFile *file, bool special)
{
    Tokens *t = &file->tokens;
    Design *design = file->design;
    if (token_accept(t, "MUSTJOIN")) {
        token_skip_past(t, ";");
        return;
    }
    NetName name;
    read_net_name(file, &name);
    NetText text = {file, t, design, special, .rule = NONE};
    const size_t first_step = design->step_count;
    int32_t net = text.special ? NONE : add_net(file, &name);
    while (token_accept(t, "(")) {
        read_connection(&text, net);
    }
    read_clauses(&text);
    net = text.special ? add_special_net(&text, &name) : net;
    names_free(&text.pins);
    if (net == NONE || t->failed) {
        design->step_count = first_step;
    } else {
        attach_steps(&text, &design->nets[net], first_step);
    }
}
