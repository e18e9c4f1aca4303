#include "tcl/thermal/chip_setup.h"

#include "formats/power/floorplan_file.h"
#include "formats/power/layer_file.h"
#include "formats/power/pact_config.h"

enum { DEFAULT_SIDE = 64 }; /* cells */

typedef struct {
    ChipQuery *query;
    ChipModel *chip;
    Materials materials;
    bool pact_stack; /* the layer file is PACT's */
    const Work *work;
    Warnings *warnings;
    Error *error;
} ChipSetup;

/* The option parser clears only the settings that a command has options for. */
static void leave_time_open(SolverSettings *settings)
{
    Package *package = &settings->package;
    package->chip.heat_capacity = package->interface.heat_capacity = NAN;
    package->spreader.heat_capacity = package->sink.heat_capacity = NAN;
    package->c_convec = package->lumping = settings->initial = settings->interval = NAN;
}

static bool read_config(ChipSetup *setup)
{
    ChipQuery *query = setup->query;
    SolverSettings *settings = &query->settings;
    Error *error = setup->error;
    if (query->materials_path && !query->config_path && !settings->stack_path) {
        return fail(error, ERROR_USAGE, "-materials needs the -config or -stack that names them");
    }
    const WorkSpan span = work_quietly(setup->work);
    TextReader list = {0}, config = {0};
    const bool ok =
        (!query->materials_path || (text_open_within(&list, query->materials_path, span, error) &&
                                    materials_read(&list, &setup->materials, error))) &&
        (!query->config_path ||
         (text_open_within(&config, query->config_path, span, error) &&
          (is_pact_config(&config, error)
               ? pact_config_read(&config, &setup->materials, settings, setup->warnings, error)
               : hotspot_config_read(&config, &setup->materials, settings, setup->warnings,
                                     error))));
    text_close(&list);
    text_close(&config);
    return ok;
}

/* One die: its silicon, which is all that can have a floorplan. */
static bool add_silicon(ChipSetup *setup)
{
    const ChipQuery *query = setup->query;
    DieStack *stack = &setup->chip->stack;
    StackLayer *silicon = stack_add_layer(stack, setup->error);
    if (!silicon) {
        return false;
    }
    *silicon = (StackLayer){{NAN, NAN, NAN}, .spreads = true, .powered = true};
    if (query->floorplan_path) {
        const bool ok =
            floorplan_read_file(query->floorplan_path, &setup->materials, &silicon->floorplan,
                                setup->work, setup->warnings, setup->error);
        stack->die = silicon->floorplan.die;
        return ok;
    }
    stack->die = !given(query->die.x0) && query->design ? chip_design(query)->die : query->die;
    return (stack->die.x0 < stack->die.x1 && stack->die.y0 < stack->die.y1) ||
           fail(setup->error, ERROR_USAGE,
                "the die is unknown: give -floorplan, -stack, -design or -die");
}

static bool find_layers(ChipSetup *setup)
{
    const ChipQuery *query = setup->query;
    ChipModel *chip = setup->chip;
    const char *stack_path = query->settings.stack_path;
    if (query->floorplan_path && query->design) {
        return fail(setup->error, ERROR_USAGE, "give -floorplan or -design, not both");
    }
    if (query->floorplan_path && stack_path) {
        return fail(setup->error, ERROR_USAGE,
                    "the stack %s names its own floorplans: leave out -floorplan, or else -stack "
                    "and the configuration's -grid_layer_file",
                    stack_path);
    }
    if (!(stack_path
              ? layer_file_load(stack_path, &setup->materials, &chip->stack, &setup->pact_stack,
                                setup->work, setup->warnings, setup->error)
              : add_silicon(setup))) {
        return false;
    }
    chip->die = given(query->die.x0) ? query->die
                : query->design      ? chip_design(query)->die
                                     : chip->stack.die;
    if (query->design && chip_design(query)->area.outline) {
        warn(setup->warnings, "the die is rectilinear, and is solved as its bounding box");
    }
    map_warn_of_move(chip->stack.die, chip->die, setup->warnings);
    return true;
}

/* A layer file lists any interface itself, but PACT adds the coating of a bare die. */
static bool wrap_in_package(ChipSetup *setup)
{
    SolverSettings *settings = &setup->query->settings;
    DieStack *stack = &setup->chip->stack;
    Package *package = &stack->package;
    *package = settings->package;
    if (settings->stack_path && !setup->pact_stack && !setup->query->config_path &&
        (given(package->chip.thickness) || given(package->chip.conductivity) ||
         given(package->interface.thickness) || given(package->interface.conductivity))) {
        warn(setup->warnings,
             "the layer file stands in place of the options for chip and interface");
    }
    if (setup->pact_stack) {
        package->lumping = given_or(package->lumping, 1);
    }
    if (settings->htc > 0) {
        package_leave_bare(package, stack->die, settings->coating, settings->htc);
    }
    package_complete(package);
    package_warn(package, setup->warnings);
    for (size_t i = 0; i < stack->count; i++) {
        slab_complete(&stack->layers[i].slab, package->chip);
    }
    if (settings->stack_path && !(settings->htc > 0)) {
        return true;
    }
    StackLayer *interface = stack_add_layer(stack, setup->error);
    if (interface) {
        *interface = (StackLayer){package->interface, .spreads = true};
    }
    return interface != NULL;
}

