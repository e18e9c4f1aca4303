/* The UCLA clock benchmark format, as BST-DME reads it: lines of "UclaKey : values", in SI units.
 */
#include <string.h>

#include "base/memory.h"
#include "formats/sinks/sink_file.h"

#define MOST_LOAD 1e6 /* fF; more than this was not meant in farads, or was cut short */

typedef enum {
    KEY_COUNT,
    KEY_RESISTANCE,
    KEY_CAPACITANCE,
    KEY_SINK,
    KEY_COORDINATE,
    KEY_LOAD,
    KEY_DELAY,
    KEYS,
} UclaKey;

static const char *const key_names[KEYS] = {
    "NumPins",    "PerUnitResistance", "PerUnitCapacitance", "Sink",
    "Coordinate", "Capacitive Load",   "Downstream_Delay"};

/* A word that may follow a value. The first of a list stands where there is none. */
typedef struct {
    const char *word;
    double size; /* in the interface's unit */
} UnitWord;

static const UnitWord no_unit[] = {{"", 1}, {NULL}};
static const UnitWord ohms[] = {{"ohm", 1}, {"ohms", 1}, {"kohm", 1e3}, {NULL}};
static const UnitWord farads[] = {{"F", 1e15}, {"farad", 1e15}, {"farads", 1e15}, {"nF", 1e6},
                                  {"pF", 1e3}, {"fF", 1},       {"aF", 1e-3},     {NULL}};
static const UnitWord seconds[] = {{"s", 1e12}, {"sec", 1e12}, {"second", 1e12}, {"seconds", 1e12},
                                   {"ns", 1e3}, {"ps", 1},     {"fs", 1e-3},     {NULL}};

typedef struct {
    TextReader *reader;
    SinkFile *file;
    size_t lines[KEYS]; /* where each key stood, in the header or the current sink; 0 if nowhere */
    double count, resistance, capacitance;
    char *name; /* of the current sink */
    Sink sink;
} Ucla;

static const char *past_fillers(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '_') {
        text++;
    }
    return text;
}

/* Letter case, blanks and underscores do not count. */
static bool begins_with_key(const char *line, const char *name)
{
    for (line = past_fillers(line); *name; name = past_fillers(name + 1)) {
        if ((*line | 0x20) != (*name | 0x20)) {
            return false;
        }
        line = past_fillers(line + 1);
    }
    return *line == ':';
}

/* KEYS if the line begins with none. */
static UclaKey key_of(const char *line)
{
    UclaKey key = 0;
    while (key < KEYS && !begins_with_key(line, key_names[key])) {
        key++;
    }
    return key;
}

bool ucla_recognizes(const char *line)
{
    return key_of(line) != KEYS;
}

static bool read_values(char *rest, size_t count, const UnitWord *units, double *values,
                        Error *error)
{
    const char *joined = ""; /* to the number, as in "12fF" */
    for (size_t i = 0; i < count; i++) {
        const char *word = next_word(&rest);
        joined = word ? scan_number(word, &values[i]) : NULL;
        if (!joined || (*joined && (units == no_unit || *joined == ','))) {
            return fail(error, ERROR_FORMAT, "expected a number, found \"%.100s\"",
                        word ? word : "");
        }
    }
    const char *word = *joined ? joined : next_word(&rest);
    while (word && units->word && !same_word(word, units->word)) {
        units++;
    }
    if (!units->word || (word = next_word(&rest))) {
        return fail(error, ERROR_FORMAT, "unexpected \"%.100s\" after the value", word);
    }
    values[0] *= units->size;
    return true;
}

static bool read_coordinate(Ucla *ucla, char *rest, Error *error)
{
    double xy[2];
    if (!read_values(rest, 2, no_unit, xy, error)) {
        return false;
    }
    ucla->sink.at = (Point){xy[0] * ucla->file->scale, xy[1] * ucla->file->scale};
    return true;
}

static bool begin_sink(Ucla *ucla, char *rest, Error *error)
{
    const char *name = next_word(&rest);
    if (!name || next_word(&rest)) {
        return fail(error, ERROR_FORMAT, "expected one name or number");
    }
    ucla->name = duplicate_text(name, error);
    return ucla->name != NULL;
}

