/* $tree write def, spef, sdc and verilog. */
#include "formats/design/netlist_files.h"
#include "tcl/binding/progress.h"
#include "tcl/design/design_commands.h"

typedef struct {
    char *file;
    Object *design;
    NetlistNames names;
    TimingQuery timing;
    int units;
    int time_unit;
    double period;
    bool hierarchical;
} NetlistQuery;

static const OptionType sink_names_type = CHOICE_TYPE("auto", "pins", "instances");

static const Option netlist_options[] = {
    {"FILE", &file_type, offsetof(NetlistQuery, file), NULL, REQUIRED,
     "the file to write, zipped if it ends in .gz"},
    {"-design", &design_type, offsetof(NetlistQuery, design), NULL, NULL,
     "the design that the sinks came from, for its name, units, cells and vias"},
    {"-module", &name_type, offsetof(NetlistQuery, names.module), NULL, NULL,
     "the name of the top module; by default the design's, or clock_tree"},
    {"-net", &name_type, offsetof(NetlistQuery, names.net), NULL, "clk",
     "the root's net and port; buffers are NET_bufN and their nets NET_netN"},
    {"-sink_cell", &name_type, offsetof(NetlistQuery, names.sink_cell), NULL, NULL,
     "the cell of each sink that is in no design"},
    {"-sink_pin", &name_type, offsetof(NetlistQuery, names.sink_pin), NULL, NULL,
     "the pin of each sink that is not named INSTANCE/PIN; by default CLK, or the one clock pin "
     "that -design gives the cell"},
    {"-sink_names", &sink_names_type, offsetof(NetlistQuery, names.sink_naming), NULL, "auto",
     "whether a name such as a/b, if no design has it, is pin b of instance a or is all an "
     "instance's name; auto takes b for a pin if it looks like one"},
    {NULL},
};

/* Writes one format, and may add to the result. */
typedef bool Writer(Call *call, const NetlistQuery *query, const Netlist *netlist, Output *output,
                    Tcl_Obj *result);

static bool write_netlist(Call *call, const NetlistQuery *query, Writer *write)
{
    const Tree *tree = call->self->data;
    Error *error = &call->error;
    Tcl_Obj *result = Tcl_NewDictObj();
    Netlist netlist = {0};
    Output *output;
    const bool ok =
        tree_check_built(tree, "this format", error) &&
        netlist_build(tree, query->design ? query->design->data : NULL, &query->names, &netlist,
                      &call->work, &call->warnings, error) &&
        (output = output_open_within(query->file, call_stage(call, "writing"), error)) &&
        output_close(output, write(call, query, &netlist, output, result), error);
    netlist_free(&netlist);
    if (!ok) {
        discard(result);
        return false;
    }
    dict_put(result, "buffers", new_count(tree_gate_instances(tree)));
    return call_return_dict(call, result);
}

static const ResultKey def_keys[] = {
    {"wirelength", "um", "the total wire length on the database grid"},
    {"buffers", NULL, "the number of buffers"},
    {"warnings", NULL, "what is assumed or left out"},
    {NULL},
};

#define NETLIST_KEYS (def_keys + 1)

static const Option def_options[] = {
    OPTION_GROUP(netlist_options, 0),
    {"-database_units", &count_type, offsetof(NetlistQuery, units), "1/um", NULL,
     "the database grid; by default the design's, or 1000"},
    PROGRESS_OPTION,
    {NULL},
};

static bool write_def(Call *call, const NetlistQuery *query, const Netlist *netlist, Output *output,
                      Tcl_Obj *result)
{
    const double usual = netlist->design ? netlist->design->units : 1000;
    double length;
    if (!netlist_write_def(netlist, query->units == NONE ? usual : query->units, output, &length,
                           &call->warnings, &call->error)) {
        return false;
    }
    dict_put_number(call, result, "wirelength", length);
    return true;
}

static bool run_def(Call *call, void *arguments)
{
    return write_netlist(call, arguments, write_def);
}

const Command write_def_format = {
    .name = "def",
    .summary = "Writes the buffers and routed nets on the database grid. Legalization and detailed "
               "routing stay with the host tool.",
    .options = def_options,
    .size = sizeof(NetlistQuery),
    .run = run_def,
    .returns = "a dict",
    .keys = def_keys,
};

