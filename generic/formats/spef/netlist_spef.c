/* A built tree as SPEF, in the pi sections by which the NLDM calculator times it. */
#include "formats/design/netlist_files.h"
#include "formats/spef/spef_output.h"

typedef struct {
    const Netlist *netlist;
    const Tree *tree;
    const Timing *timing;
    const Temperature *temperature;
    bool hierarchical;
    Output *output;
    size_t net;
    EscapedName name; /* of the net */
    size_t entries;   /* so far in the section of the file */
} SpefWriter;

/* Of the name map. Those of the sinks' instances come first. */
static size_t wire_index(const SpefWriter *spef, size_t wire, bool is_buffer)
{
    return spef->netlist->instances.count + 2 * wire + is_buffer;
}

static EscapedName own_name(const SpefWriter *spef, const char *plain)
{
    return escape_characters(plain, spef->hierarchical ? "[]" : "/[]");
}

static EscapedName sink_name(const SpefWriter *spef, size_t instance)
{
    const Netlist *netlist = spef->netlist;
    const int32_t original = netlist->owners[instance].original;
    return spef->hierarchical && original != NONE
               ? design_escaped_name(netlist->design, NAME_OF_INSTANCE, original)
               : own_name(spef, names_text(&netlist->instances, instance));
}

static EscapedName net_label(const SpefWriter *spef, size_t net)
{
    const NetlistName plain = netlist_net(spef->netlist, net);
    return net == 0 && netlist_root_is_bit(spef->netlist)
               ? escape_characters(plain.text, spef->hierarchical ? "" : "/")
               : own_name(spef, plain.text);
}

static void write_name_map(const SpefWriter *spef)
{
    bool opened = false;
    for (size_t i = 0; i < spef->netlist->instances.count; i++) {
        spef_map_name(spef->output, sink_name(spef, i).text, i, &opened);
    }
    for (size_t wire = 0; wire < spef->tree->wire_count; wire++) {
        if (starts_stage(spef->tree, wire)) {
            spef_map_name(spef->output, net_label(spef, wire).text, wire_index(spef, wire, false),
                          &opened);
        }
        if (tree_gate(spef->tree, wire)) {
            spef_map_name(spef->output,
                          own_name(spef, netlist_buffer(spef->netlist, wire).text).text,
                          wire_index(spef, wire, true), &opened);
        }
    }
}

static void write_net_name(const SpefWriter *spef)
{
    spef_write_name(spef->output, spef->name.text, wire_index(spef, spef->net, false));
}

static void write_buffer_pin(const SpefWriter *spef, size_t wire, const char *pin)
{
    spef_write_name(spef->output, own_name(spef, netlist_buffer(spef->netlist, wire).text).text,
                    wire_index(spef, wire, true));
    spef_write_pin(spef->output, escape_characters(netlist_name(pin).text, "/[]").text);
}

static void write_driver(const SpefWriter *spef)
{
    if (spef->net == 0) {
        write_net_name(spef);
    } else {
        write_buffer_pin(spef, spef->net - 1, tree_gate(spef->tree, spef->net - 1)->output_pin);
    }
}

static bool ends_on_pin(const Tree *tree, size_t wire)
{
    return tree_gate(tree, wire) || tree_sink(tree, wire);
}

/* The node after `step` sections of a wire. */
static void write_node(const SpefWriter *spef, size_t wire, size_t step)
{
    const Netlist *netlist = spef->netlist;
    const Tree *tree = spef->tree;
    if (output_failed(spef->output)) {
        return;
    }
    if (step == 0 && wire == spef->net) {
        write_driver(spef);
        return;
    }
    if (step == 0) {
        wire = (size_t)tree->wires[wire].parent;
        step = wire_section_count(tree, wire);
    }
    if (step < wire_section_count(tree, wire) || !ends_on_pin(tree, wire)) {
        write_net_name(spef);
        output_format(spef->output, ":%zu", (wire - spef->net) * MAX_PI_SECTIONS + step);
    } else if (tree_gate(tree, wire)) {
        write_buffer_pin(spef, wire, tree_gate(tree, wire)->input_pin);
    } else {
        const SinkPin *sink = &netlist->sinks[tree->wires[wire].sink];
        spef_write_name(spef->output, sink_name(spef, (size_t)sink->instance).text,
                        (size_t)sink->instance);
        spef_write_pin(spef->output, netlist_sink_pin(netlist, sink).text);
    }
}

