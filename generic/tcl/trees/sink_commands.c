/* clock_sinks. */
#include "formats/sinks/sink_file.h"
#include "tcl/commands.h"
#include "tcl/physical_values.h"
#include "tcl/trees/buffer_values.h"

typedef struct {
    char *path;
    int format;
    double scale;
} SinkFileQuery;

static const OptionType format_type = CHOICE_TYPE("ucla", "ispd", "csv");

static const Option read_options[] = {
    {"FILE", &file_type, offsetof(SinkFileQuery, path), NULL, REQUIRED, "a list of sinks"},
    {"-format", &format_type, offsetof(SinkFileQuery, format), NULL, NULL,
     "the file's format; by default it is detected from the content"},
    {"-scale", &positive_type, offsetof(SinkFileQuery, scale), "um", NULL,
     "the length of the file's unit; by default 0.001 for ISPD, what a CSV header says, or else 1",
     &any_quantity},
    PROGRESS_OPTION,
    {NULL},
};

static Tcl_Obj *new_sinks(Call *call, const SinkSet *sinks)
{
    Tcl_Obj *list = new_list();
    for (size_t i = 0; i < sinks->count; i++) {
        const Sink sink = sinks->items[i];
        Tcl_Obj *words[] = {new_text(names_text(&sinks->names, i)), new_number(call, sink.at.x),
                            new_number(call, sink.at.y), new_number(call, sink.load),
                            sink.delay != 0 ? new_number(call, sink.delay) : NULL};
        list_append(list, Tcl_NewListObj(words[4] ? 5 : 4, words));
    }
    return list;
}

static void put_libraries(Call *call, Tcl_Obj *dict, const SinkFile *file)
{
    if (file->layer_count > 0) {
        dict_put(dict, "layer", new_layer(call, &file->layers[0]));
    }
    if (file->format != SINKS_ISPD) {
        return;
    }
    Tcl_Obj *layers = new_list(), *buffers = new_list(), *blockages = new_list();
    for (size_t i = 0; i < file->layer_count; i++) {
        list_append(layers, new_layer(call, &file->layers[i]));
    }
    for (size_t i = 0; i < file->buffer_count; i++) {
        list_append(buffers, new_buffer(call, &file->buffers[i]));
    }
    for (size_t i = 0; i < file->blockage_count; i++) {
        list_append(blockages, new_box(call, file->blockages[i]));
    }
    dict_put(dict, "layers", layers);
    dict_put(dict, "buffers", buffers);
    dict_put(dict, "blockages", blockages);
}

static void put_if_given(Call *call, Tcl_Obj *dict, const char *key, double value)
{
    if (given(value)) {
        dict_put_number(call, dict, key, value);
    }
}

static Tcl_Obj *new_sink_file(Call *call, const SinkFile *file)
{
    const char *const *formats = format_type.detail;
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put(dict, "sinks", new_sinks(call, file->sinks));
    dict_put(dict, "bounds", new_box(call, sinks_bounds(file->sinks)));
    dict_put(dict, "format", new_text(formats[file->format]));
    put_libraries(call, dict, file);
    if (given(file->die.x0)) {
        dict_put(dict, "die", new_box(call, file->die));
    }
    if (given(file->source.x)) {
        dict_put(dict, "source", new_point(call, file->source));
    }
    put_if_given(call, dict, "driver", file->driver);
    put_if_given(call, dict, "max_slew", file->max_slew);
    put_if_given(call, dict, "max_total_load", file->max_total_load);
    put_if_given(call, dict, "vdd", file->vdd);
    return dict;
}

static bool run_read(Call *call, void *arguments)
{
    const SinkFileQuery *query = arguments;
    TextReader reader;
    SinkFile file = {0};
    const bool ok =
        text_open_within(&reader, query->path, call_stage(call, "reading"), &call->error) &&
        sink_file_read(&reader, query->format, query->scale, &file, &call->warnings,
                       &call->error) &&
        call_return_dict(call, new_sink_file(call, &file));
    sink_file_free(&file);
    text_close(&reader);
    return ok;
}

static const ResultKey read_keys[] = {
    {"sinks", "{{NAME um um fF ?ps?} ...}", "the sinks, as clock_tree synthesize takes them"},
    {"bounds", "BOX", "the bounding box of the sinks"},
    {"format", NULL, "the format that was read: ucla, ispd or csv"},
    {"layer", "LAYER", "UCLA, ISPD: the file's first wire, per um and with no tcr"},
    {"layers", "{LAYER ...}", "ISPD: the wire library"},
    {"buffers", "{BUFFER ...}", "ISPD: the buffer library"},
    {"blockages", "{BOX ...}", "ISPD: where the contest allows no buffer"},
    {"die", "BOX", "ISPD: the layout's area"},
    {"source", "{X Y}", "ISPD: where the clock enters"},
    {"driver", "ohm", "ISPD: output resistance of the source's buffer"},
    {"max_slew", "ps", "ISPD: the slew limit"},
    {"max_total_load", "fF", "ISPD 2009: the limit on the whole network's capacitance"},
    {"vdd", "V", "ISPD: the nominal supply, or the first simulated"},
    {NULL},
};

static const Command read_subcommand = {
    .name = "read",
    .summary = "Reads sinks in the UCLA benchmark format, the ISPD 2009/2010 contests', or CSV.",
    .options = read_options,
    .size = sizeof(SinkFileQuery),
    .run = run_read,
    .returns = "a dict of what the file holds",
    .keys = read_keys,
};

static const Command clock_sinks_command = {
    .name = "clock_sinks",
    .summary = "Reads a list of sinks.",
    .subcommands = (const Command *const[]){&read_subcommand, NULL},
};

const Command *const sink_commands[] = {&clock_sinks_command, &clock_buffer_command, NULL};
