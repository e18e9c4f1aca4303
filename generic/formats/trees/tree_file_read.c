#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/unicode.h"
#include "clock/detour.h"
#include "formats/trees/tree_file.h"

typedef struct {
    char *rest; /* of the line */
    Error *error;
    Tree *tree;
    int32_t version;
    bool described, ended;
    Gate gate; /* that waits for its arcs, if `gate_open` */
    bool gate_open;
    GateArc *arc; /* of that gate, which waits for its corners; or NULL */
    Polyline path;
} Loader;

static bool has_more(Loader *loader)
{
    loader->rest += strspn(loader->rest, " \t");
    return *loader->rest != '\0';
}

static bool take_number(Loader *loader, double *value)
{
    const char *word = next_word(&loader->rest);
    return (word && parse_number(word, value) && fabs(*value) <= MAX_MAGNITUDE) ||
           fail(loader->error, ERROR_FORMAT, "expected a number, found \"%.40s\"",
                word ? word : "");
}

static bool take_numbers(Loader *loader, double *values, size_t count)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = take_number(loader, &values[i]);
    }
    return ok;
}

/* A whole number from `least` up to, and not including, `end`. */
static bool take_index(Loader *loader, const char *what, int least, size_t end, int32_t *index)
{
    double value;
    if (!take_number(loader, &value)) {
        return false;
    }
    if (value != floor(value) || value < least || value >= (double)end) {
        return fail(loader->error, ERROR_FORMAT, "%g is not a valid %s here", value, what);
    }
    *index = (int32_t)value;
    return true;
}

static bool take_either(Loader *loader, const char *no, const char *yes, bool *value)
{
    const char *word = next_word(&loader->rest);
    *value = word && same_word(word, yes);
    return *value || (word && same_word(word, no)) ||
           fail(loader->error, ERROR_FORMAT, "expected %s or %s", no, yes);
}

static bool take_edge(Loader *loader, Edge *edge)
{
    bool falls;
    const bool ok = take_either(loader, edge_names[EDGE_RISE], edge_names[EDGE_FALL], &falls);
    *edge = falls ? EDGE_FALL : EDGE_RISE;
    return ok;
}

/* Decodes the escape after a backslash into `out`, and returns its length; 0 if it is none. */
static size_t unescape(char **in, char *out)
{
    static const char digits[] = "0123456789abcdef";
    const char kind = *(*in)++;
    if (kind != 'u') {
        *out = kind;
        return kind == '"' || kind == '\\';
    }
    uint32_t character = 0;
    for (int i = 0; i < 4; i++) {
        const char *digit = **in ? strchr(digits, *(*in)++ | 0x20) : NULL;
        if (!digit) {
            return 0;
        }
        character = character * 16 + (uint32_t)(digit - digits);
    }
    if (character == 0) {
        out[0] = '\xc0'; /* NUL, as Tcl holds it */
        out[1] = '\x80';
        return 2;
    }
    return utf8_encode(character, out);
}

/* A quoted name, decoded in place. */
static bool take_name(Loader *loader, const char **name)
{
    bool ok = has_more(loader) && *loader->rest == '"';
    char *out = loader->rest, *in = out + ok;
    *name = out;
    while (ok && *in && *in != '"') {
        *out = *in++;
        const size_t length = *out == '\\' ? unescape(&in, out) : 1;
        out += length;
        ok = length > 0;
    }
    if (!ok || *in != '"') {
        return fail(loader->error, ERROR_FORMAT, "expected a name in double quotes");
    }
    *out = '\0';
    loader->rest = in + 1;
    return true;
}

static bool take_short_name(Loader *loader, char name[NAME_SIZE])
{
    const char *text;
    return take_name(loader, &text) &&
           (format_text(name, NAME_SIZE, "%s", text) < NAME_SIZE ||
            fail(loader->error, ERROR_LIMIT, "a name has at most %d bytes", NAME_SIZE - 1));
}

static bool take_fields(Loader *loader, void *structure, const Field *fields)
{
    for (const char *key; (key = next_word(&loader->rest));) {
        const Field *field = fields;
        while (field->name && !same_word(field->name, key)) {
            field++;
        }
        if (!field->name) {
            return fail(loader->error, ERROR_FORMAT, "unknown key \"%.40s\"", key);
        }
        if (!take_number(loader, field_of(structure, field))) {
            return false;
        }
    }
    return true;
}