static void write_place(const SpefWriter *spef, Point p)
{
    output_format(spef->output, " *C %.4f %.4f\n", p.x, p.y);
}

static void write_inner_nodes(const SpefWriter *spef, size_t wire)
{
    const Path path = tree_path(spef->tree, wire);
    const size_t count = wire_section_count(spef->tree, wire);
    for (size_t step = 1; step + ends_on_pin(spef->tree, wire) <= count; step++) {
        output_text(spef->output, "*N");
        write_node(spef, wire, step);
        write_place(spef, path_point(path, path_length(path) * (double)step / (double)count));
    }
}

static void write_connections(const SpefWriter *spef)
{
    const Tree *tree = spef->tree;
    output_text(spef->output, spef->net == 0 ? "*CONN\n*P" : "*CONN\n*I");
    write_driver(spef);
    output_text(spef->output, spef->net == 0 ? " I" : " O");
    write_place(spef, tree_path(tree, spef->net).points[0]);
    FOR_NET_WIRES (wire, tree, spef->net) {
        if (ends_on_pin(tree, wire)) {
            output_text(spef->output, "*I");
            write_node(spef, wire, wire_section_count(tree, wire));
            output_text(spef->output, " I");
            write_place(spef, tree_end(tree, wire));
        }
    }
    FOR_NET_WIRES (wire, tree, spef->net) {
        write_inner_nodes(spef, wire);
    }
}

static PiSection section_of(const SpefWriter *spef, size_t wire, size_t step)
{
    return timed_section(spef->tree, spef->timing, wire, step, spef->temperature);
}

static void write_capacitor(SpefWriter *spef, size_t wire, size_t step, double capacitance)
{
    output_format(spef->output, "%zu", ++spef->entries);
    write_node(spef, wire, step);
    output_format(spef->output, " %.9g\n", capacitance);
}

static double capacitance_beyond(const SpefWriter *spef, size_t wire)
{
    double sum = 0;
    if (!ends_on_pin(spef->tree, wire)) {
        FOR_CHILDREN (child, spef->tree, wire) {
            sum += section_of(spef, child, 0).near;
        }
    }
    return sum;
}

static void write_capacitors(SpefWriter *spef)
{
    output_text(spef->output, "*CAP\n");
    spef->entries = 0;
    write_capacitor(spef, spef->net, 0, section_of(spef, spef->net, 0).near);
    FOR_NET_WIRES (wire, spef->tree, spef->net) {
        const size_t count = wire_section_count(spef->tree, wire);
        for (size_t step = 1; step <= count; step++) {
            const double next =
                step < count ? section_of(spef, wire, step).near : capacitance_beyond(spef, wire);
            write_capacitor(spef, wire, step, section_of(spef, wire, step - 1).far + next);
        }
    }
}

static void write_resistors(SpefWriter *spef)
{
    output_text(spef->output, "*RES\n");
    spef->entries = 0;
    FOR_NET_WIRES (wire, spef->tree, spef->net) {
        for (size_t step = 0; step < wire_section_count(spef->tree, wire); step++) {
            output_format(spef->output, "%zu", ++spef->entries);
            write_node(spef, wire, step);
            write_node(spef, wire, step + 1);
            output_format(spef->output, " %.9g\n", section_of(spef, wire, step).ohms);
        }
    }
}

static void write_net(SpefWriter *spef)
{
    double capacitance = 0;
    FOR_NET_WIRES (wire, spef->tree, spef->net) {
        capacitance += wire_capacitance(spef->tree, wire);
    }
    spef->name = net_label(spef, spef->net);
    output_text(spef->output, "\n*D_NET");
    write_net_name(spef);
    output_format(spef->output, " %.9g\n", capacitance);
    write_connections(spef);
    write_capacitors(spef);
    write_resistors(spef);
    output_text(spef->output, "*END\n");
}

void netlist_write_spef(const Netlist *netlist, const Timing *timing,
                        const Temperature *temperature, bool hierarchical, Output *output)
{
    spef_write_header(output, netlist_name(netlist->names.module).text);
    SpefWriter spef = {netlist, netlist->tree, timing, temperature, hierarchical, output};
    write_name_map(&spef);
    output_text(output, "\n*PORTS\n");
    spef_write_name(output, net_label(&spef, 0).text, wire_index(&spef, 0, false));
    output_text(output, " I\n");
    for (; spef.net < spef.tree->wire_count && !output_failed(output); spef.net++) {
        if (starts_stage(spef.tree, spef.net)) {
            write_net(&spef);
        }
    }
}
