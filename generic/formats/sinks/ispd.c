/* The input of the ISPD 2009 and 2010 clock network contests, in nm, fF, ohm and ps. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/units.h"
#include "formats/sinks/sink_file.h"

#define UM_PER_NM 1e-3

enum { MAX_WORDS = 8 };

typedef struct {
    TextReader *reader;
    SinkFile *file;
    char *words[MAX_WORDS]; /* of the current line */
    size_t count;
    double numbers[MAX_WORDS]; /* those of its words that were asked for as such */
    Names buffer_names;        /* numbered as the file's buffers */
    char source_buffer[NAME_SIZE];
    size_t source_line;
} Ispd;

static size_t split(char *line, char *words[MAX_WORDS])
{
    size_t count = 0;
    for (char *word; count < MAX_WORDS && (word = next_word(&line)); count++) {
        if (*word == '#' || strncmp(word, "//", 2) == 0) {
            break;
        }
        words[count] = word;
    }
    return count;
}

bool ispd_recognizes(const char *line)
{
    char copy[256], *words[MAX_WORDS];
    format_text(copy, sizeof copy, "%s", line);
    const size_t count = split(copy, words);
    double number;
    size_t numbers = 0;
    while (numbers < count && parse_number(words[numbers], &number)) {
        numbers++;
    }
    return count == 4 && numbers == 4;
}

/* Moves to the next line that has words. */
static bool next_entry(Ispd *ispd, Error *error)
{
    while (text_next_line(ispd->reader, error)) {
        ispd->count = split(ispd->reader->line, ispd->words);
        if (ispd->count > 0) {
            return true;
        }
    }
    return false;
}

/* Checks the line against `pattern`, which has an n for each number and a w for each other word. */
static bool expect(Ispd *ispd, const char *pattern, const char *form, Error *error)
{
    bool ok = ispd->count == strlen(pattern);
    for (size_t i = 0; ok && i < ispd->count; i++) {
        ok = pattern[i] != 'n' || (parse_number(ispd->words[i], &ispd->numbers[i]) &&
                                   fabs(ispd->numbers[i]) <= MAX_MAGNITUDE);
    }
    return ok || fail(error, ERROR_FORMAT, "expected \"%s\"", form);
}

static Point point_from(const Ispd *ispd, size_t word)
{
    const double scale = ispd->file->scale;
    return (Point){ispd->numbers[word] * scale, ispd->numbers[word + 1] * scale};
}

static bool read_box(Ispd *ispd, Box *box, Error *error)
{
    if (!expect(ispd, "nnnn", "X0 Y0 X1 Y1", error)) {
        return false;
    }
    *box = box_between(point_from(ispd, 0), point_from(ispd, 2));
    return true;
}

static bool read_sink(Ispd *ispd, Error *error)
{
    return expect(ispd, "wnnn", "NAME X Y LOAD", error) &&
           sinks_add(ispd->file->sinks, ispd->words[0],
                     (Sink){point_from(ispd, 1), ispd->numbers[3], 0}, error);
}

static bool read_wire(Ispd *ispd, Error *error)
{
    return expect(ispd, "wnn", "NAME RESISTANCE CAPACITANCE", error) &&
           sink_file_add_layer(ispd->file, ispd->numbers[1], ispd->numbers[2], error);
}

/* The output's own capacitance becomes the delay with no load. */
static bool read_buffer(Ispd *ispd, Error *error)
{
    SinkFile *file = ispd->file;
    if (!expect(ispd, "wwnnnn", "NAME SUBCIRCUIT INVERTED INPUT_CAP OUTPUT_CAP RESISTANCE",
                error) ||
        names_intern(&ispd->buffer_names, ispd->words[0], error) == NONE ||
        !RESERVE(file->buffers, file->buffer_capacity, file->buffer_count + 1, error)) {
        return false;
    }
    if (ispd->buffer_names.count == file->buffer_count) {
        return fail(error, ERROR_FORMAT, "duplicate buffer \"%.100s\"", ispd->words[0]);
    }
    const double *numbers = ispd->numbers;
    Gate *gate = &file->buffers[file->buffer_count++];
    *gate = (Gate){.input_pin = "A",
                   .output_pin = "Z",
                   .inverting = numbers[2] != 0,
                   .capacitance = numbers[3],
                   .resistance = numbers[5],
                   .delay = PS_PER_OHM_FF * numbers[5] * numbers[4],
                   .tref = 25};
    char *suffix = strrchr(ispd->words[1], '.');
    if (suffix) {
        *suffix = '\0';
    }
    return (format_text(gate->name, NAME_SIZE, "%s", ispd->words[1]) < NAME_SIZE ||
            fail(error, ERROR_LIMIT, "a name has at most %d bytes", NAME_SIZE - 1)) &&
           gate_check(gate, error);
}

static bool read_blockage(Ispd *ispd, Error *error)
{
    SinkFile *file = ispd->file;
    return RESERVE(file->blockages, file->blockage_capacity, file->blockage_count + 1, error) &&
           read_box(ispd, &file->blockages[file->blockage_count++], error);
}