static bool read_settings(Loader *loader)
{
    Tree *tree = loader->tree;
    if (loader->described) {
        return fail(loader->error, ERROR_FORMAT, "a second \"tree\" line");
    }
    loader->described = true;
    if (!take_either(loader, "built", "extracted", &tree->extracted) ||
        !take_either(loader, "free", "fixed", &tree->fixed_source) ||
        (loader->version > 1 && !take_edge(loader, &tree->edge)) ||
        !take_fields(loader, tree, tree_fields)) {
        return false;
    }
    for (const Field *field = tree_fields; field->name; field++) {
        if (field_value(tree, field) < 0 && field->offset != offsetof(Tree, pin_tref) &&
            field->offset != offsetof(Tree, sink_tc)) {
            return fail(loader->error, ERROR_FORMAT, "%s is negative", field->name);
        }
    }
    /* Version 1 gave a built tree no slew. */
    tree->input_slew =
        loader->version == 1 && !tree->extracted ? DEFAULT_INPUT_SLEW : tree->input_slew;
    return true;
}

static bool take_box(Loader *loader, const char *what, Box *box)
{
    double sides[4];
    if (!take_numbers(loader, sides, 4)) {
        return false;
    }
    *box = (Box){sides[0], sides[1], sides[2], sides[3]};
    return (sides[0] <= sides[2] && sides[1] <= sides[3]) ||
           fail(loader->error, ERROR_FORMAT, "%s's corners are out of order", what);
}

static bool read_die(Loader *loader)
{
    return take_box(loader, "the die", &loader->tree->die);
}

static bool read_blockage(Loader *loader)
{
    Box box;
    return take_box(loader, "a blockage", &box) &&
           keepouts_add_blockage(&loader->tree->keepouts, box, loader->error);
}

static bool read_layer(Loader *loader)
{
    Layer layer = layer_blank();
    return take_short_name(loader, layer.name) && take_fields(loader, &layer, layer_fields) &&
           layer_complete(&layer, loader->error) &&
           tree_add_layer(loader->tree, &layer, loader->error);
}

/* In version 1 a gate has one arc, whose output thresholds stand among its own numbers. */
static const Field version_1_gate_fields[] = {
    {"capacitance", offsetof(Gate, capacitance)},
    {"resistance", offsetof(Gate, resistance)},
    {"delay", offsetof(Gate, delay)},
    {"tc", offsetof(Gate, tc)},
    {"tref", offsetof(Gate, tref)},
    {"threshold", offsetof(Gate, arcs[0].output.crossing)},
    {"slew_low", offsetof(Gate, arcs[0].output.slew_low)},
    {"slew_high", offsetof(Gate, arcs[0].output.slew_high)},
    {"slew_scale", offsetof(Gate, arcs[0].output.slew_scale)},
    {NULL},
};

static bool read_gate(Loader *loader)
{
    Gate *gate = &loader->gate;
    *gate = (Gate){.edge = loader->tree->edge};
    loader->gate_open = true;
    if (!take_short_name(loader, gate->name) || !take_short_name(loader, gate->input_pin) ||
        !take_short_name(loader, gate->output_pin) ||
        !take_either(loader, "0", "1", &gate->inverting) ||
        !take_fields(loader, gate, loader->version == 1 ? version_1_gate_fields : gate_fields)) {
        return false;
    }
    if (loader->version == 1) {
        loader->arc = gate->arcs;
        loader->arc->capacitance = gate->capacitance;
        loader->arc->input = loader->arc->output;
    }
    return gate_check(gate, loader->error);
}

/* Adds to the tree any gate whose arcs have all been read. */
static bool close_gate(Loader *loader)
{
    const bool ok = !loader->gate_open || tree_add_gate(loader->tree, &loader->gate, loader->error);
    gate_free(&loader->gate);
    loader->gate_open = false;
    loader->arc = NULL;
    return ok;
}

static bool take_thresholds(Loader *loader, Thresholds *thresholds)
{
    bool ok = true;
    for (const Field *field = threshold_fields; ok && field->name; field++) {
        ok = take_number(loader, field_of(thresholds, field));
    }
    return ok;
}

static bool read_thresholds(Loader *loader)
{
    Thresholds thresholds;
    return take_thresholds(loader, &thresholds) &&
           tree_add_thresholds(loader->tree, &thresholds, loader->error);
}

static bool read_arc(Loader *loader)
{
    Edge edge;
    if (!take_edge(loader, &edge)) {
        return false;
    }
    GateArc *arc = loader->arc = &loader->gate.arcs[edge];
    if (!loader->gate_open || arc->corner_count > 0) {
        return fail(loader->error, ERROR_FORMAT, "one arc for each edge follows a gate");
    }
    return take_number(loader, &arc->capacitance) && take_number(loader, &arc->capacitance_slope) &&
           take_thresholds(loader, &arc->input) && take_thresholds(loader, &arc->output);
}

