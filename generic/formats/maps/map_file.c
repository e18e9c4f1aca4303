/* Tells the map formats apart, and settles the units and the die for all of them. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/maps/map_reading.h"

enum { CELSIUS, KELVIN }; /* places in temperature_units */

/* Chips work below this in C, and above it in kelvin. */
#define UNIT_DIVIDE 200.0
#define ROOM_CELSIUS 20.0

static bool is_kelvin_format(MapFormat format)
{
    return format == MAP_HOTSPOT || format == MAP_BLOCKS || format == MAP_3D_ICE ||
           format == MAP_PACT || format == MAP_VTK;
}

bool reading_add_field(MapReading *reading, size_t index)
{
    const size_t most_per_cell = is_kelvin_format(reading->format) ? 1 : 5;
    if (reading->count == most_per_cell * MAX_MAP_CELLS) {
        error_set(reading->error, ERROR_LIMIT, "a map has at most %d cells", MAX_MAP_CELLS);
        return text_fail_here(reading->table.reader, reading->error);
    }
    return RESERVE(reading->numbers, reading->capacity, reading->count + 1, reading->error) &&
           table_number(&reading->table, index, &reading->numbers[reading->count++],
                        reading->error);
}

bool reading_take_map(MapReading *reading, ThermalMap *map)
{
    reading->map = map;
    return map || reading_fail_within(reading);
}

bool reading_fill_grid(MapReading *reading, GridShape shape, RowOrder usual_order)
{
    const MapRequest *request = reading->request;
    const size_t rows = (size_t)shape.rows, columns = (size_t)shape.columns;
    if (!given(reading->die.x0)) {
        error_set(reading->error, ERROR_USAGE,
                  "the file does not hold the die's size: give -die or -floorplan");
        return reading_fail_within(reading);
    }
    if (!reading_take_map(reading, map_create(reading->die, rows, columns, reading->error))) {
        return false;
    }
    const RowOrder order = request->first_row == ROWS_UNSTATED ? usual_order : request->first_row;
    for (size_t row = 0; row < rows; row++) {
        const size_t place = order == ROWS_FROM_TOP ? rows - 1 - row : row;
        memcpy(reading->map->celsius + place * columns, reading->numbers + row * columns,
               columns * sizeof(double));
    }
    return true;
}

static bool infer_unit(MapReading *reading, Range values)
{
    const bool kelvin = is_kelvin_format(reading->format);
    if (kelvin ? values.low < UNIT_DIVIDE : values.high > UNIT_DIVIDE) {
        return reading_fail(reading,
                            "values from %g to %g are too %s, and the file states no unit: give "
                            "-units K or -units C",
                            values.low, values.high,
                            kelvin ? "cold for the kelvin of this format"
                                   : "hot for Celsius and may be kelvin");
    }
    if (!kelvin && values.high < ROOM_CELSIUS) {
        warn(reading->warnings,
             "no value is above %g C: does the file hold power, or a rise in temperature? "
             "thermal_map solve takes power",
             values.high);
    }
    if (!kelvin) {
        warn(reading->warnings, "temperatures are taken to be in C; -units says otherwise");
    }
    reading->unit = &temperature_units[kelvin ? KELVIN : CELSIUS];
    return true;
}

static bool settle_unit(MapReading *reading, Range values)
{
    if (reading->request->temperature_unit == NONE) {
        return reading->unit || infer_unit(reading, values);
    }
    const Unit *stated = &temperature_units[reading->request->temperature_unit];
    if (reading->unit && reading->unit != stated) {
        return reading_fail(reading, "-units contradicts the unit in the header");
    }
    reading->unit = stated;
    return true;
}

static bool convert_to_celsius(MapReading *reading)
{
    double *cells = reading->map->celsius;
    const size_t count = reading->map->x.count * reading->map->y.count;
    Range values = EMPTY_RANGE;
    for (size_t i = 0; i < count; i++) {
        values = range_with(values, cells[i]);
    }
    if (!settle_unit(reading, values)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        cells[i] = cells[i] * reading->unit->scale + reading->unit->offset;
    }
    if (reading->unit == &temperature_units[KELVIN] && values.low < UNIT_DIVIDE) {
        warn(reading->warnings, "%g K is very cold: is the file in C? See -units", values.low);
    } else if (reading->unit == &temperature_units[CELSIUS] && values.high > UNIT_DIVIDE) {
        warn(reading->warnings, "%g C is very hot: is the file in kelvin? See -units", values.high);
    }
    return true;
}