static const Option timed_options[] = {
    OPTION_GROUP(netlist_options, 0),
    OPTION_GROUP(timing_options, offsetof(NetlistQuery, timing)),
    {NULL},
};

static const Option spef_options[] = {
    OPTION_GROUP(timed_options, 0),
    {"-hierarchical", &boolean_type, offsetof(NetlistQuery, hierarchical), NULL, "0",
     "whether to spell names for a timer that has the whole design or this tree's DEF, where / may "
     "divide levels, in place of this tree's flat Verilog"},
    {NULL},
};

static bool write_spef(Call *call, const NetlistQuery *query, const Netlist *netlist,
                       Output *output, Tcl_Obj *result)
{
    (void)result;
    Timing timing;
    const bool ok = call_time(call, netlist->tree, &query->timing, &timing);
    if (ok) {
        netlist_write_spef(netlist, &timing, &query->timing.temperature, query->hierarchical,
                           output);
    }
    timing_free(&timing);
    return ok;
}

static bool run_spef(Call *call, void *arguments)
{
    return write_netlist(call, arguments, write_spef);
}

const Command write_spef_format = {
    .name = "spef",
    .summary = "Writes the wires' resistance and capacitance at a temperature.",
    .options = spef_options,
    .size = sizeof(NetlistQuery),
    .run = run_spef,
    .returns = "a dict",
    .keys = NETLIST_KEYS,
};

static const OptionType time_unit_type = CHOICE_TYPE("ns", "ps", "10ps", "100ps");

static const Option sdc_options[] = {
    OPTION_GROUP(timed_options, 0),
    {"-time_units", &time_unit_type, offsetof(NetlistQuery, time_unit), NULL, NULL,
     "the timer's unit of time; by default that of the design's first library, or ns"},
    {"-period", &positive_type, offsetof(NetlistQuery, period), "ps", NULL,
     "the clock period; with it, the file also creates the clock"},
    {NULL},
};

/* In ps. A timer takes its unit from the first library that it reads. */
static double time_unit_for(Call *call, const NetlistQuery *query, const Design *design)
{
    static const double sizes[] = {1e3, 1, 10, 100};
    const double library =
        design && design->cells.library_count > 0 ? design->cells.libraries->time_unit : NAN;
    const double unit = query->time_unit == NONE ? given_or(library, 1e3) : sizes[query->time_unit];
    if (fabs(unit - library) > 0) {
        warn(&call->warnings,
             "-time_units is not the %g ps of the design's first library, in which a timer would "
             "read this file",
             library);
    }
    return unit;
}

static bool write_sdc(Call *call, const NetlistQuery *query, const Netlist *netlist, Output *output,
                      Tcl_Obj *result)
{
    (void)result;
    Timing timing;
    const bool ok = call_time(call, netlist->tree, &query->timing, &timing);
    if (ok) {
        netlist_write_sdc(netlist, &timing, time_unit_for(call, query, netlist->design),
                          query->period, output, &call->warnings);
    }
    timing_free(&timing);
    return ok;
}

static bool run_sdc(Call *call, void *arguments)
{
    return write_netlist(call, arguments, write_sdc);
}

const Command write_sdc_format = {
    .name = "sdc",
    .summary = "Writes the clock latency (insertion delay) of each sink at a temperature.",
    .options = sdc_options,
    .size = sizeof(NetlistQuery),
    .run = run_sdc,
    .returns = "a dict",
    .keys = NETLIST_KEYS,
};

static const Option verilog_options[] = {
    OPTION_GROUP(netlist_options, 0),
    PROGRESS_OPTION,
    {NULL},
};

static bool write_verilog(Call *call, const NetlistQuery *query, const Netlist *netlist,
                          Output *output, Tcl_Obj *result)
{
    (void)query, (void)result;
    return netlist_write_verilog(netlist, output, &call->warnings, &call->error);
}

static bool run_verilog(Call *call, void *arguments)
{
    return write_netlist(call, arguments, write_verilog);
}

const Command write_verilog_format = {
    .name = "verilog",
    .summary = "Writes the buffers and sinks as a module, which a timer links before it reads the "
               "SPEF and SDC.",
    .options = verilog_options,
    .size = sizeof(NetlistQuery),
    .run = run_verilog,
    .returns = "a dict",
    .keys = NETLIST_KEYS,
};
