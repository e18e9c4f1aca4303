/* wire_conductance. */
#include "tcl/physical_values.h"
#include "tcl/wire/planning_commands.h"
#include "wire/cross_section.h"
#include "wire/materials.h"

static bool parse_slab(Call *call, Tcl_Obj *value, Slab *slab)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count != 2) {
        return fail_expected(call, "{um K}, where K is W/(m K), oxide, low-k or air", value);
    }
    if (!parse_as(call, &positive_type, words.items[0], &slab->thickness) ||
        !check_quantity(call, &film_quantity, "thickness", slab->thickness)) {
        return false;
    }
    for (size_t i = 0; i < DIELECTRIC_COUNT; i++) {
        if (same_word(Tcl_GetString(words.items[1]), dielectrics[i].name)) {
            slab->conductivity = dielectrics[i].conductivity;
            return true;
        }
    }
    return parse_as(call, &positive_type, words.items[1], &slab->conductivity)
               ? check_quantity(call, &conductivity_quantity, "conductivity", slab->conductivity)
               : fail_expected(call, "a conductivity, oxide, low-k or air", words.items[1]);
}

static bool parse_stack(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    Stack *stack = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count == 0) {
        return fail_expected(call, type->form, value);
    }
    if (words.count > MAX_SLABS) {
        return fail(&call->error, ERROR_LIMIT, "%zu are beyond the limit of %d", words.count,
                    MAX_SLABS);
    }
    for (stack->count = 0; stack->count < words.count; stack->count++) {
        if (!parse_slab(call, words.items[stack->count], &stack->slabs[stack->count])) {
            return false;
        }
    }
    return true;
}

static const OptionType stack_type = {"{{um K} ...}", parse_stack};
static const OptionType top_type = CHOICE_TYPE("insulated", "cooled");

typedef struct {
    CrossSection section;
} ConductanceQuery;

static const Option conductance_options[] = {
    {"LAYER", &layer_type, offsetof(ConductanceQuery, section.layer), NULL, REQUIRED,
     "the layer, for the line's width, thickness, height and dielectric"},
    {"-spacing", &positive_type, offsetof(ConductanceQuery, section.spacing), "um", NULL,
     "the space between the line and its neighbours; without it the line is alone"},
    {"-neighbours", &index_type, offsetof(ConductanceQuery, section.neighbours), NULL, NULL,
     "the number of neighbours on each side; by default they are endless"},
    {"-neighbour_heat", &nonnegative_type, offsetof(ConductanceQuery, section.neighbour_heat), NULL,
     "1", "the heat in each neighbour, as a multiple of the line's own; 0 if they are idle"},
    {"-dielectrics", &stack_type, offsetof(ConductanceQuery, section.stack), NULL, NULL,
     "the thickness and conductivity (or oxide, low-k or air) of each dielectric from the die to "
     "the chip's top; by default the layer's dielectric fills all space"},
    {"-top", &top_type, offsetof(ConductanceQuery, section.top), NULL, "insulated",
     "the condition at the upper face of -dielectrics"},
    {"-resolution", &count_type, offsetof(ConductanceQuery, section.resolution), NULL, "2",
     "the fineness of the mesh, an even number"},
    PROGRESS_OPTION,
    {NULL},
};

static const ResultKey conductance_keys[] = {
    {"conductance", "W/(K m^3)", "the thermal conductance to the die, for wire_layer -conductance"},
    {"top_conductance", "W/(K m^3)", "the thermal conductance to the chip's top"},
    {"thermal_resistance", "K um/W",
     "the thermal resistance of a unit length of the line, to die and top together"},
    {"correction", NULL,
     "the fraction that extrapolation to zero cell size added; the error is smaller"},
    {"cells", NULL, "the number of cells in the finer mesh"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

static bool complete_section(CrossSection *section, Error *error)
{
    if (!given(section->spacing)) {
        if (section->neighbours > 0) {
            return fail(error, ERROR_USAGE, "-neighbours needs -spacing");
        }
        section->neighbours = 0;
    } else if (section->neighbours == NONE) {
        if (section->neighbour_heat != 1) {
            return fail(error, ERROR_USAGE, "-neighbour_heat needs a number of -neighbours");
        }
        section->neighbours = ENDLESS;
    }
    if (section->neighbours > MAX_NEIGHBOURS || section->resolution > MAX_RESOLUTION) {
        return fail(error, ERROR_LIMIT, "the limits are -neighbours %d and -resolution %d",
                    MAX_NEIGHBOURS, MAX_RESOLUTION);
    }
    return section->resolution % 2 == 0 ||
           fail(error, ERROR_VALUE, "-resolution %d is not even", section->resolution);
}

static bool run_conductance(Call *call, void *arguments)
{
    ConductanceQuery *query = arguments;
    CrossSection *section = &query->section;
    Conductance g;
    if (!complete_section(section, &call->error) ||
        !cross_section_solve(section, &g, call_stage(call, "conduction"), &call->error)) {
        return false;
    }
    layer_warn_cooling(&section->layer, &call->warnings);
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put_number(call, dict, "conductance", g.to_die);
    dict_put_number(call, dict, "top_conductance", g.to_top);
    dict_put_number(call, dict, "thermal_resistance",
                    1e18 / ((g.to_die + g.to_top) * layer_area(&section->layer)));
    dict_put_number(call, dict, "correction", g.correction);
    dict_put(dict, "cells", new_count(g.cells));
    return call_return_dict(call, dict);
}

const Command wire_conductance_command = {
    .name = "wire_conductance",
    .summary = "Finds how well a line is cooled, by solving conduction in its cross-section.",
    .options = conductance_options,
    .size = sizeof(ConductanceQuery),
    .run = run_conductance,
    .returns = "a dict",
    .keys = conductance_keys,
};