/* PACT writes each layer to a file of its own, as NAME.layer2. */
static bool is_named_for_layer(const char *name, int layer)
{
    char ending[24];
    const size_t length = format_text(ending, sizeof ending, ".layer%d", layer);
    const char *found = strstr(name, ending);
    return found && (!found[length] || strcmp(found + length, ".gz") == 0);
}

static bool check_layer(MapReading *reading)
{
    const int layer = reading->request->layer;
    const MapFormat format = reading->format;
    return layer == 0 || format == MAP_HOTSPOT || format == MAP_BLOCKS || reading->layered ||
           is_named_for_layer(reading->table.reader->name, layer) ||
           reading_fail(reading, "there is no -layer %d: the file has only one%s", layer,
                        format == MAP_3D_ICE ? ", and 3D-ICE writes a Tmap for each die"
                        : format == MAP_PACT ? "; give its name without .layerN"
                                             : "");
}

static bool finish_map(MapReading *reading)
{
    if (!check_layer(reading)) {
        return false;
    }
    reading->map->time = reading->time;
    if (given(reading->die.x0)) {
        map_warn_of_move(reading->map->die, reading->die, reading->warnings);
        map_move(reading->map, reading->die);
    }
    const Box die = reading->map->die;
    if (larger(die.x1 - die.x0, die.y1 - die.y0) > LARGEST_DIE) {
        warn(reading->warnings,
             "the die " BOX_FORMAT " um is larger than a wafer: is it in nm or database units?",
             BOX_VALUES(die));
    }
    return convert_to_celsius(reading) &&
           (map_finish_within(reading->map, work_quietly(reading->table.reader->work),
                              reading->error) ||
            reading_fail_within(reading));
}

/* Whether the file may be in this format, given what is known so far. */
static bool may_be(const MapReading *reading, MapFormat format)
{
    const bool is_csv = format == MAP_MATRIX || format == MAP_POINTS || format == MAP_BOXES;
    return reading->format == format || reading->format == MAP_DETECT ||
           (reading->format == MAP_CSV && is_csv) ||
           (reading->format == MAP_HOTSPOT && format == MAP_BLOCKS);
}

/* Reads on from this row in a format that is now certain. */
static bool read_as(MapReading *reading, MapFormat format, bool (*read)(MapReading *))
{
    reading->format = format;
    table_keep_row(&reading->table);
    return read(reading);
}

/* HotSpot's first line, as against a matrix of two columns that starts at 0 C. */
static bool is_cell_zero(const Table *table)
{
    const char *text = table_field(table, 1);
    double value = 0;
    return table->count == 2 && strcmp(table_field(table, 0), "0") == 0 &&
           ((table->delimiter == '\t' && strchr(text, '.')) || !parse_number(text, &value) ||
            value > UNIT_DIVIDE);
}

/* PACT's first line, as against a matrix of one column in C. */
static bool is_lone_kelvin(const Table *table)
{
    double value;
    return table->count == 1 &&
           !(parse_number(table_field(table, 0), &value) && value < UNIT_DIVIDE);
}

/* A word and then numbers, as "Die size,200,200": a title if a header follows, or else a fault. */
static void note_slip(MapReading *reading)
{
    double unused;
    if (reading->slip.kind == ERROR_NONE) {
        (void)table_number(&reading->table, 0, &unused, &reading->slip);
    }
}

static bool check_no_slip(MapReading *reading)
{
    return reading->slip.kind == ERROR_NONE ||
           fail(reading->error, reading->slip.kind, "%s", reading->slip.message);
}

static bool read_bare_numbers(MapReading *reading)
{
    Table *table = &reading->table;
    const MapFormat format = reading->format;

    if (!check_no_slip(reading)) {
        return false;
    }
    table_settle(table);
    if (format == MAP_POINTS || format == MAP_BOXES) {
        assume_map_header(reading, format == MAP_POINTS ? POINT_FIELDS : BOX_FIELDS);
        return read_map_columns(reading);
    }
    if (format == MAP_PACT || (format == MAP_DETECT && is_lone_kelvin(table))) {
        return read_as(reading, MAP_PACT, read_cell_list);
    }
    if (format == MAP_HOTSPOT || (format == MAP_DETECT && is_cell_zero(table))) {
        return read_as(reading, MAP_HOTSPOT, read_hotspot_grid);
    }
    return read_as(reading, format, read_map_sheet);
}

