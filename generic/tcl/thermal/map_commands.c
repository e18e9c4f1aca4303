/* thermal_map, with its subcommands read and grid. */
#include "tcl/thermal/map_commands.h"

#include "formats/maps/map_file.h"
#include "formats/power/floorplan_file.h"

static bool parse_grid_shape(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    GridShape *shape = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count != 2) {
        return fail_expected(call, type->form, value);
    }
    return parse_as(call, &count_type, words.items[0], &shape->rows) &&
           parse_as(call, &count_type, words.items[1], &shape->columns);
}

const OptionType grid_shape_type = {"{ROWS COLS}", parse_grid_shape};

typedef struct {
    char *path, *floorplan_path;
    MapRequest request;
} MapFileQuery;

static const OptionType format_type =
    CHOICE_TYPE("hotspot", "blocks", "csv", "matrix", "points", "boxes", "3d-ice", "pact");
static const OptionType temperature_unit_type = CHOICE_TYPE("C", "K");
static const OptionType length_unit_type = CHOICE_TYPE("um", "nm", "mm", "cm", "m");
static const OptionType row_order_type = CHOICE_TYPE("bottom", "top");

static const Option read_options[] = {
    {"FILE", &file_type, offsetof(MapFileQuery, path), NULL, REQUIRED, "the map, zipped or not"},
    {"-format", &format_type, offsetof(MapFileQuery, request.format), NULL, NULL,
     "the file's format, where its content does not tell"},
    {"-die", &box_type, offsetof(MapFileQuery, request.die), NULL, NULL,
     "the box to lay the map over, whatever coordinates the file has"},
    {"-floorplan", &file_type, offsetof(MapFileQuery, floorplan_path), NULL, NULL,
     "a HotSpot or PACT floorplan, for the die and for a block file's blocks"},
    {"-grid", &grid_shape_type, offsetof(MapFileQuery, request.grid), NULL, NULL,
     "the shape of a grid that is not square, or the cells to draw blocks on"},
    {"-layer", &index_type, offsetof(MapFileQuery, request.layer), NULL, "0",
     "the layer of a HotSpot file, where 0 is the silicon, or of a table with a layer column"},
    {"-units", &temperature_unit_type, offsetof(MapFileQuery, request.temperature_unit), NULL, NULL,
     "of the temperatures, where the file does not say"},
    {"-length_units", &length_unit_type, offsetof(MapFileQuery, request.length_unit), NULL, NULL,
     "of the coordinates, where the file does not say; otherwise um"},
    {"-first_row", &row_order_type, offsetof(MapFileQuery, request.first_row), NULL, NULL,
     "where a grid's first row lies; otherwise top for HotSpot and PACT, bottom for the rest"},
    PROGRESS_OPTION,
    {NULL},
};

static bool run_read(Call *call, void *arguments)
{
    const MapFileQuery *query = arguments;
    Floorplan floorplan = {0};
    TextReader reader = {0};
    MapRequest request = query->request;
    request.floorplan = query->floorplan_path ? &floorplan : NULL;
    const bool ok =
        (!request.floorplan ||
         floorplan_read_file(query->floorplan_path, &floorplan, &call->warnings, &call->error)) &&
        text_open_within(&reader, query->path, call_stage(call, "reading"), &call->error) &&
        call_return_map(call, map_read(&reader, &request, &call->warnings, &call->error));
    text_close(&reader);
    floorplan_free(&floorplan);
    return ok;
}

static const Command read_subcommand = {
    .name = "read",
    .summary = "Reads a map written by HotSpot, 3D-ICE, PACT, OpenROAD or a spreadsheet.",
    .options = read_options,
    .size = sizeof(MapFileQuery),
    .run = run_read,
    .returns = "a map",
};

typedef struct {
    Box die;
    Tcl_Obj *rows;
} GridQuery;

static const Option grid_options[] = {
    {"-die", &box_type, offsetof(GridQuery, die), NULL, REQUIRED, "the box that the map covers"},
    {"-rows", &value_type, offsetof(GridQuery, rows), "{{C C ...} ...}", REQUIRED,
     "temperatures at the cells' centres, the first row at the lowest y"},
    {NULL},
};

static bool fill_rows(Call *call, Words rows, ThermalMap *map)
{
    const size_t columns = map->x.count;
    for (size_t row = 0; row < rows.count; row++) {
        if (!parse_numbers(call, rows.items[row], &celsius_type, columns,
                           "as many temperatures as in the first row",
                           map->celsius + row * columns)) {
            return fail_within(&call->error, "-rows: row %zu", row);
        }
    }
    return map_finish(map, &call->error);
}

static bool run_grid(Call *call, void *arguments)
{
    const GridQuery *query = arguments;
    Words rows, first = {0};
    if (!parse_words(call, query->rows, &rows) ||
        (rows.count > 0 && !parse_words(call, rows.items[0], &first))) {
        return fail_within(&call->error, "-rows");
    }
    ThermalMap *map = map_create(query->die, rows.count, first.count, &call->error);
    if (!map) {
        return fail_within(&call->error, "-rows");
    }
    if (!fill_rows(call, rows, map)) {
        map_release(map);
        return false;
    }
    return call_return_map(call, map);
}

static const Command grid_subcommand = {
    .name = "grid",
    .summary = "Makes a map from rows of temperatures.",
    .options = grid_options,
    .size = sizeof(GridQuery),
    .run = run_grid,
    .returns = "a map",
};

const Command thermal_map_command = {
    .name = "thermal_map",
    .summary = "Makes a temperature map.",
    .subcommands =
        (const Command *const[]){&read_subcommand, &grid_subcommand, &solve_subcommand, NULL},
};
