/* thermal_map solve. */
#include "formats/maps/stack_writer.h"
#include "tcl/binding/progress.h"
#include "tcl/thermal/map_series.h"
#include "tcl/thermal/workload.h"
#include "thermal/steady_state.h"

typedef struct {
    ChipQuery chip;
    Workload workload;
    Tcl_Obj *workloads;
    char *grid_path;
} SolveQuery;

static const Option solve_options[] = {
    OPTION_GROUP(chip_options, offsetof(SolveQuery, chip)),
    OPTION_GROUP(workload_options, offsetof(SolveQuery, workload)),
    {"-workloads", &value_type, offsetof(SolveQuery, workloads), "{{OPTION VALUE ...} ...}", NULL,
     "for each of several maps that share one set-up, its own -power, -row, -power_report, -boxes "
     "or -power_scale"},
    {"-grid_file", &file_type, offsetof(SolveQuery, grid_path), NULL, NULL,
     "a file to write every layer to, as HotSpot's -grid_steady_file"},
    PROGRESS_OPTION,
    {NULL},
};

/* What the workloads share. */
typedef struct {
    Call *call;
    const SolveQuery *query;
    ChipModel chip;
    StackSolver *solver;
    MapSeries series;
    Output *output; /* of -grid_file, or NULL */
} SolveRun;

static ThermalMap *solve_workload(SolveRun *run, const Workload *workload, WorkSpan span)
{
    const ChipModel *chip = &run->chip;
    Error *error = &run->call->error;
    StackField field = {0};
    HeatBalance balance;
    ThermalMap *map = NULL;
    if ((run->output ? field_add_all(&field, &chip->stack, error)
                     : chip_add_layers(chip, &field, error)) &&
        workload_spread(run->call, workload, chip, chip_design(&run->query->chip), &field,
                        work_part(span, 0, 0.1)) &&
        steady_state(run->solver, &chip->stack, &chip->leakage, &field, &balance,
                     work_part(span, 0.1, 0.9), error)) {
        map = chip_map(chip, field.layers[chip->layer], balance, work_part(span, 0.9, 1), error);
    }
    if (map && run->output) {
        stack_write_hotspot(&field, &chip->stack, run->output);
    }
    field_free(&field);
    return map;
}

/* A map's warnings are those of the set-up and of its own workload. */
static bool solve_listed(void *context, const Workload *workload, WorkSpan span)
{
    SolveRun *run = context;
    const int shared_warnings = run->call->warnings.count;
    const bool ok = series_add(&run->series, solve_workload(run, workload, span), 0);
    run->call->warnings.count = shared_warnings;
    return ok;
}

/* The file is put in place last, when nothing else can fail. */
static bool solve_one(SolveRun *run, WorkSpan span)
{
    Call *call = run->call;
    const char *path = run->query->grid_path;
    if (path &&
        !(run->output = output_open_within(path, work_quietly(&call->work), &call->error))) {
        return false;
    }
    const bool ok = solve_listed(run, &run->query->workload, span);
    Words maps;
    return series_finish(&run->series, path ? output_close(run->output, ok, &call->error) : ok) &&
           parse_words(call, call->result, &maps) && call_return(call, maps.items[0]);
}

static bool run_solve(Call *call, void *arguments)
{
    SolveQuery *query = arguments;
    if (query->workloads && query->grid_path) {
        return fail(&call->error, ERROR_USAGE, "-grid_file is for one map, not for -workloads");
    }
    SolveRun run = {call, query, .series = {call}};
    const WorkSpan span = call_stage(call, "temperatures");
    if (chip_set_up(call, &query->chip, &run.chip)) {
        run.solver = stack_solver_create(&run.chip.stack, INFINITY, call_stage(call, "package"),
                                         &call->error);
    }
    const bool ok =
        run.solver &&
        (query->workloads
             ? series_finish(&run.series, workloads_visit(call, query->workloads, &query->workload,
                                                          solve_listed, &run, span))
             : solve_one(&run, span));
    stack_solver_free(run.solver);
    chip_model_free(&run.chip);
    return ok;
}

const Command solve_subcommand = {
    .name = "solve",
    .summary =
        "Finds the steady temperatures of a die or a stack from its power, by HotSpot's grid "
        "model.",
    .options = solve_options,
    .size = sizeof(SolveQuery),
    .run = run_solve,
    .returns = "a map or, with -workloads, a list of maps",
};