/* 3D-ICE says in a comment what kind of map follows. */
static bool note_title(MapReading *reading)
{
    const Table *table = &reading->table;
    const char *line = table->reader->line;
    reading->title_width = table->comment ? 0 : table->count;
    reading->title_has_coordinates = !table->comment && names_coordinates(table);
    const Unit *unit = unit_of_title(table);
    reading->unit = unit ? unit : reading->unit;
    if (table->comment && strstr(line, "Power map for layer")) {
        return text_fail(table->reader, reading->error, "this is a map of power, not temperature");
    }
    if (may_be(reading, MAP_3D_ICE) && strstr(line, "Thermal map for layer")) {
        reading->format = MAP_3D_ICE;
        return !strstr(line, "xyaxis_") ||
               text_fail(table->reader, reading->error,
                         "3D-ICE's non-uniform grid is not read: join the map and its xyaxis file "
                         "into boxes x0,y0,x1,y1,T");
    }
    return true;
}

/* Passes the titles, up to the first row that tells the format. */
static bool read_any_format(MapReading *reading)
{
    Table *table = &reading->table;
    const Floorplan *floorplan = reading->request->floorplan;
    bool has_blocks = false;
    while (reading->format != MAP_BLOCKS && table_next_row(table, reading->error)) {
        if (reading->format == MAP_VTK ||
            (may_be(reading, MAP_VTK) && strstr(table->reader->line, "# vtk DataFile"))) {
            reading->format = MAP_VTK;
            return read_vtk_layer(reading);
        }
        if ((may_be(reading, MAP_BOXES) && is_box_header(reading)) ||
            (may_be(reading, MAP_POINTS) && is_point_header(reading))) {
            return table_take_header(table, reading->columns, reading->error) &&
                   read_map_columns(reading);
        }
        if (may_be(reading, MAP_HOTSPOT) && is_hotspot_heading(table)) {
            return read_as(reading, MAP_HOTSPOT, read_hotspot_grid);
        }
        if (table_is_data(table, 0)) {
            if (starts_sheet(table)) {
                return read_bare_numbers(reading);
            }
            note_slip(reading);
        }
        has_blocks = may_be(reading, MAP_BLOCKS) && is_hotspot_block(table);
        if (has_blocks && floorplan && names_a_block(reading)) {
            return read_as(reading, MAP_BLOCKS, read_hotspot_blocks);
        }
        if (!note_title(reading) || !(has_blocks || table_pass_title(table, reading->error))) {
            return false;
        }
    }
    if (table->reader->failed) {
        return false;
    }
    return has_blocks || reading->format == MAP_BLOCKS
               ? read_hotspot_blocks(reading)
               : check_no_slip(reading) &&
                     reading_fail(reading, "found no temperatures in any known -format");
}

bool map_read_steps(TextReader *reader, const MapRequest *request, StepVisitor *visit,
                    void *context, Warnings *warnings, Error *error)
{
    MapReading reading = {.table = {.reader = reader, .warnings = warnings},
                          .request = request,
                          .format = request->format,
                          .time = NAN,
                          .warnings = warnings,
                          .error = error};
    reading.die =
        !given(request->die.x0) && request->floorplan ? request->floorplan->die : request->die;
    bool ok = read_any_format(&reading);
    while (ok && (ok = finish_map(&reading))) {
        ThermalMap *map = reading.map;
        reading.map = NULL;
        ok = visit(context, map, &reading.more, error);
        if (!ok || !reading.more) {
            break;
        }
        reading.more = false;
        reading.count = 0;
        ok = read_as(&reading, reading.format,
                     reading.format == MAP_HOTSPOT ? read_hotspot_grid : read_map_sheet);
    }
    map_release(reading.map);
    table_free(&reading.table);
    free(reading.numbers);
    return ok;
}

typedef struct {
    const TextReader *reader;
    ThermalMap *map;
} OnlyStep;

// NOLINTNEXTLINE(readability-non-const-parameter): it is a StepVisitor
static bool keep_only_step(void *context, ThermalMap *map, bool *more, Error *error)
{
    OnlyStep *only = context;
    if (*more) {
        map_release(map);
        return text_fail(only->reader, error,
                         "a second map begins: choose among a transient's with -step");
    }
    only->map = map;
    return true;
}

ThermalMap *map_read(TextReader *reader, const MapRequest *request, Warnings *warnings,
                     Error *error)
{
    OnlyStep only = {reader};
    return map_read_steps(reader, request, keep_only_step, &only, warnings, error) ? only.map
                                                                                   : NULL;
}
