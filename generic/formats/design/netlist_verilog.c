/* A built tree as a structural Verilog module. */
#include "formats/design/netlist_files.h"

/* Every name is escaped, since a plain one might be a keyword. */
static void write_name(Output *output, const char *name)
{
    output_format(output, "\\%s ", name);
}

static void open_instance(Output *output, const char *cell, const char *name)
{
    output_text(output, "  ");
    write_name(output, cell);
    write_name(output, name);
    output_text(output, "(");
}

static void write_pin(const Netlist *netlist, Output *output, const char *pin, size_t net,
                      bool last)
{
    output_text(output, ".");
    write_name(output, pin);
    output_text(output, "(");
    write_name(output, netlist_net(netlist, net).text);
    output_text(output, last ? "));\n" : "), ");
}

static void write_buffers(const Netlist *netlist, size_t net, Output *output)
{
    FOR_NET_WIRES (wire, netlist->tree, net) {
        const Gate *gate = tree_gate(netlist->tree, wire);
        if (gate) {
            open_instance(output, netlist_buffer_cell(netlist, wire).text,
                          netlist_buffer(netlist, wire).text);
            write_pin(netlist, output, netlist_name(gate->input_pin).text, net, false);
            write_pin(netlist, output, netlist_name(gate->output_pin).text, wire + 1, true);
        }
    }
}

static bool write_sinks(const Netlist *netlist, Output *output, Error *error)
{
    for (size_t i = 0; i < netlist->instances.count; i++) {
        const NetlistName cell = netlist_sink_cell(netlist, i);
        const char *name = names_text(&netlist->instances, i);
        if (!*cell.text) {
            return fail(error, ERROR_USAGE,
                        "the cell of sink \"%.200s\" is not known: give -design or -sink_cell",
                        name);
        }
        open_instance(output, cell.text, name);
        for (int32_t k = netlist->owners[i].first_sink; k != NONE; k = netlist->sinks[k].next) {
            const SinkPin sink = netlist->sinks[k];
            write_pin(netlist, output, names_text(&netlist->pins, (size_t)sink.pin),
                      (size_t)sink.net, sink.next == NONE);
        }
    }
    return true;
}

bool netlist_write_verilog(const Netlist *netlist, Output *output, Error *error)
{
    const Tree *tree = netlist->tree;
    output_text(output, "// A clock tree from thermoclock, with only the clock pins of its sinks.\n"
                        "module ");
    write_name(output, netlist_name(netlist->names.module).text);
    output_text(output, "(");
    write_name(output, netlist_net(netlist, 0).text);
    output_text(output, ");\n");
    for (size_t net = 0; net < tree->wire_count; net++) {
        if (starts_stage(tree, net)) {
            output_text(output, net == 0 ? "  input " : "  wire ");
            write_name(output, netlist_net(netlist, net).text);
            output_text(output, ";\n");
        }
    }
    for (size_t net = 0; net < tree->wire_count; net++) {
        if (starts_stage(tree, net)) {
            write_buffers(netlist, net, output);
        }
    }
    if (!write_sinks(netlist, output, error)) {
        return false;
    }
    output_text(output, "endmodule\n");
    return true;
}
