/* Sinks as a table: a name, x, y, a load and perhaps a delay. */
#include "formats/sinks/sink_file.h"

#define LEAST_LIKELY_LOAD 0.05 /* fF; less than any gate has */

enum { COLUMN_NAME, COLUMN_X, COLUMN_Y, COLUMN_LOAD, COLUMN_DELAY };

static const Column columns[] = {
    {"name|sink|sinkname|pin|pinname|instance|instancename|inst|sinkid|id", .optional = true},
    {"x|xcoord|xcoordinate|xpos|xposition", length_units},
    {"y|ycoord|ycoordinate|ypos|yposition", length_units},
    {"load|capacitance|cap|loadcap|pincap|loadcapacitance|capacitiveload|cload|cin|cl|c",
     capacitance_units},
    {"delay|downstreamdelay|insertiondelay|latency", time_units, .optional = true},
    {NULL},
};

/* A wide row may be a header of unknown names, which the table reader must see and refuse. */
bool sink_table_recognizes(const Table *row)
{
    const bool delimited = row->delimiter != ' ' && !row->comment;
    return table_is_header(row, columns) ||
           (row->count > COLUMN_LOAD && (delimited || table_is_data(row, 1)));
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
    char number[24];
    const char *name = table_text(table, COLUMN_NAME);
    if (table->places[COLUMN_NAME] == SIZE_MAX) {
        warn(table->warnings, "no column is headed name, so the sinks are numbered from 0");
        format_text(number, sizeof number, "%zu", file->sinks->count);
        name = number;
    }
    warn_of_row(table, name, sink);
    return sinks_add(file->sinks, name, sink, error) || text_fail_here(table->reader, error);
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
    Table table = {.reader = reader, .warnings = warnings};
    bool ok = table_start(&table, columns, error) &&
              (!given(file->scale) || impose_scale(&table, &scaled, error));
    while (ok && table_next_row(&table, error)) {
        ok = read_row(&table, file, error);
    }
    table_free(&table);
    return ok && !reader->failed;
}
