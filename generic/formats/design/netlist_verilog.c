/* A built tree as a structural Verilog module. */
#include <string.h>

#include "base/memory.h"
#include "formats/design/netlist_files.h"

typedef struct {
    const Netlist *netlist;
    Output *output;
    Warnings *warnings;
    size_t open_count; /* of the wires so far on the bits of buses that the clock does not take */
} VerilogWriter;

/* A sink's pin as a port of its cell, or as a bit of one. */
typedef struct {
    char port[NAME_SIZE];
    int32_t bit, left, right; /* all NONE for a scalar */
    size_t net;
} PortBit;

/* Every name is escaped, since a plain one might be a keyword. */
static void write_name(Output *output, const char *name)
{
    output_format(output, "\\%s ", name);
}

/* The number that ends a name such as "a[3]" or "a_3". `*length` becomes that of the "a". */
static int32_t final_bit(const char *name, int *length)
{
    size_t start = strlen(name);
    start -= !is_digit(name[start - 1]);
    while (start > 1 && is_digit(name[start - 1])) {
        start--;
    }
    double bit = 0;
    scan_number(name + start, &bit);
    *length = (int)start - 1;
    return (int32_t)clamp(bit, 0, MAX_BUS_BIT);
}

/* Writes a net's name, or for a root that is a bit of a bus that of the bus. Returns the bit or
 * NONE. */
static int32_t write_wire(const VerilogWriter *verilog, size_t net)
{
    NetlistName name = netlist_net(verilog->netlist, net);
    int32_t bit = NONE;
    if (net == 0 && netlist_root_is_bit(verilog->netlist)) {
        int length;
        bit = final_bit(name.text, &length);
        name.text[length] = '\0';
    }
    write_name(verilog->output, name.text);
    return bit;
}

static void write_net(const VerilogWriter *verilog, size_t net)
{
    const int32_t bit = write_wire(verilog, net);
    if (bit != NONE) {
        output_format(verilog->output, "[%d]", bit);
    }
}

static void open_instance(Output *output, const char *cell, const char *name)
{
    output_text(output, "  ");
    write_name(output, cell);
    write_name(output, name);
    output_text(output, "(");
}

static void open_port(Output *output, const char *port, bool first)
{
    output_text(output, first ? "." : "), .");
    write_name(output, port);
    output_text(output, "(");
}

static void write_buffers(const VerilogWriter *verilog, size_t net)
{
    const Netlist *netlist = verilog->netlist;
    FOR_NET_WIRES (wire, netlist->tree, net) {
        const Gate *gate = tree_gate(netlist->tree, wire);
        if (gate) {
            open_instance(verilog->output, netlist_buffer_cell(netlist, wire).text,
                          netlist_buffer(netlist, wire).text);
            open_port(verilog->output, netlist_name(gate->input_pin).text, true);
            write_net(verilog, net);
            open_port(verilog->output, netlist_name(gate->output_pin).text, false);
            write_net(verilog, wire + 1);
            output_text(verilog->output, "));\n");
        }
    }
}

/* With no Liberty entry, a bus is taken to run down to bit 0 from the highest that is known. */
static int32_t highest_drawn_bit(const Cells *cells, int32_t cell, PortBit port)
{
    char name[2 * NAME_SIZE];
    do {
        format_text(name, sizeof name, "%s[%d]", port.port, ++port.bit);
    } while (cells_find_pin(cells, cell, name) != NONE);
    return port.bit - 1;
}

static PortBit port_bit(const VerilogWriter *verilog, const SinkPin *sink)
{
    const Netlist *netlist = verilog->netlist;
    const char *name = names_text(&netlist->pins, (size_t)sink->pin);
    const CellPin *pin =
        sink->cell_pin == NONE ? NULL : &netlist->design->cells.pins[sink->cell_pin];
    const bool timed = pin && pin->timed;
    PortBit port = {.bit = NONE, .left = NONE, .right = NONE, .net = (size_t)sink->net};
    int length = NAME_SIZE;
    if (timed ? pin->bus_left != NONE : bus_subscript(name) != NULL) {
        port.bit = final_bit(name, &length);
    }
    format_text(port.port, sizeof port.port, "%.*s", length, name);
    if (port.bit != NONE && timed) {
        port.left = pin->bus_left;
        port.right = pin->bus_right;
    } else if (port.bit != NONE) {
        port.left = pin ? highest_drawn_bit(&netlist->design->cells, pin->cell, port) : port.bit;
        port.right = 0;
        warn(verilog->warnings, "a sink is a bit of a bus, which is taken to run down to bit 0: a "
                                "-design with its Liberty gives the bus's range");
    }
    return port;
}

