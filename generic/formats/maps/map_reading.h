/* What the readers of the several map formats share. */
#pragma once

#include "formats/maps/map_file.h"
#include "formats/text/table_boxes.h"

/* A reader starts with the table at its first row of data. It leaves in `map` the file's own
 * numbers, and map_read turns them to C and lays them over the die. */
typedef struct {
    Table table;
    const MapRequest *request;
    MapFormat format;
    Box die;                    /* as the user gives it, or x0 is NAN */
    size_t title_width;         /* fields in the row above the data */
    bool title_has_coordinates; /* that row names x and y */
    Column
        columns[MAX_COLUMNS]; /* of points or boxes: the coordinates, the temperature, the rest */
    size_t fields;            /* POINT_FIELDS or BOX_FIELDS */
    BoxForm box_form;
    bool layered;      /* a column gives each row's layer */
    int stack_layers;  /* that a file of blocks has named so far */
    bool more;         /* the reader has stopped at the first row of another step in time */
    double time;       /* s, as the file gives it for this step; or NAN */
    size_t step_cells; /* in all the layers of the step before; 0 at the first */
    Error slip;        /* the fault in a title, should it prove to be data; or ERROR_NONE */
    double *numbers;   /* as read so far */
    size_t count, capacity;
    ThermalMap *map;
    const Unit *unit; /* of temperature, if the file states it */
    Warnings *warnings;
    Error *error;
} MapReading;

bool read_hotspot_grid(MapReading *reading);
bool read_hotspot_blocks(MapReading *reading);
bool read_cell_list(MapReading *reading);
bool read_map_columns(MapReading *reading);
bool read_map_sheet(MapReading *reading);
bool read_vtk_layer(MapReading *reading);

/* Whether this row is one of those that stand above a layer: "Layer 0:" or "t = 0.01". */
bool is_hotspot_heading(const Table *table);

/* Whether this row is a name and a number. */
bool is_hotspot_block(const Table *table);

/* Whether this row names a block of the floorplan, in the layer wanted. */
bool names_a_block(MapReading *reading);

/* Whether this row can be the first of a matrix. */
bool starts_sheet(const Table *table);

enum { POINT_FIELDS = 3, BOX_FIELDS = 5 };

/* Whether this row is such a header. If so, each sets the reading's columns. */
bool is_point_header(MapReading *reading);
bool is_box_header(MapReading *reading);

/* Takes this row as the first of points or boxes that have no header. */
void assume_map_header(MapReading *reading, size_t fields);

/* The unit of temperature that this row states as a title, or NULL. */
const Unit *unit_of_title(const Table *table);

/* Whether this row names an x and a y. */
bool names_coordinates(const Table *table);

/* Adds a field of this row to the numbers. */
bool reading_add_field(MapReading *reading, size_t index);

/* Sets `map`; NULL stands for a failure, whose error gains the file's name. */
bool reading_take_map(MapReading *reading, ThermalMap *map);

/* Makes the map of a file that has no coordinates, from numbers that run row by row. */
bool reading_fill_grid(MapReading *reading, GridShape shape, RowOrder usual_order);

/* The same from the top down, for a file that does not state its shape. `row_length` is 0 unless
 * the file shows it. */
bool reading_fill_cells(MapReading *reading, size_t row_length);

/* 0 if that many cells make no square. */
size_t square_side(size_t cells);

/* Makes the map from numbers that are rows of a point's fields, or a box's. */
bool map_patches(MapReading *reading, size_t fields);

/* Whether bare rows of three numbers are points, or rows of five are boxes. */
bool looks_like_patches(MapReading *reading, size_t width, bool *looks);

/* A FORMAT error about the whole file. */
#define reading_fail(reading, ...)                                                                 \
    (error_set((reading)->error, ERROR_FORMAT, __VA_ARGS__), reading_fail_within(reading))
#define reading_fail_within(reading)                                                               \
    fail_within((reading)->error, "%s", (reading)->table.reader->name)
