/* The latencies of a built tree as SDC. */
#include "formats/design/netlist_files.h"

static void write_clock(const Netlist *netlist, double period, Output *output)
{
    const NetlistName port = netlist_net(netlist, 0);
    output_text(output, "create_clock -name ");
    output_quoted(output, port.text, QUOTE_TCL);
    output_format(output, " -period %.9g [get_ports ", period);
    output_quoted(output, port.text, QUOTE_TCL);
    output_text(output, "]\n");
}

void netlist_write_sdc(const Netlist *netlist, const Timing *timing, TimeUnit unit, double period,
                       Output *output)
{
    const Tree *tree = netlist->tree;
    const double picoseconds = unit == TIME_NS ? 1e3 : 1;
    output_format(output,
                  "# The latencies of a clock tree from thermoclock, for an ideal clock.\n"
                  "set_units -time %s\n",
                  unit == TIME_NS ? "ns" : "ps");
    if (given(period)) {
        write_clock(netlist, period / picoseconds, output);
    }
    for (size_t wire = 0; wire < tree->wire_count; wire++) {
        if (tree_sink(tree, wire)) {
            const SinkPin sink = netlist->sinks[tree->wires[wire].sink];
            output_format(output, "set_clock_latency %.9g [get_pins ",
                          timing->arrival[wire] / picoseconds);
            output_quoted(output, names_text(&netlist->instances, (size_t)sink.instance),
                          QUOTE_TCL);
            output_text(output, "/");
            output_quoted(output, names_text(&netlist->pins, (size_t)sink.pin), QUOTE_TCL);
            output_text(output, "]\n");
        }
    }
}