static bool read_entry(Ucla *ucla, UclaKey key, char *rest, Error *error)
{
    switch (key) {
    case KEY_COUNT:
        return read_values(rest, 1, no_unit, &ucla->count, error);
    case KEY_RESISTANCE:
        return read_values(rest, 1, ohms, &ucla->resistance, error);
    case KEY_CAPACITANCE:
        return read_values(rest, 1, farads, &ucla->capacitance, error);
    case KEY_SINK:
        return begin_sink(ucla, rest, error);
    case KEY_COORDINATE:
        return read_coordinate(ucla, rest, error);
    case KEY_LOAD:
        return read_values(rest, 1, farads, &ucla->sink.load, error) &&
               (ucla->sink.load <= MOST_LOAD ||
                fail(error, ERROR_FORMAT,
                     "%g F is too large: is the file cut, or a unit such as fF missing?",
                     ucla->sink.load * 1e-15));
    default:
        return read_values(rest, 1, seconds, &ucla->sink.delay, error);
    }
}

static bool fail_at(const Ucla *ucla, UclaKey key, Error *error)
{
    return fail_within(error, "%s:%zu", ucla->reader->name, ucla->lines[key]);
}

/* Adds the current sink, if there is one. */
static bool end_sink(Ucla *ucla, Error *error)
{
    if (!ucla->name) {
        return true;
    }
    for (UclaKey key = KEY_COORDINATE; key <= KEY_LOAD; key++) {
        if (!ucla->lines[key]) {
            error_set(error, ERROR_FORMAT, "sink \"%.200s\" has no %s", ucla->name, key_names[key]);
            return fail_at(ucla, KEY_SINK, error);
        }
    }
    if (!sinks_add(ucla->file->sinks, ucla->name, ucla->sink, error)) {
        return fail_at(ucla, KEY_SINK, error);
    }
    free(ucla->name);
    ucla->name = NULL;
    ucla->sink = (Sink){0};
    for (UclaKey key = KEY_SINK; key < KEYS; key++) {
        ucla->lines[key] = 0;
    }
    return true;
}

static bool read_line(Ucla *ucla, Error *error)
{
    const TextReader *reader = ucla->reader;
    char *line = reader->line + strspn(reader->line, " \t");
    line[strcspn(line, "#")] = '\0';
    if (!*line) {
        return true;
    }
    const UclaKey key = key_of(line);
    if (key == KEYS) {
        return text_fail(reader, error, "expected a key such as \"Sink :\", found \"%.100s\"",
                         line);
    }
    if (key == KEY_SINK && !end_sink(ucla, error)) {
        return false;
    }
    if (key > KEY_SINK && !ucla->name) {
        return text_fail(reader, error, "%s comes before any Sink", key_names[key]);
    }
    if (ucla->lines[key]) {
        return text_fail(reader, error, "%s was already given on line %zu", key_names[key],
                         ucla->lines[key]);
    }
    ucla->lines[key] = reader->number;
    if (!read_entry(ucla, key, strchr(line, ':') + 1, error)) {
        error_prefix(error, "%s", key_names[key]);
        return text_fail_here(reader, error);
    }
    return true;
}

static bool apply_header(const Ucla *ucla, Error *error)
{
    SinkFile *file = ucla->file;
    if (!ucla->lines[KEY_COUNT]) {
        return text_fail(ucla->reader, error, "the file has no NumPins");
    }
    if (ucla->count != (double)file->sinks->count) {
        error_set(error, ERROR_FORMAT, "NumPins is %.10g, but the file holds %zu sinks",
                  ucla->count, file->sinks->count);
        return fail_at(ucla, KEY_COUNT, error);
    }
    if (!ucla->lines[KEY_RESISTANCE] != !ucla->lines[KEY_CAPACITANCE]) {
        error_set(error, ERROR_FORMAT, "PerUnitResistance and PerUnitCapacitance come together");
        return fail_at(ucla, ucla->lines[KEY_RESISTANCE] ? KEY_RESISTANCE : KEY_CAPACITANCE, error);
    }
    return !ucla->lines[KEY_RESISTANCE] ||
           sink_file_add_layer(file, ucla->resistance, ucla->capacitance, error) ||
           fail_at(ucla, ucla->resistance > 0 ? KEY_CAPACITANCE : KEY_RESISTANCE, error);
}

bool ucla_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error)
{
    if (!given(file->scale)) {
        warn(warnings, "the format names no unit of length: um is assumed, unless -scale is given");
        file->scale = 1;
    }
    Ucla ucla = {reader, file};
    bool ok = true;
    while (ok && text_next_line(reader, error)) {
        ok = read_line(&ucla, error);
    }
    ok = ok && !reader->failed && end_sink(&ucla, error) && apply_header(&ucla, error);
    free(ucla.name);
    return ok;
}