static bool take_table(Loader *loader, GateTable *table)
{
    int32_t slews, loads;
    if (!take_index(loader, "table size", 1, MAX_TABLE_SIDE + 1, &slews) ||
        !take_index(loader, "table size", 1, MAX_TABLE_SIDE + 1, &loads)) {
        return false;
    }
    *table = (GateTable){.slew_count = (size_t)slews, .load_count = (size_t)loads};
    bool ok = take_numbers(loader, table->slews, table->slew_count) &&
              take_numbers(loader, table->loads, table->load_count);
    for (size_t i = 0; ok && i < table->slew_count; i++) {
        ok = take_numbers(loader, table->values[i], table->load_count);
    }
    return ok;
}

static bool read_corner(Loader *loader)
{
    GateArc *arc = loader->arc;
    if (!arc || arc->corner_count == MAX_GATE_CORNERS || arc->rival_count > 0) {
        return fail(loader->error, ERROR_FORMAT, "up to %d corners follow an arc of a gate",
                    MAX_GATE_CORNERS);
    }
    size_t capacity = arc->corner_count;
    if (!RESERVE(arc->corners, capacity, arc->corner_count + 1, loader->error)) {
        return false;
    }
    GateCorner *corner = &arc->corners[arc->corner_count++];
    loader->gate.characterized = true;
    return take_number(loader, &corner->temperature) && take_table(loader, &corner->delay) &&
           take_table(loader, &corner->slew) && gate_check(&loader->gate, loader->error);
}

static bool read_rival(Loader *loader)
{
    GateArc *arc = loader->arc;
    int32_t parallel;
    if (!take_index(loader, "kind of rival", 0, 2, &parallel)) {
        return false;
    }
    if (!arc || arc->corner_count == 0 || arc->rival_count == MAX_GATE_RIVALS ||
        (parallel && arc->parallel_count < arc->rival_count)) {
        return fail(loader->error, ERROR_FORMAT,
                    "up to %d rivals follow the corners of an arc, the parallel ones first",
                    MAX_GATE_RIVALS);
    }
    const size_t first = arc->rival_count * arc->corner_count;
    size_t capacity = first;
    bool ok = RESERVE(arc->rivals, capacity, first + arc->corner_count, loader->error);
    for (size_t i = 0; ok && i < arc->corner_count; i++) {
        GateCorner *corner = &arc->rivals[first + i];
        corner->temperature = arc->corners[i].temperature;
        ok = take_table(loader, &corner->delay) && take_table(loader, &corner->slew);
    }
    arc->rival_count += ok;
    arc->parallel_count += ok && parallel;
    return ok && gate_check(&loader->gate, loader->error);
}

static bool read_label(Loader *loader)
{
    const char *name;
    return take_name(loader, &name) &&
           names_append(&loader->tree->labels, name, loader->error) != NONE;
}

static bool read_note(Loader *loader)
{
    const char *note;
    return take_name(loader, &note) &&
           names_append(&loader->tree->notes, note, loader->error) != NONE;
}

static bool read_sink(Loader *loader)
{
    const char *name;
    double v[4];
    return take_name(loader, &name) && take_numbers(loader, v, 4) &&
           sinks_add(loader->tree->sinks, name, (Sink){{v[0], v[1]}, v[2], v[3]}, loader->error);
}

static bool take_parasitic(Loader *loader, Parasitic *parasitic)
{
    const size_t labels = loader->tree->labels.count;
    return take_number(loader, &parasitic->resistance) &&
           take_number(loader, &parasitic->capacitance) &&
           take_number(loader, &parasitic->pin_slope) &&
           take_index(loader, "label", NONE, labels, &parasitic->net) &&
           take_index(loader, "label", NONE, labels, &parasitic->instance) &&
           (loader->version == 1 ||
            take_index(loader, "thresholds", NONE, loader->tree->threshold_count,
                       &parasitic->thresholds)) &&
           ((parasitic->resistance >= 0 && parasitic->capacitance >= 0) ||
            fail(loader->error, ERROR_FORMAT, "a resistance or capacitance is negative"));
}

static bool take_path(Loader *loader)
{
    Polyline *path = &loader->path;
    for (path->count = 0; path->count < 2 || has_more(loader); path->count++) {
        if (!RESERVE(path->points, path->capacity, path->count + 1, loader->error) ||
            !take_number(loader, &path->points[path->count].x) ||
            !take_number(loader, &path->points[path->count].y)) {
            return false;
        }
    }
    return true;
}

