/* Files that list a clock's sinks. */
#pragma once

#include "formats/text/table.h"
#include "synthesis/htree.h"

typedef enum { SINKS_UCLA, SINKS_ISPD, SINKS_CSV } SinkFormat;

/* All that a file holds, in the interface's units. What it lacks is NAN or empty. */
typedef struct {
    SinkFormat format;
    double scale; /* um to a coordinate of the file */
    SinkSet *sinks;
    Box die;
    Point source;
    double driver;         /* ohm */
    double max_slew;       /* ps */
    double max_total_load; /* fF, of the whole network */
    double vdd;            /* V, the first given */
    Layer *layers;
    size_t layer_count, layer_capacity;
    Gate *buffers;
    size_t buffer_count, buffer_capacity;
    Box *blockages;
    size_t blockage_count, blockage_capacity;
} SinkFile;

/* A `format` of NONE is told from the content, and a `scale` of NAN from the file. Free `file` even
 * on failure. */
bool sink_file_read(TextReader *reader, int format, double scale, SinkFile *file,
                    Warnings *warnings, Error *error);
void sink_file_free(SinkFile *file);

/* The formats. Each is given a file with no sinks, whose scale may be NAN. */
bool ucla_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error);
bool ispd_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error);
bool sink_table_read(TextReader *reader, SinkFile *file, Warnings *warnings, Error *error);

/* Whether a file of that format begins here, past any titles and comments. */
bool ucla_recognizes(const char *line);
bool ispd_recognizes(const char *line);
bool sink_table_recognizes(const Table *row);

/* Adds a layer, from ohm and fF for each of the file's units of length. */
bool sink_file_add_layer(SinkFile *file, double resistance, double capacitance, Error *error);
