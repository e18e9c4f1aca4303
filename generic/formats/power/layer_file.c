#include "formats/power/layer_file.h"

#include <string.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/power/floorplan_file.h"
#include "formats/text/named_file.h"
#include "formats/text/table.h"

#define THICKEST_LAYER 5e4 /* um; more is a sign of a wrong unit */

typedef struct {
    TextReader *reader;
    const Materials *materials;
    DieStack *stack;
    bool numbered[MAX_STACK_LAYERS]; /* the file has given that layer */
    size_t number;                   /* of the layer being read */
    Warnings *warnings;
    Error *error;
} LayerReading;

/* Layers may come in any order. NULL on failure. */
static StackLayer *begin_layer(LayerReading *reading, const char *text)
{
    double number;
    if (!parse_number(text, &number) || number != floor(number) || number < 0) {
        (void)text_fail(reading->reader, reading->error,
                        "expected a layer's number, found \"%.40s\"", text);
        return NULL;
    }
    while ((double)reading->stack->count <= number) {
        if (!stack_add_layer(reading->stack, reading->error)) {
            text_locate(reading->reader, reading->error);
            return NULL;
        }
    }
    reading->number = (size_t)number;
    if (reading->numbered[reading->number]) {
        (void)text_fail(reading->reader, reading->error, "layer %zu appears twice",
                        reading->number);
        return NULL;
    }
    reading->numbered[reading->number] = true;
    return &reading->stack->layers[reading->number];
}

static bool fail_field(const LayerReading *reading, const char *what, const char *text)
{
    return text_fail(reading->reader, reading->error, "layer %zu: expected %s, found \"%.40s\"",
                     reading->number, what, text);
}

static bool parse_flag(const LayerReading *reading, const char *what, const char *text, bool *flag)
{
    *flag = same_word(text, "y") || same_word(text, "yes") || same_word(text, "true");
    return *flag || same_word(text, "n") || same_word(text, "no") || same_word(text, "false") ||
           fail_field(reading, what, text);
}

static bool parse_positive(const LayerReading *reading, const char *what, const char *text,
                           double *value)
{
    return (parse_number(text, value) && *value >= 1 / MAX_MAGNITUDE && *value <= MAX_MAGNITUDE) ||
           fail_field(reading, what, text);
}

static bool check_thickness(const LayerReading *reading, double thickness)
{
    return (thickness >= 1 / MAX_MAGNITUDE && thickness <= THICKEST_LAYER) ||
           text_fail(reading->reader, reading->error,
                     "layer %zu would be %g um thick: a thickness is positive, and in metres",
                     reading->number, thickness);
}

static bool take_path(const LayerReading *reading, const char *name, char **path)
{
    *path = path_named_in(reading->reader->name, name, reading->error);
    return *path != NULL;
}

/* HotSpot's layout. */

/* The first word of the next line; NULL on failure. */
static char *next_field_and_rest(const LayerReading *reading, const char *what, char **rest)
{
    char *word = next_entry(reading->reader, rest, reading->error);
    if (!word && !reading->reader->failed) {
        (void)text_fail(reading->reader, reading->error,
                        "layer %zu: the file ends where it should give %s", reading->number, what);
    }
    return word;
}

static const char *next_field(const LayerReading *reading, const char *what)
{
    char *rest;
    return next_field_and_rest(reading, what, &rest);
}

static bool read_flag(const LayerReading *reading, const char *what, bool *flag)
{
    const char *text = next_field(reading, what);
    return text && parse_flag(reading, what, text, flag);
}

static bool read_positive(const LayerReading *reading, const char *what, double *value)
{
    const char *text = next_field(reading, what);
    return text && parse_positive(reading, what, text, value);
}

/* A heat capacity and a resistivity, or one line with a material's name. */
static bool read_material(const LayerReading *reading, PackageSlab *slab)
{
    const char *what = "a positive heat capacity or a material", *text = next_field(reading, what);
    Solid solid = LAYER_SOLID;
    double resistivity = NAN;
    if (!text) {
        return false;
    }
    const bool ok = strchr("+-." DIGITS, *text)
                        ? parse_positive(reading, what, text, &solid.heat_capacity) &&
                              read_positive(reading, "a positive resistivity", &resistivity)
                        : materials_find(reading->materials, text, &solid, reading->error) ||
                              text_fail_here(reading->reader, reading->error);
    slab->conductivity = given_or(solid.conductivity, 1 / resistivity);
    slab->heat_capacity = solid.heat_capacity;
    return ok;
}

/* HotSpot takes the line's first word. Where that is no file, the name may have spaces in it. */
static bool read_floorplan_name(const LayerReading *reading, StackLayer *layer)
{
    const char *what = "a floorplan's file";
    char *rest, *name = next_field_and_rest(reading, what, &rest);
    double number;
    if (!name || !take_path(reading, name, &layer->floorplan_path)) {
        return false;
    }
    size_t length = strcspn(rest, "#");
    while (length > 0 && strchr(" \t", rest[length - 1])) {
        length--;
    }
    if (length == 0 || access(layer->floorplan_path, F_OK) == 0) {
        return !parse_number(name, &number) || fail_field(reading, what, name);
    }
    rest[-1] = ' ';
    rest[length] = '\0';
    free(layer->floorplan_path);
    return take_path(reading, name, &layer->floorplan_path);
}