static bool read_outline(Loader *loader)
{
    Tree *tree = loader->tree;
    if (tree->keepouts.outline.count > 0) {
        return fail(loader->error, ERROR_FORMAT, "a second \"outline\" line");
    }
    if (!take_path(loader)) {
        return false;
    }
    tree->die = path_bounds(polyline_path(&loader->path));
    return keepouts_set_outline(&tree->keepouts, polyline_path(&loader->path), loader->error);
}

static bool read_wire(Loader *loader)
{
    Tree *tree = loader->tree;
    int32_t parent, layer, sink, gate;
    Parasitic parasitic = NO_PARASITIC;
    if (!take_index(loader, "parent", tree->wire_count ? 0 : NONE, tree->wire_count, &parent) ||
        !take_index(loader, "layer", 0, tree->layer_count, &layer) ||
        !take_index(loader, "sink", NONE, tree->sinks->count, &sink) ||
        !take_index(loader, "gate", NONE, tree->gate_count, &gate) ||
        (tree->extracted && !take_parasitic(loader, &parasitic)) || !take_path(loader)) {
        return false;
    }
    const Wire wire = {
        .parent = parent, .sink = sink, .gate = (int16_t)gate, .layer = (int16_t)layer};
    return tree_add_wire(tree, wire, polyline_path(&loader->path),
                         tree->extracted ? &parasitic : NULL, loader->error);
}

static bool read_end(Loader *loader)
{
    loader->ended = true;
    names_drop_index(&loader->tree->sinks->names);
    return tree_finish(loader->tree, loader->error);
}

typedef struct {
    const char *keyword;
    bool (*read)(Loader *loader);
} Record;

static bool read_record(Loader *loader, const char *keyword)
{
    static const Record records[] = {
        {"wire", read_wire},       {"sink", read_sink},         {"label", read_label},
        {"tree", read_settings},   {"die", read_die},           {"layer", read_layer},
        {"gate", read_gate},       {"corner", read_corner},     {"rival", read_rival},
        {"note", read_note},       {"arc", read_arc},           {"thresholds", read_thresholds},
        {"outline", read_outline}, {"blockage", read_blockage}, {"end", read_end},
    };
    for (size_t i = 0; i < COUNT_OF(records) && !loader->ended; i++) {
        if (same_word(keyword, records[i].keyword) &&
            (loader->described || records[i].read == read_settings)) {
            const bool continues = records[i].read == read_arc || records[i].read == read_corner ||
                                   records[i].read == read_rival;
            return (continues || close_gate(loader)) && records[i].read(loader) &&
                   (!has_more(loader) ||
                    fail(loader->error, ERROR_FORMAT, "unexpected \"%.40s\"", loader->rest));
        }
    }
    return fail(loader->error, ERROR_FORMAT, "unexpected \"%.40s\"", keyword);
}

static bool read_signature(Loader *loader, const char *keyword)
{
    if (!same_word(keyword, TREE_FILE_SIGNATURE)) {
        return fail(loader->error, ERROR_FORMAT, "not a saved tree: it must begin with \"%s\"",
                    TREE_FILE_SIGNATURE);
    }
    return take_index(loader, "version", 1, INT32_MAX, &loader->version) &&
           (loader->version <= TREE_FILE_VERSION ||
            fail(loader->error, ERROR_FORMAT,
                 "format version %d needs a later thermoclock; this one reads up to version %d",
                 loader->version, TREE_FILE_VERSION));
}

static bool read_lines(Loader *loader, TextReader *reader)
{
    bool signed_on = false;
    while (text_next_line(reader, loader->error)) {
        loader->rest = reader->line;
        const char *keyword = next_word(&loader->rest);
        if (!keyword || *keyword == '#') {
            continue;
        }
        if (!(signed_on ? read_record : read_signature)(loader, keyword)) {
            return text_fail_here(reader, loader->error);
        }
        signed_on = true;
    }
    return !reader->failed &&
           (loader->ended || text_fail(reader, loader->error, "the file is cut short: no \"end\""));
}

Tree *tree_file_read(TextReader *reader, Error *error)
{
    SinkSet *sinks = sinks_create(error);
    Loader loader = {.error = error, .tree = sinks ? tree_create(sinks, error) : NULL};
    sinks_release(sinks);
    const bool ok = loader.tree && read_lines(&loader, reader);
    free(loader.path.points);
    gate_free(&loader.gate);
    if (!ok) {
        tree_release(loader.tree);
        return NULL;
    }
    return loader.tree;
}
