/* Temperature maps, from files and to them. */
#pragma once

#include "formats/text/output.h"
#include "formats/text/text.h"
#include "thermal/floorplan.h"
#include "thermal/map.h"

typedef enum {
    MAP_DETECT = NONE,
    MAP_HOTSPOT, /* a grid, or blocks */
    MAP_BLOCKS,
    MAP_CSV, /* whichever of the next three it holds */
    MAP_MATRIX,
    MAP_POINTS,
    MAP_BOXES,
    MAP_3D_ICE,
    MAP_PACT,
    MAP_VTK, /* 3D-ICE's, of a whole stack */
} MapFormat;

typedef enum { ROWS_UNSTATED = NONE, ROWS_FROM_BOTTOM, ROWS_FROM_TOP } RowOrder;

/* What the user says about a file. */
typedef struct {
    MapFormat format;
    Box die;                    /* x0 is NAN if not given */
    const Floorplan *floorplan; /* or NULL */
    GridShape grid;             /* 0 rows if not given */
    int layer;
    int temperature_unit, length_unit; /* places in the lists of formats/text/table.h, or NONE */
    RowOrder first_row;
} MapRequest;

/* Refuses a file that has several steps in time. */
ThermalMap *map_read(TextReader *reader, const MapRequest *request, Warnings *warnings,
                     Error *error);

/* Takes over the map of one step. It may clear `more`, which says that another step follows. */
typedef bool StepVisitor(void *context, ThermalMap *map, bool *more, Error *error);

/* Reads a transient of HotSpot or 3D-ICE a step at a time. Any other file is one step. */
bool map_read_steps(TextReader *reader, const MapRequest *request, StepVisitor *visit,
                    void *context, Warnings *warnings, Error *error);

/* One layer of a HotSpot grid file: equal cells, in kelvin, from the top row down. */
void map_write_hotspot(const ThermalMap *map, Output *output);

/* x, y and temperature at each cell's centre. */
void map_write_csv(const ThermalMap *map, Output *output);