/* HotSpot's examples of stacks are all run with -detailed_3D on, which a block's own material needs
 * there. One die of one material is the same whether a layer file or a floorplan gives it. */
static void choose_detail(const ChipSetup *setup)
{
    const SolverSettings *settings = &setup->query->settings;
    DieStack *stack = &setup->chip->stack;
    bool own_material = false, all_spread = true;
    for (size_t i = 0; i < stack->count; i++) {
        own_material = own_material || floorplan_own_material(&stack->layers[i].floorplan) != NONE;
        all_spread = all_spread && stack->layers[i].spreads;
    }
    const bool hotspot_stack = settings->stack_path && !setup->pact_stack;
    stack->detailed = settings->detail == DETAIL_ON;
    if (settings->detail == DETAIL_UNSTATED && hotspot_stack &&
        (own_material || stack_powered_layers(stack) > 1)) {
        stack->detailed = true;
        warn(setup->warnings,
             "-detailed_3D is taken to be on, as in HotSpot's examples of stacks; HotSpot 7 then "
             "counts the sink's resistance one and a half times, and so does this map");
    }
    if (stack->detailed && !all_spread) {
        warn(setup->warnings, "with -detailed_3D on, heat flows along every layer, as in HotSpot");
    }
    if (!stack->detailed && own_material && !setup->pact_stack && !settings->from_pact) {
        warn(setup->warnings,
             "blocks keep their own materials, which HotSpot passes over unless it "
             "has a layer file and -detailed_3D on");
    }
}

static bool choose_layers(const ChipSetup *setup)
{
    const ChipQuery *query = setup->query;
    ChipModel *chip = setup->chip;
    const DieStack *stack = &chip->stack;
    size_t first = 0;
    while (!stack->layers[first].powered) {
        first++;
    }
    chip->layer = query->layer == NONE ? first : (size_t)query->layer;
    chip->power_layer = query->power_layer == NONE ? first : (size_t)query->power_layer;
    if (chip->layer >= stack_depth(stack)) {
        return fail(setup->error, ERROR_VALUE,
                    "there is no -layer %zu: the last is the sink, which is %zu", chip->layer,
                    stack_depth(stack) - 1);
    }
    return (chip->power_layer < stack->count && stack->layers[chip->power_layer].powered) ||
           fail(setup->error, ERROR_VALUE, "-power_layer %zu is not a layer that has power",
                chip->power_layer);
}

static bool complete_leakage(const ChipSetup *setup)
{
    const ChipQuery *query = setup->query;
    const DieStack *stack = &setup->chip->stack;
    const Leakage *own = &query->leakage;
    Leakage *leakage = &setup->chip->leakage, usual = hotspot_leakage(stack->die);
    if (given(own->watts)) {
        usual.tref = 25;
    } else if (!query->settings.leaks) {
        return (!given(own->tref) && !given(own->growth)) ||
               fail(setup->error, ERROR_USAGE, "-leakage_tref and -leakage_tc need -leakage");
    }
    *leakage = (Leakage){given_or(own->watts, usual.watts), given_or(own->tref, usual.tref),
                         given_or(own->growth, usual.growth)};
    return given(own->watts) || stack->blocks.names.count == 0 ||
           leakage_keep_to_blocks(leakage, stack, setup->error);
}

/* For those who will lay our map beside HotSpot's. */
static void warn_of_oblong_cells(const ChipSetup *setup)
{
    const DieStack *stack = &setup->chip->stack;
    const double width = (stack->die.x1 - stack->die.x0) / stack->grid.columns;
    const double height = (stack->die.y1 - stack->die.y0) / stack->grid.rows;
    if (setup->query->config_path && !setup->query->settings.from_pact &&
        stack->package.lateral == LATERAL_PHYSICAL && fabs(width - height) > 1e-3 * width) {
        warn(setup->warnings,
             "the cells are %.4g x %.4g um; HotSpot 7 swaps the resistances along x and y of such "
             "cells, and -lateral hotspot7 repeats its figures",
             width, height);
    }
}

bool chip_set_up(Call *call, ChipQuery *query, ChipModel *chip)
{
    ChipSetup setup = {query, chip, .work = &call->work, .warnings = &call->warnings,
                       .error = &call->error};
    if (!query->in_time) {
        leave_time_open(&query->settings);
    }
    const bool ok = read_config(&setup) && find_layers(&setup);
    materials_free(&setup.materials);
    if (!ok || !wrap_in_package(&setup)) {
        return false;
    }
    const GridShape grid = query->settings.grid;
    chip->stack.grid = (GridShape){grid.rows ? grid.rows : DEFAULT_SIDE,
                                   grid.columns ? grid.columns : DEFAULT_SIDE};
    choose_detail(&setup);
    warn_of_oblong_cells(&setup);
    return stack_check(&chip->stack, setup.error) && stack_list_blocks(&chip->stack, setup.error) &&
           choose_layers(&setup) && complete_leakage(&setup);
}
