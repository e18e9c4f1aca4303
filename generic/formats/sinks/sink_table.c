/* Sinks as a table: a name, x, y, a load and perhaps a delay. */
#include <string.h>

#include "base/memory.h"
#include "formats/sinks/sink_file.h"
#include "formats/text/table_boxes.h"

#define LEAST_LIKELY_LOAD 0.05 /* fF; less than any gate has */

enum {
    COLUMN_NAME,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_LOAD,
    COLUMN_DELAY,
    COLUMN_PIN,
    COLUMN_INSTANCE,
    COLUMN_CELL,
};

static const Column columns[] = {
    {"name|sink|sinkname|pin|pinname|instance|instancename|inst|instname|sinkid|id",
     .optional = true},
    {X_NAMES "|pinx|sinkx|" CENTRE_X_NAMES, length_units},
    {Y_NAMES "|piny|sinky|" CENTRE_Y_NAMES, length_units},
    {"load|capacitance|cap|loadcap|pincap|loadcapacitance|pincapacitance|inputcap|inputcapacitance|"
     "sinkcap|capacitiveload|cload|cin|cl|c",
     capacitance_units},
    {"delay|downstreamdelay|insertiondelay|latency", time_units, .optional = true},
    {"pin|pinname|clockpin|clkpin|terminal|term|port", .optional = true, .named_only = true},
    {"instance|instancename|inst|instname|component|register|reg|flop", .optional = true,
     .named_only = true},
    {"cell|cellname", .optional = true, .named_only = true},
    {"clock|clockname|clk|clocknet|net|netname|domain|clockdomain", .optional = true,
     .named_only = true, .constant = true},
    {"tier|die|z", .optional = true, .named_only = true, .constant = true},
    {NULL},
};

#define TELLING_HEADINGS                                                                           \
    "cap|load|delay|latency|skew|arrival|offset|width|height|count|scale|pinx|piny"

/* A wide row may be a header of unknown names, and a narrow one a header that lacks a column. The
 * table reader must see both, to refuse them. */
bool sink_table_recognizes(const Table *row)
{
    const bool delimited = row->delimiter != ' ' && !row->comment;
    return table_is_header(row, columns) || (!row->comment && table_header_lacks(row, columns)) ||
           (row->count > COLUMN_LOAD && (delimited || table_is_data(row, 1)));
}

/* The instance whose pin this row names apart from it; "" if there is none. A cell after the pin is
 * the library's. */
static const char *owner_of_pin(const Table *table)
{
    const size_t *places = table->places;
    const char *name = table_text(table, COLUMN_NAME), *pin = table_text(table, COLUMN_PIN);
    const bool named_apart = places[COLUMN_NAME] != places[COLUMN_PIN] && *name;
    if (places[COLUMN_INSTANCE] != SIZE_MAX) {
        const char *instance = table_text(table, COLUMN_INSTANCE);
        return named_apart && strcmp(name, instance) != 0 ? "" : instance;
    }
    if (strchr(pin, '/')) {
        return "";
    }
    return named_apart                                ? name
           : places[COLUMN_CELL] < places[COLUMN_PIN] ? table_text(table, COLUMN_CELL)
                                                      : "";
}

/* Whether `whole` is `part`, or has it as its first or last levels. */
static bool holds_levels(const char *whole, const char *part)
{
    const size_t length = strlen(whole), size = strlen(part);
    return length > size
               ? (strncmp(whole, part, size) == 0 && whole[size] == '/') ||
                     (strcmp(whole + length - size, part) == 0 && whole[length - size - 1] == '/')
               : strcmp(whole, part) == 0;
}

/* The sink's name from whichever columns hold it, for the caller to free. */
static char *name_of_sink(const Table *table, size_t number, Error *error)
{
    const char *owner = owner_of_pin(table), *pin = table_text(table, COLUMN_PIN);
    if (*owner && (!*pin || holds_levels(owner, pin))) {
        return duplicate_text(owner, error);
    }
    if (*owner && !holds_levels(pin, owner)) {
        const size_t size = strlen(owner) + strlen(pin) + 2;
        char *name;
        if (ALLOCATE(name, size, error)) {
            format_text(name, size, "%s/%s", owner, pin);
        }
        return name;
    }
    if (*owner || table->places[COLUMN_NAME] != SIZE_MAX) {
        return duplicate_text(*owner ? pin : table_text(table, COLUMN_NAME), error);
    }
    warn(table->warnings, "no column is headed name, so the sinks are numbered from 0");
    char digits[24];
    format_text(digits, sizeof digits, "%zu", number);
    return duplicate_text(digits, error);
}

static void warn_of_row(const Table *table, const char *name, Sink sink)
{
    const TextReader *reader = table->reader;
    if (sink.load > 0 && sink.load < LEAST_LIKELY_LOAD && !table->units[COLUMN_LOAD]) {
        warn(table->warnings, "loads are taken as fF, and some are tiny: head the column "
                              "\"load (pF)\" or \"load (F)\" for those units");
    }
    if (same_word(name, "total") || same_word(name, "sum")) {
        warn(table->warnings, "%s:%zu: the row \"%s\" is taken as a sink", reader->name,
             reader->number, name);
    }
    if (reader->recoded) {
        warn(table->warnings, "%s is not UTF-8, and its names are read as Windows-1252",
             reader->name);
    }
}

static bool read_row(Table *table, SinkFile *file, Error *error)
{
    Sink sink = {0};
    if (!table_value(table, COLUMN_X, &sink.at.x, error) ||
        !table_value(table, COLUMN_Y, &sink.at.y, error) ||
        !table_value(table, COLUMN_LOAD, &sink.load, error) ||
        !table_value(table, COLUMN_DELAY, &sink.delay, error)) {
        return false;
    }
    char *name = name_of_sink(table, file->sinks->count, error);
    if (!name) {
        return false;
    }
    warn_of_row(table, name, sink);
    const bool added = sinks_add(file->sinks, name, sink, error);
    free(name);
    return added || text_fail_here(table->reader, error);
}

/* Makes `scaled` the unit of both coordinates, unless the header names another. */
static bool impose_scale(Table *table, const Unit *scaled, Error *error)
{
    for (size_t column = COLUMN_X; column <= COLUMN_Y; column++) {
        const Unit *stated = table->units[column];
        if (stated && fabs(stated->scale / scaled->scale - 1) > 1e-9) {
            return text_fail(table->reader, error,
                             "the header's unit of length is %g um, but -scale is %g",
                             stated->scale, scaled->scale);
        }
        table->units[column] = scaled;
    }
    return true;
}

bool sink_table_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error)
{
    const Unit scaled = {"", file->scale};
    Table table = {.reader = reader, .warnings = warnings, .telling = TELLING_HEADINGS};
    bool ok = table_start(&table, columns, error) &&
              (!given(file->scale) || impose_scale(&table, &scaled, error));
    while (ok && table_next_row(&table, error)) {
        ok = read_row(&table, file, error);
    }
    if (table.change.kind != ERROR_NONE) {
        warn(warnings, "%s, but all rows are taken as sinks of one clock on one die",
             table.change.message);
    }
    table_free(&table);
    return ok && !reader->failed;
}