static bool read_hotspot_layers(LayerReading *reading)
{
    char *rest;
    for (const char *word; (word = next_entry(reading->reader, &rest, reading->error));) {
        StackLayer *layer = begin_layer(reading, word);
        double metres;
        if (!layer || !read_flag(reading, "Y or N for lateral heat flow", &layer->spreads) ||
            !read_flag(reading, "Y or N for power", &layer->powered) ||
            !read_material(reading, &layer->slab) ||
            !read_positive(reading, "a positive thickness", &metres) ||
            !check_thickness(reading, layer->slab.thickness = 1e6 * metres) ||
            !read_floorplan_name(reading, layer)) {
            return false;
        }
    }
    return !reading->reader->failed;
}

/* PACT's layout. */

enum { NUMBER, FLOORPLAN, THICKNESS, TRACE, LATERAL };

static const Column pact_columns[] = {
    [NUMBER] = {"layer"},
    [FLOORPLAN] = {"floorplanfile"},
    [THICKNESS] = {"thickness", length_units},
    [TRACE] = {"ptracefile", .optional = true},
    [LATERAL] = {"lateralheatflow", .optional = true},
    {NULL},
};

static bool read_pact_layer(LayerReading *reading, Table *table)
{
    StackLayer *layer = begin_layer(reading, table_text(table, NUMBER));
    double thickness;
    if (!layer || !table_value(table, THICKNESS, &thickness, reading->error)) {
        return false;
    }
    const char *floorplan = table_text(table, FLOORPLAN), *trace = table_text(table, TRACE);
    const char *lateral = table_text(table, LATERAL);
    *layer = (StackLayer){{table->units[THICKNESS] ? thickness : 1e6 * thickness, NAN, NAN},
                          .spreads = true,
                          .powered = *trace != '\0'};
    return check_thickness(reading, layer->slab.thickness) &&
           (!*lateral ||
            parse_flag(reading, "True or False for lateral heat flow", lateral, &layer->spreads)) &&
           (*floorplan || fail_field(reading, "a floorplan's file", floorplan)) &&
           take_path(reading, floorplan, &layer->floorplan_path) &&
           (!*trace || take_path(reading, trace, &layer->trace_path));
}

static bool read_pact_layers(LayerReading *reading)
{
    Table table = {reading->reader, reading->warnings};
    bool ok = table_start(&table, pact_columns, reading->error);
    while (ok && table_next_row(&table, reading->error)) {
        ok = read_pact_layer(reading, &table);
    }
    table_free(&table);
    return ok && !reading->reader->failed;
}

/* Past its comments, HotSpot's file starts with a line of one word, and PACT's with a header.
 * Leaves that line to be read again. */
static bool starts_as_table(TextReader *reader, Error *error)
{
    while (text_next_line(reader, error)) {
        const char *first = reader->line + strspn(reader->line, " \t");
        if (*first && *first != '#') {
            text_keep_line(reader);
            return !is_digit(*first) && strpbrk(first, ",;\t ");
        }
    }
    return false;
}

static bool check_layers(const LayerReading *reading)
{
    const char *file = reading->reader->name;
    for (size_t i = 0; i < reading->stack->count; i++) {
        if (!reading->numbered[i]) {
            return fail(reading->error, ERROR_FORMAT,
                        "%s: layer %zu is missing: layers are numbered from 0, with no gap", file,
                        i);
        }
    }
    return stack_powered_layers(reading->stack) > 0 ||
           fail(reading->error, ERROR_FORMAT, "%s: %s", file,
                reading->stack->count ? "no layer has power" : "the file has no layers");
}

bool layer_file_read(TextReader *reader, const Materials *materials, DieStack *stack,
                     bool *from_pact, Warnings *warnings, Error *error)
{
    LayerReading reading = {reader, materials, stack, .warnings = warnings, .error = error};
    *from_pact = starts_as_table(reader, error);
    return !reader->failed &&
           (*from_pact ? read_pact_layers(&reading) : read_hotspot_layers(&reading)) &&
           check_layers(&reading);
}

/* Floorplans are written to the nearest um. */
static bool check_same_die(Box first, Box die, Error *error)
{
    return larger(fabs(die.x1 - first.x1), fabs(die.y1 - first.y1)) <= 1.001 ||
           fail(error, ERROR_FORMAT,
                "its floorplan is %g x %g um, and layer 0's is %g x %g: layers must be of one size",
                die.x1, die.y1, first.x1, first.y1);
}

static bool load_floorplan(StackLayer *layer, const Materials *materials, const Work *work,
                           Warnings *warnings, Error *error)
{
    const char *path = layer->floorplan_path, *dot = strrchr(path, '.');
    if (floorplan_read_file(path, materials, &layer->floorplan, work, warnings, error)) {
        return true;
    }
    /* HotSpot tells a network of channels from a floorplan by this extension. */
    return dot && strcmp(dot, ".csv") == 0 && !layer->trace_path &&
                   given(layer->slab.conductivity) && error->kind == ERROR_FORMAT
               ? fail(error, ERROR_FORMAT, "%s: cooling by microchannels is not modelled", path)
               : false;
}

bool layer_file_load(const char *path, const Materials *materials, DieStack *stack, bool *from_pact,
                     const Work *work, Warnings *warnings, Error *error)
{
    TextReader reader;
    const bool ok = text_open_within(&reader, path, work_quietly(work), error) &&
                    layer_file_read(&reader, materials, stack, from_pact, warnings, error);
    text_close(&reader);
    for (size_t i = 0; ok && i < stack->count; i++) {
        StackLayer *layer = &stack->layers[i];
        if (!load_floorplan(layer, materials, work, warnings, error) ||
            !check_same_die(stack->layers[0].floorplan.die, layer->floorplan.die, error)) {
            return fail_within(error, "%s: layer %zu", path, i);
        }
        stack->die = stack->layers[0].floorplan.die;
    }
    return ok;
}