/* "num NAME N", and then N lines. */
typedef struct {
    const char *name;
    bool (*read)(Ispd *ispd, Error *error);
    size_t most;
} IspdSection;

static const IspdSection sections[] = {{"sink", read_sink, MAX_SINKS},
                                       {"wirelib", read_wire, MAX_TREE_KINDS},
                                       {"buflib", read_buffer, MAX_TREE_KINDS},
                                       {"blockage", read_blockage, MAX_SINKS}};

static bool line_is(const Ispd *ispd, const char *first, const char *second)
{
    return same_word(ispd->words[0], first) &&
           (!second || (ispd->count > 1 && same_word(ispd->words[1], second)));
}

/* Whether the line is one of the format's own, which ends a section. */
static bool is_statement(const Ispd *ispd)
{
    static const char *const keywords[] = {"num",   "simulation", "nominal",
                                           "limit", "variation",  "localskew"};
    double number;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (line_is(ispd, keywords[i], NULL)) {
            return ispd->count < 2 || !parse_number(ispd->words[1], &number);
        }
    }
    return false;
}

static bool read_section(Ispd *ispd, const IspdSection *section, Error *error)
{
    TextReader *reader = ispd->reader;
    const size_t line = reader->number;
    const double declared = ispd->numbers[2];
    size_t found = 0;
    for (; next_entry(ispd, error) && !is_statement(ispd); found++) {
        if (found == section->most) {
            error_set(error, ERROR_LIMIT, "num %s is at most %zu", section->name, section->most);
            return text_fail_here(reader, error);
        }
        if (!section->read(ispd, error)) {
            return text_fail_here(reader, error);
        }
        ispd->count = 0;
    }
    return !reader->failed && ((double)found == declared ||
                               fail(error, ERROR_FORMAT, "%s:%zu: num %s is %.10g, but %zu follow",
                                    reader->name, line, section->name, declared, found));
}

static bool read_source(Ispd *ispd, Error *error)
{
    if (!expect(ispd, "wwnnw", "source NAME X Y BUFFER", error)) {
        return false;
    }
    ispd->file->source = point_from(ispd, 2);
    ispd->source_line = ispd->reader->number;
    format_text(ispd->source_buffer, NAME_SIZE, "%s", ispd->words[4]);
    return true;
}

/* Two words and a number. Those that only the contests' scoring uses are passed over. */
static bool read_setting(Ispd *ispd, Error *error)
{
    SinkFile *file = ispd->file;
    if (!is_statement(ispd)) {
        return fail(error, ERROR_FORMAT, "unexpected \"%.100s\"%s", ispd->words[0],
                    file->sinks->count == 0 ? " in an ISPD file: for a table, give -format csv"
                                            : "");
    }
    if (line_is(ispd, "simulation", "vdd") && ispd->count > 3) {
        ispd->count = 3;
    }
    if (!expect(ispd, "wwn", "KEYWORD NAME NUMBER", error)) {
        return false;
    }
    if (line_is(ispd, "limit", "slew")) {
        file->max_slew = ispd->numbers[2];
    } else if (line_is(ispd, "limit", "cap")) {
        file->max_total_load = ispd->numbers[2];
    } else if (line_is(ispd, "simulation", "vdd") || line_is(ispd, "nominal", "vdd")) {
        file->vdd = ispd->numbers[2];
    }
    return true;
}

/* Reads the statement on the current line, and moves to the next; `count` is 0 at the end. */
static bool read_statement(Ispd *ispd, Error *error)
{
    if (!(line_is(ispd, "source", NULL) ? read_source : read_setting)(ispd, error)) {
        return text_fail_here(ispd->reader, error);
    }
    const IspdSection *section = NULL;
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        section = line_is(ispd, "num", sections[i].name) ? &sections[i] : section;
    }
    ispd->count = 0;
    return section ? read_section(ispd, section, error)
                   : next_entry(ispd, error) || !ispd->reader->failed;
}

static bool find_driver(const Ispd *ispd, Error *error)
{
    SinkFile *file = ispd->file;
    if (!ispd->source_line || file->buffer_count == 0) {
        return true;
    }
    const int32_t buffer = names_find(&ispd->buffer_names, ispd->source_buffer);
    if (buffer == NONE) {
        return fail(error, ERROR_FORMAT, "%s:%zu: the source's buffer \"%s\" is not in buflib",
                    ispd->reader->name, ispd->source_line, ispd->source_buffer);
    }
    file->driver = file->buffers[buffer].resistance;
    return true;
}

bool ispd_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error)
{
    file->scale = given_or(file->scale, UM_PER_NM);
    Ispd ispd = {reader, file};
    if (!next_entry(&ispd, error)) {
        return !reader->failed;
    }
    if (!read_box(&ispd, &file->die, error)) {
        return text_fail_here(reader, error);
    }
    ispd.count = 0;
    bool ok = next_entry(&ispd, error) || !reader->failed;
    while (ok && ispd.count > 0) {
        ok = read_statement(&ispd, error);
    }
    ok = ok && find_driver(&ispd, error);
    names_free(&ispd.buffer_names);
    if (file->layer_count == 0) {
        warn(warnings, "the file has no wire library, which follows the sinks: is it cut?");
    }
    return ok;
}
