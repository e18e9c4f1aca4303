/* thermal_map, and its subcommand grid. */
#include "tcl/thermal/map_commands.h"

#include "thermal/temperature.h"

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
    temperature_warn(&(Temperature){TEMPERATURE_MAP, .map = map}, &call->warnings);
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
    .subcommands = (const Command *const[]){&read_subcommand, &grid_subcommand, &solve_subcommand,
                                            &transient_subcommand, &envelope_subcommand, NULL},
};