/* By port, and within a bus from the left. */
static int by_position(const void *first, const void *second)
{
    const PortBit *a = first, *b = second;
    const int order = strcmp(a->port, b->port);
    return order ? order : a->left < a->right ? a->bit - b->bit : b->bit - a->bit;
}

/* A bus is connected whole. Writes the first port among `bits`, and returns how many it took. */
static size_t write_port(VerilogWriter *verilog, const PortBit *bits, size_t count)
{
    if (bits->bit == NONE) {
        write_net(verilog, bits->net);
        return 1;
    }
    const int32_t step = bits->left < bits->right ? 1 : -1;
    size_t taken = 0;
    for (int32_t bit = bits->left; bit != bits->right + step; bit += step) {
        output_text(verilog->output, bit == bits->left ? "{" : ", ");
        if (taken < count && bits[taken].bit == bit && strcmp(bits[taken].port, bits->port) == 0) {
            write_net(verilog, bits[taken++].net);
        } else {
            output_format(verilog->output, "\\%s_open%zu ", netlist_net(verilog->netlist, 0).text,
                          verilog->open_count++);
        }
    }
    output_text(verilog->output, "}");
    return taken + (taken == 0);
}

static bool write_sinks(VerilogWriter *verilog, Error *error)
{
    const Netlist *netlist = verilog->netlist;
    PortBit *bits = NULL;
    size_t capacity = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < netlist->instances.count && !output_failed(verilog->output); i++) {
        const NetlistName cell = netlist_sink_cell(netlist, i);
        const char *name = names_text(&netlist->instances, i);
        ok = *cell.text ||
             fail(error, ERROR_USAGE,
                  "the cell of sink \"%.200s\" is not known: give -design or -sink_cell", name);
        size_t count = 0;
        for (int32_t k = netlist->owners[i].first_sink; ok && k != NONE;
             k = netlist->sinks[k].next) {
            if ((ok = RESERVE(bits, capacity, count + 1, error))) {
                bits[count++] = port_bit(verilog, &netlist->sinks[k]);
            }
        }
        if (ok && bits) {
            qsort(bits, count, sizeof *bits, by_position);
            open_instance(verilog->output, cell.text, name);
            for (size_t k = 0; k < count; k += write_port(verilog, bits + k, count - k)) {
                open_port(verilog->output, bits[k].port, k == 0);
            }
            output_text(verilog->output, "));\n");
        }
    }
    free(bits);
    return ok;
}

static void write_declarations(const VerilogWriter *verilog)
{
    const Tree *tree = verilog->netlist->tree;
    Output *output = verilog->output;
    write_name(output, netlist_name(verilog->netlist->names.module).text);
    output_text(output, "(");
    const int32_t bit = write_wire(verilog, 0);
    output_text(output, ");\n  input ");
    if (bit != NONE) {
        output_format(output, "[%d:%d] ", bit, bit);
    }
    for (size_t net = 0; net < tree->wire_count; net++) {
        if (starts_stage(tree, net)) {
            output_text(output, net == 0 ? "" : "  wire ");
            write_wire(verilog, net);
            output_text(output, ";\n");
        }
    }
}

bool netlist_write_verilog(const Netlist *netlist, Output *output, Warnings *warnings, Error *error)
{
    VerilogWriter verilog = {netlist, output, warnings};
    output_text(output, "// A clock tree from thermoclock, with only the clock pins of its sinks.\n"
                        "module ");
    write_declarations(&verilog);
    for (size_t net = 0; net < netlist->tree->wire_count && !output_failed(output); net++) {
        if (starts_stage(netlist->tree, net)) {
            write_buffers(&verilog, net);
        }
    }
    if (!write_sinks(&verilog, error)) {
        return false;
    }
    output_text(output, "endmodule\n");
    return true;
}
