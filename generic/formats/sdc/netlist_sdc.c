/* The latencies of a built tree as SDC. */
#include "formats/design/netlist_files.h"
#include "formats/sdc/sdc_pattern.h"

/* set_units converts nothing: it checks the timer's unit. OpenSTA 2.0.17 fails on one with a
 * multiple, such as 100ps. */
static void write_unit(double picoseconds, Output *output)
{
    if (picoseconds == 1 || picoseconds == 1e3) {
        output_format(output, "set_units -time %s\n", picoseconds == 1 ? "ps" : "ns");
    } else {
        output_format(output, "# Times are in the library's unit of %g ps.\n", picoseconds);
    }
}

static void write_clock(const Netlist *netlist, double period, Output *output)
{
    const NetlistName port = netlist_net(netlist, 0);
    output_text(output, "create_clock -name ");
    output_quoted(output, port.text, QUOTE_TCL);
    output_format(output, " -period %.9g [get_ports ", period);
    output_quoted(output, port.text, QUOTE_TCL);
    output_text(output, "]\n");
}

/* Writes the sinks whose patterns have wildcards, or the others; true if there are any. */
static bool write_latencies(const Netlist *netlist, const Timing *timing, double unit, bool wild,
                            Output *output)
{
    const Tree *tree = netlist->tree;
    bool any = false;
    for (size_t wire = 0; wire < tree->wire_count && !output_failed(output); wire++) {
        if (!tree_sink(tree, wire)) {
            continue;
        }
        const SinkPin *sink = &netlist->sinks[tree->wires[wire].sink];
        const SdcPattern instance =
            sdc_pattern(names_text(&netlist->instances, (size_t)sink->instance));
        if (instance.wild == wild) {
            EscapedName pin = netlist_sink_pin(netlist, sink);
            make_plain(pin.text, PLAIN_SPELLING);
            output_format(output, "set_clock_latency %.9g [get_pins ",
                          timing->arrival[wire] / unit);
            output_quoted(output, instance.text, QUOTE_TCL);
            output_text(output, "/");
            output_quoted(output, pin.text, QUOTE_TCL);
            output_text(output, "]\n");
            any = true;
        }
    }
    return any;
}

void netlist_write_sdc(const Netlist *netlist, const Timing *timing, double unit, double period,
                       Output *output, Warnings *warnings)
{
    output_text(output, "# The latencies of a clock tree from thermoclock, for an ideal clock.\n");
    write_unit(unit, output);
    if (given(period)) {
        write_clock(netlist, period / unit, output);
    }
    if (write_latencies(netlist, timing, unit, true, output)) {
        warn(warnings,
             "SDC can name some sinks only with a wildcard, so two such may share a latency");
    }
    write_latencies(netlist, timing, unit, false, output);
}
