#include "formats/sinks/sink_file.h"

#include "base/memory.h"

/* NONE for a title or a comment. */
static int format_of(const Table *row)
{
    const char *line = row->reader->line;
    return ucla_recognizes(line)        ? SINKS_UCLA
           : ispd_recognizes(line)      ? SINKS_ISPD
           : sink_table_recognizes(row) ? SINKS_CSV
                                        : NONE;
}

/* Leaves the line that tells it to be read again. */
static bool tell_format(TextReader *reader, SinkFormat *format, Warnings *warnings, Error *error)
{
    Table table = {.reader = reader, .warnings = warnings};
    int found = NONE;
    while (table_next_row(&table, error)) {
        found = format_of(&table);
        if (found != NONE || !table_pass_title(&table, error)) {
            break;
        }
    }
    table_free(&table);
    if (found == NONE) {
        return !reader->failed &&
               text_fail(reader, error,
                         "found no sinks as UCLA, as ISPD, or as a table of name, x, y and load");
    }
    *format = (SinkFormat)found;
    text_keep_line(reader);
    return true;
}

bool sink_file_read(TextReader *reader, int format, double scale, SinkFile *file,
                    Warnings *warnings, Error *error)
{
    static bool (*const readers[])(TextReader *, SinkFile *, Warnings *, Error *) = {
        [SINKS_UCLA] = ucla_read, [SINKS_ISPD] = ispd_read, [SINKS_CSV] = sink_table_read};
    *file = (SinkFile){.format = (SinkFormat)format,
                       .scale = scale,
                       .sinks = sinks_create(error),
                       .die = {NAN},
                       .source = {NAN},
                       .driver = NAN,
                       .max_slew = NAN,
                       .max_total_load = NAN,
                       .vdd = NAN};
    return file->sinks && (format != NONE || tell_format(reader, &file->format, warnings, error)) &&
           readers[file->format](reader, file, warnings, error) &&
           (file->sinks->count > 0 || text_fail(reader, error, "the file holds no sinks"));
}

void sink_file_free(SinkFile *file)
{
    sinks_release(file->sinks);
    free(file->layers);
    free(file->buffers);
    free(file->blockages);
    *file = (SinkFile){0};
}

bool sink_file_add_layer(SinkFile *file, double resistance, double capacitance, Error *error)
{
    Layer layer = layer_blank();
    layer.resistance = resistance / file->scale;
    layer.capacitance = capacitance / file->scale;
    if (!layer_complete(&layer, error) ||
        !RESERVE(file->layers, file->layer_capacity, file->layer_count + 1, error)) {
        return false;
    }
    file->layers[file->layer_count++] = layer;
    return true;
}
