/* thermal_map solve. */
#include "base/memory.h"
#include "formats/power/floorplan_file.h"
#include "formats/power/pact_config.h"
#include "tcl/design/design_commands.h"
#include "tcl/physical_values.h"
#include "tcl/thermal/map_commands.h"
#include "tcl/thermal/workload.h"
#include "thermal/steady_map.h"

enum { DEFAULT_SIDE = 64 }; /* cells */

static const OptionType lateral_type = CHOICE_TYPE("physical", "hotspot7");

/* The defaults are package_complete's, since -config comes between them and the user. */
static const Option package_options[] = {
    {"-ambient", &celsius_type, offsetof(Package, ambient), "C", NULL, "of the air; otherwise 45"},
    {"-r_convec", &nonnegative_type, offsetof(Package, r_convec), "K/W", NULL,
     "from the sink to the air; otherwise 0.1"},
    {"-chip_thickness", &positive_type, offsetof(Package, chip.thickness), "um", NULL,
     "of the silicon; otherwise 150"},
    {"-k_chip", &positive_type, offsetof(Package, chip.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 100"},
    {"-interface_thickness", &positive_type, offsetof(Package, interface.thickness), "um", NULL,
     "of the layer between chip and spreader; otherwise 20"},
    {"-k_interface", &positive_type, offsetof(Package, interface.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 4"},
    {"-spreader_side", &positive_type, offsetof(Package, spreader_side), "um", NULL,
     "of the square heat spreader; otherwise 30000"},
    {"-spreader_thickness", &positive_type, offsetof(Package, spreader.thickness), "um", NULL,
     "its thickness; otherwise 1000"},
    {"-k_spreader", &positive_type, offsetof(Package, spreader.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 400"},
    {"-sink_side", &positive_type, offsetof(Package, sink_side), "um", NULL,
     "of the square heat sink; otherwise 60000"},
    {"-sink_thickness", &positive_type, offsetof(Package, sink.thickness), "um", NULL,
     "its thickness; otherwise 6900"},
    {"-k_sink", &positive_type, offsetof(Package, sink.conductivity), "W/(m K)", NULL,
     "its conductivity; otherwise 400"},
    {"-lateral", &lateral_type, offsetof(Package, lateral), NULL, "physical",
     "hotspot7 swaps a cell's resistances along x and y, as that release does"},
    {NULL},
};

typedef struct {
    char *floorplan_path, *config_path, *materials_path;
    Object *design;
    Box die;
    Workload workload;
    Tcl_Obj *workloads;
    SolverSettings settings;
    Leakage leakage;
    WorkOptions work;
} SolveQuery;

static const Option solve_options[] = {
    {"-floorplan", &file_type, offsetof(SolveQuery, floorplan_path), NULL, NULL,
     "a HotSpot or PACT floorplan, which gives the die and its blocks"},
    {"-design", &design_type, offsetof(SolveQuery, design), NULL, NULL,
     "a placed design, which gives the die and its instances"},
    {"-die", &box_type, offsetof(SolveQuery, die), NULL, NULL,
     "the die; with -floorplan, the box to lay the solved map over"},
    OPTION_GROUP(workload_options, offsetof(SolveQuery, workload)),
    {"-workloads", &value_type, offsetof(SolveQuery, workloads), "{{OPTION VALUE ...} ...}", NULL,
     "for each of several maps that share one set-up, its own -power, -row, -power_report, -boxes "
     "or -power_scale"},
    {"-config", &file_type, offsetof(SolveQuery, config_path), NULL, NULL,
     "a HotSpot or PACT configuration, for the grid, package and leakage that options leave open"},
    {"-materials", &file_type, offsetof(SolveQuery, materials_path), NULL, NULL,
     "a HotSpot materials file, for the materials that -config names"},
    {"-grid", &grid_shape_type, offsetof(SolveQuery, settings.grid), NULL, NULL,
     "cells of the map, in any shape; otherwise 64 x 64"},
    OPTION_GROUP(package_options, offsetof(SolveQuery, settings.package)),
    {"-leakage", &nonnegative_type, offsetof(SolveQuery, leakage.watts), "W", NULL,
     "further power at -leakage_tref, even over the die, which rises with each cell's temperature"},
    {"-leakage_tref", &celsius_type, offsetof(SolveQuery, leakage.tref), "C", NULL,
     "where -leakage holds; otherwise 25"},
    {"-leakage_tc", &nonnegative_type, offsetof(SolveQuery, leakage.growth), "1/C", NULL,
     "leakage goes as exp(tc (T - tref)); otherwise 0.036"},
    {"-progress", &value_type, offsetof(SolveQuery, work.progress), "COMMAND", NULL,
     "called with a stage and the fraction of it done; -code break or an error cancels the work"},
    {NULL},
};

/* What the workloads share. */
typedef struct {
    Call *call;
    SolveQuery *query;
    Work work;
    Floorplan floorplan;
    DieSolver *solver;
    double *leakage_shares;
} Setup;

static bool read_config(Call *call, SolveQuery *query)
{
    Error *error = &call->error;
    if (!query->config_path) {
        return !query->materials_path ||
               fail(error, ERROR_USAGE, "-materials needs the -config that names them");
    }
    Materials materials = {0};
    TextReader list = {0}, config = {0};
    const bool ok =
        (!query->materials_path || (text_open(&list, query->materials_path, error) &&
                                    materials_read(&list, &materials, error))) &&
        text_open(&config, query->config_path, error) &&
        (is_pact_config(&config, error)
             ? pact_config_read(&config, &query->settings, &call->warnings, error)
             : hotspot_config_read(&config, &materials, &query->settings, &call->warnings, error));
    text_close(&list);
    text_close(&config);
    materials_free(&materials);
    return ok;
}

static bool read_floorplan(Setup *setup)
{
    Call *call = setup->call;
    const Floorplan *floorplan = &setup->floorplan;
    const char *path = setup->query->floorplan_path;
    if (setup->query->design) {
        return fail(&call->error, ERROR_USAGE, "give -floorplan or -design, not both");
    }
    return floorplan_read_file(path, &setup->floorplan, &call->warnings, &call->error) &&
           (floorplan->own_material == NONE ||
            fail(&call->error, ERROR_FORMAT,
                 "%s: block \"%.100s\" has its own material, and a block with its own "
                 "conductivity is not modelled",
                 path, names_text(&floorplan->names, (size_t)floorplan->own_material)));
}

/* Finds the die that the heat flows in, and sets the query's to the one that the map lies over. */
static bool find_die(Setup *setup, Box *solid)
{
    SolveQuery *query = setup->query;
    if (query->floorplan_path) {
        if (!read_floorplan(setup)) {
            return false;
        }
        *solid = setup->floorplan.die;
        query->die = given(query->die.x0) ? query->die : *solid;
        map_warn_of_move(*solid, query->die, &setup->call->warnings);
        return true;
    }
    if (!given(query->die.x0) && query->design) {
        query->die = ((const Design *)query->design->data)->die;
    }
    *solid = query->die;
    return (solid->x0 < solid->x1 && solid->y0 < solid->y1) ||
           fail(&setup->call->error, ERROR_USAGE,
                "the die is unknown: give -floorplan, -design or -die");
}

static bool complete_leakage(SolveQuery *query, Box die, Error *error)
{
    Leakage *leakage = &query->leakage, usual = hotspot_leakage(die);
    if (given(leakage->watts)) {
        usual.tref = 25;
    } else if (!query->settings.leaks) {
        return (!given(leakage->tref) && !given(leakage->growth)) ||
               fail(error, ERROR_USAGE, "-leakage_tref and -leakage_tc need -leakage");
    }
    *leakage = (Leakage){given_or(leakage->watts, usual.watts), given_or(leakage->tref, usual.tref),
                         given_or(leakage->growth, usual.growth)};
    return true;
}

/* In HotSpot's model only blocks leak, and the space between them does not. */
static bool leak_in_blocks(Setup *setup, GridShape grid)
{
    const Floorplan *floorplan = &setup->floorplan;
    Raster shares = {floorplan->die, (size_t)grid.rows, (size_t)grid.columns};
    if (!ALLOCATE(shares.cells, shares.rows * shares.columns, &setup->call->error)) {
        return false;
    }
    for (size_t i = 0; i < floorplan->names.count; i++) {
        const Box block = floorplan->boxes[i];
        raster_spread(&shares, block, box_area(block) / box_area(floorplan->die));
    }
    setup->query->leakage.shares = setup->leakage_shares = shares.cells;
    return true;
}

/* For those who will lay our map beside HotSpot's. */
static void warn_of_oblong_cells(const SolveQuery *query, Box die, Warnings *warnings)
{
    const double width = (die.x1 - die.x0) / query->settings.grid.columns;
    const double height = (die.y1 - die.y0) / query->settings.grid.rows;
    if (query->config_path && !query->settings.from_pact &&
        query->settings.package.lateral == LATERAL_PHYSICAL &&
        fabs(width - height) > 1e-3 * width) {
        warn(warnings,
             "the cells are %.4g x %.4g um; HotSpot 7 swaps the resistances along x and y of such "
             "cells, and -lateral hotspot7 repeats its figures",
             width, height);
    }
}

static bool set_up(Setup *setup)
{
    SolveQuery *query = setup->query;
    Error *error = &setup->call->error;
    const bool own_leakage = given(query->leakage.watts);
    Box die;
    if (!find_die(setup, &die) || !read_config(setup->call, query) ||
        !complete_leakage(query, die, error)) {
        return false;
    }
    GridShape *grid = &query->settings.grid;
    *grid = (GridShape){grid->rows ? grid->rows : DEFAULT_SIDE,
                        grid->columns ? grid->columns : DEFAULT_SIDE};
    if (query->settings.htc > 0) {
        package_leave_bare(&query->settings.package, die, query->settings.coating,
                           query->settings.htc);
    }
    package_complete(&query->settings.package);
    package_warn(&query->settings.package, &setup->call->warnings);
    warn_of_oblong_cells(query, die, &setup->call->warnings);
    setup->solver = die_solver_create(&query->settings.package, die, *grid,
                                      work_stage(&setup->work, "package"), error);
    const bool blocks_leak = query->settings.leaks && !own_leakage && query->floorplan_path;
    return setup->solver && (!blocks_leak || leak_in_blocks(setup, *grid));
}

/* A map's warnings are those of the set-up and of its own workload. */
static Tcl_Obj *solve_workload(Setup *setup, const Workload *workload, WorkSpan span)
{
    Call *call = setup->call;
    const SolveQuery *query = setup->query;
    const int shared_warnings = call->warnings.count;
    Raster power = {query->die, (size_t)query->settings.grid.rows,
                    (size_t)query->settings.grid.columns};
    Tcl_Obj *name = NULL;
    if (ALLOCATE(power.cells, power.rows * power.columns, &call->error) &&
        workload_spread(call, workload, query->floorplan_path ? &setup->floorplan : NULL,
                        query->design ? query->design->data : NULL, &power,
                        work_part(span, 0, 0.1))) {
        name = new_map(call, steady_map(setup->solver, &power, query->leakage,
                                        query->settings.package.ambient, work_part(span, 0.1, 1),
                                        &call->error));
    }
    free(power.cells);
    call->warnings.count = shared_warnings;
    return name;
}

static Tcl_Obj *solve_listed(Setup *setup, Tcl_Obj *options, WorkSpan span)
{
    Workload own = {0};
    Tcl_Obj *name = NULL;
    if (options_parse_dict(setup->call, workload_options, options, &own)) {
        const Workload merged = workload_merge(&own, &setup->query->workload);
        name = solve_workload(setup, &merged, span);
    }
    options_release(workload_options, &own);
    return name;
}

static void destroy_maps(Call *call, Tcl_Obj *names)
{
    Words maps;
    for (size_t i = 0; parse_words(call, names, &maps) && i < maps.count; i++) {
        Tcl_DeleteCommand(call->interp, Tcl_GetString(maps.items[i]));
    }
    discard(names);
}

static Tcl_Obj *solve_each(Setup *setup, WorkSpan span)
{
    Call *call = setup->call;
    Words workloads;
    if (!parse_words(call, setup->query->workloads, &workloads)) {
        error_prefix(&call->error, "-workloads");
        return NULL;
    }
    Tcl_Obj *names = new_list();
    for (size_t i = 0; i < workloads.count; i++) {
        const double count = (double)workloads.count;
        const WorkSpan part = work_part(span, (double)i / count, (double)(i + 1) / count);
        /* A callback may have used the list as another type, which frees its items. */
        Tcl_Obj *name = parse_words(call, setup->query->workloads, &workloads)
                            ? solve_listed(setup, workloads.items[i], part)
                            : NULL;
        if (!name) {
            error_prefix(&call->error, "-workloads: workload %zu", i);
            destroy_maps(call, names);
            return NULL;
        }
        list_append(names, name);
    }
    return names;
}

static bool run_solve(Call *call, void *arguments)
{
    SolveQuery *query = arguments;
    Setup setup = {call, query, work_from(call, &query->work)};
    const WorkSpan span = work_stage(&setup.work, "temperatures");
    Tcl_Obj *result = NULL;
    if (set_up(&setup)) {
        result = query->workloads ? solve_each(&setup, span)
                                  : solve_workload(&setup, &query->workload, span);
    }
    die_solver_free(setup.solver);
    free(setup.leakage_shares);
    floorplan_free(&setup.floorplan);
    return result && call_return(call, result);
}

const Command solve_subcommand = {
    .name = "solve",
    .summary = "Finds a die's steady temperatures from its power, by HotSpot's grid model.",
    .options = solve_options,
    .size = sizeof(SolveQuery),
    .run = run_solve,
    .returns = "a map or, with -workloads, a list of maps",
};
