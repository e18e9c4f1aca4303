/* chip_design, and the class of designs. */
#include "tcl/design/design_commands.h"

#include "tcl/binding/progress.h"

const OptionType design_type = OBJECT_TYPE("DESIGN", &design_class);

bool parse_text_list(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    TextList *list = field;
    bool ok;
    list->items = parse_array(call, value, type->detail, sizeof *list->items, &list->count, &ok);
    return ok;
}

void release_text_list(void *field)
{
    const TextList *list = field;
    release_array(list->items, &text_type, sizeof *list->items, list->count);
}

static void release_design(void *data)
{
    design_free(data);
}

const ObjectClass design_class = {
    {
        .name = "design",
        .summary = "A placed or routed design.",
        .subcommands = (const Command *const[]){&design_info_method, &design_layer_method,
                                                &design_buffer_method, &design_sinks_method,
                                                &design_write_method, &destroy_method, NULL},
    },
    release_design,
};

const OptionType files_type = TEXT_LIST_TYPE("{FILE ...}", &file_type);
static const OptionType bound_type = CHOICE_TYPE("min", "typ", "max");

const Option design_reading_options[] = {
    {"-tcr", &number_type, offsetof(DesignQuery, files.tcr), "1/C", NULL,
     "the temperature coefficient of the wires' resistance, from -tref; by default bulk copper's "
     "0.00393, with a warning"},
    {"-tref", &celsius_type, offsetof(DesignQuery, files.tref), "C", "25",
     "the temperature at which the resistances of the SPEF and the LEF hold"},
    {"-gate_tc", &number_type, offsetof(DesignQuery, files.gate_tc), "1/C", "0",
     "the temperature coefficient of cell delay, from the library's temperature, for cells that "
     "have only one Liberty corner"},
    {"-layers", &layers_type, offsetof(DesignQuery, layers), NULL, NULL,
     "layers whose values replace those of the LEF's layers of the same -name"},
    {"-triplet", &bound_type, offsetof(DesignQuery, files.spef_settings.part), NULL, NULL,
     "which value of a SPEF's min:typ:max to time with; by default the first, as in OpenSTA 3.1.0, "
     "with a warning"},
    {"-pin_range", &bound_type, offsetof(DesignQuery, files.pin_range), NULL, "typ",
     "which end of a pin's capacitance range in Liberty to time with; typ is its plain "
     "capacitance"},
    {"-coupling", &nonnegative_type, offsetof(DesignQuery, files.spef_settings.coupling), "FACTOR",
     "1", "the factor by which each coupling capacitor counts as capacitance to ground"},
    PROGRESS_OPTION,
    {NULL},
};

static const Option read_options[] = {
    {"-lef", &files_type, offsetof(DesignQuery, lef), NULL, REQUIRED,
     "the LEF files: the technology's first, then those of the cells"},
    {"-def", &file_type, offsetof(DesignQuery, files.def), NULL, REQUIRED,
     "the DEF of the placed or routed design"},
    {"-spef", &file_type, offsetof(DesignQuery, files.spef), NULL, NULL,
     "the design's parasitics; without a SPEF they are estimated from the routes"},
    {"-liberty", &files_type, offsetof(DesignQuery, liberty), NULL, NULL,
     "the Liberty files, the timer's own first. A cell that is given at several temperature "
     "corners is interpolated"},
    OPTION_GROUP(design_reading_options, 0),
    {NULL},
};

Design *design_from_query(Call *call, const DesignQuery *query)
{
    DesignFiles files = query->files;
    files.lef = (FileList){query->lef.items, query->lef.count};
    files.liberty = (FileList){query->liberty.items, query->liberty.count};
    files.work = &call->work;
    if ((int)files.spef_settings.part == NONE) {
        files.spef_settings.part = BOUND_MIN;
        files.spef_settings.part_assumed = true;
    }
    files.layers = query->layers.items;
    files.layer_count = query->layers.count;
    if (fabs(files.tcr) > 0.1 || fabs(files.gate_tc) > 0.1) {
        error_set(&call->error, ERROR_VALUE, "%s is a fraction a degree, such as 0.002",
                  fabs(files.tcr) > 0.1 ? "-tcr" : "-gate_tc");
        return NULL;
    }
    if (files.spef_settings.coupling > 10) {
        error_set(&call->error, ERROR_VALUE, "-coupling is a factor of at most 10");
        return NULL;
    }
    return design_read(&files, &call->error);
}

static bool run_read(Call *call, void *arguments)
{
    return call_return_object(call, &design_class, design_from_query(call, arguments));
}

static const Command read_subcommand = {
    .name = "read",
    .summary = "Reads a design from its LEF, DEF, SPEF and Liberty files, which may be zipped.",
    .options = read_options,
    .size = sizeof(DesignQuery),
    .run = run_read,
    .returns = "a design, whose info says what did not match",
};

static const Command chip_design_command = {
    .name = "chip_design",
    .summary = "Reads a placed or routed design, from files or from the running OpenROAD.",
    .subcommands = (const Command *const[]){&read_subcommand, &host_subcommand, NULL},
};

const Command *const design_commands[] = {&chip_design_command, &clock_branches_command,
                                          &clock_eco_command, NULL};
