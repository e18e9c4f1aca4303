/* clock_tree load, $tree save and $tree write. */
#include "formats/trees/tree_export.h"
#include "formats/trees/tree_file.h"
#include "tcl/binding/doubts.h"
#include "tcl/trees/tree_commands.h"

static const Option load_options[] = {
    {"FILE", &file_type, 0, NULL, REQUIRED, "a file that $tree save wrote"},
    PROGRESS_OPTION,
    {NULL},
};

static bool run_load(Call *call, void *arguments)
{
    TextReader reader;
    if (!text_open_within(&reader, *(char **)arguments, call_stage(call, "reading"),
                          &call->error)) {
        return false;
    }
    Tree *tree = tree_file_read(&reader, &call->error);
    text_close(&reader);
    return call_return_object(call, &tree_class, tree);
}

const Command load_subcommand = {
    .name = "load",
    .summary = "Reads a saved tree. Nothing in the file is evaluated.",
    .options = load_options,
    .size = sizeof(char *),
    .run = run_load,
    .returns = "a tree",
};

static const Option destination_options[] = {
    {"FILE", &file_type, 0, NULL, REQUIRED, "the file to write, zipped if it ends in .gz"},
    {NULL},
};

static const Option save_options[] = {
    OPTION_GROUP(destination_options, 0),
    PROGRESS_OPTION,
    {NULL},
};

/* The tree's notes, and the doubts that its object carries. */
static bool gather_notes(Call *call, const Tree *tree, Names *notes)
{
    bool ok = true;
    for (size_t i = 0; ok && i < tree->notes.count; i++) {
        ok = names_intern(notes, names_text(&tree->notes, i), &call->error) != NONE;
    }
    const char *doubt;
    for (size_t i = 0; ok && (doubt = doubt_at(call->doubts, i)); i++) {
        ok = names_intern(notes, doubt, &call->error) != NONE;
    }
    return ok;
}

static bool run_save(Call *call, void *arguments)
{
    const Tree *tree = call->self->data;
    Tree noted = *tree; /* which borrows all but its notes */
    noted.notes = (Names){0};
    Output *output =
        gather_notes(call, tree, &noted.notes)
            ? output_open_within(*(char **)arguments, call_stage(call, "writing"), &call->error)
            : NULL;
    if (output) {
        tree_file_write(&noted, output);
    }
    names_free(&noted.notes);
    return output && output_close(output, true, &call->error);
}

const Command tree_save_method = {
    .name = "save",
    .summary = "Saves the whole tree, exactly, for clock_tree load.",
    .options = save_options,
    .size = sizeof(char *),
    .run = run_save,
};

typedef struct {
    char *file;
    TimingQuery timing;
} ExportQuery;

static const Option export_options[] = {
    OPTION_GROUP(destination_options, offsetof(ExportQuery, file)),
    OPTION_GROUP(timing_options, offsetof(ExportQuery, timing)),
    {NULL},
};

typedef void Exporter(const Tree *tree, const Timing *timing, Output *output);

static bool export_timed(Call *call, const ExportQuery *query, Exporter *exporter)
{
    const Tree *tree = call->self->data;
    Timing timing;
    Output *output =
        call_time(call, tree, &query->timing, &timing)
            ? output_open_within(query->file, call_stage(call, "writing"), &call->error)
            : NULL;
    if (output) {
        exporter(tree, &timing, output);
    }
    timing_free(&timing);
    return output && output_close(output, true, &call->error) &&
           call_return_dict(call, Tcl_NewDictObj());
}

static const ResultKey export_keys[] = {
    {"warnings", NULL, "assumptions that the arrivals rest on"},
    {NULL},
};

static bool run_csv(Call *call, void *arguments)
{
    return export_timed(call, arguments, tree_write_csv);
}

static bool run_json(Call *call, void *arguments)
{
    return export_timed(call, arguments, tree_write_json);
}

static const Command write_csv_format = {
    .name = "csv",
    .summary = "Writes a table with a row for each wire, and the arrival at its end.",
    .options = export_options,
    .size = sizeof(ExportQuery),
    .run = run_csv,
    .returns = "a dict",
    .keys = export_keys,
};

static const Command write_json_format = {
    .name = "json",
    .summary = "Writes the layers, buffers and wires as JSON, with the arrival at each wire's end.",
    .options = export_options,
    .size = sizeof(ExportQuery),
    .run = run_json,
    .returns = "a dict",
    .keys = export_keys,
};

const Command tree_write_method = {
    .name = "write",
    .summary = "Writes the tree for another program.",
    .subcommands =
        (const Command *const[]){&write_spice_format, &write_csv_format, &write_json_format,
                                 &write_svg_format, &write_def_format, &write_spef_format,
                                 &write_sdc_format, &write_verilog_format, NULL},
};
