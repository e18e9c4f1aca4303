/* SPEF for a design that has none, from its routes. */
#include "extraction/wiring.h"
#include "formats/design/heated_files.h"
#include "formats/spef/spef_output.h"

typedef struct {
    const Design *design;
    Output *output;
} EstimateWriter;

static void write_net_name(const EstimateWriter *spef, int32_t net)
{
    const char *name = net_name(spef->design, net);
    spef_write_name(spef->output, name + (*name == '\\'), spef->design->nets[net].escapes);
}

static void write_connection(const EstimateWriter *spef, int32_t connection)
{
    const Design *design = spef->design;
    const Connection *c = &design->connections[connection];
    if (c->instance == NONE) {
        spef_write_name(spef->output, names_text(&design->port_names, (size_t)c->pin),
                        design->ports[c->pin].escapes);
    } else {
        spef_write_pin(spef->output, instance_name(design, c->instance),
                       design->instances[c->instance].escapes,
                       cells_pin_name(&design->cells, c->pin));
    }
}

static const char *direction_of(const Design *design, int32_t connection)
{
    const Connection *c = &design->connections[connection];
    const PinDirection direction = c->instance == NONE ? design->ports[c->pin].direction
                                                       : design->cells.pins[c->pin].direction;
    return direction == PIN_INPUT ? " I\n" : direction == PIN_OUTPUT ? " O\n" : " B\n";
}

static void write_node(const EstimateWriter *spef, int32_t net, const Wiring *wiring, size_t run)
{
    if (wiring->runs[run].connection != NONE) {
        write_connection(spef, wiring->runs[run].connection);
    } else {
        write_net_name(spef, net);
        output_format(spef->output, ":%zu", run);
    }
}

static void write_net(void *context, int32_t net, const Wiring *wiring)
{
    const EstimateWriter *spef = context;
    Output *output = spef->output;
    output_text(output, "\n*D_NET");
    write_net_name(spef, net);
    output_format(output, " %.7g\n*CONN\n", wiring_capacitance(wiring));
    FOR_NET_PINS (c, spef->design, net) {
        output_text(output, spef->design->connections[c].instance == NONE ? "*P" : "*I");
        write_connection(spef, c);
        output_text(output, direction_of(spef->design, c));
    }
    output_text(output, "*CAP\n");
    for (size_t i = 0; i < wiring->count; i++) {
        output_format(output, "%zu", i + 1);
        write_node(spef, net, wiring, i);
        output_format(output, " %.7g\n", wiring->runs[i].capacitance);
    }
    output_text(output, "*RES\n");
    for (size_t i = 1; i < wiring->count; i++) {
        output_format(output, "%zu", i);
        write_node(spef, net, wiring, (size_t)wiring->runs[i].parent);
        write_node(spef, net, wiring, i);
        output_format(output, " %.7g\n", wiring->runs[i].resistance);
    }
    output_text(output, "*END\n");
}

bool estimated_spef_write(const Design *design, const Temperature *temperature, Output *output,
                          Factors *factors, Warnings *warnings, Error *error)
{
    EstimateWriter spef = {design, output};
    spef_write_header(output, design->name);
    const char *heading = "\n*PORTS\n";
    for (size_t i = 0; i < design->port_names.count; i++) {
        const int32_t connection = design->ports[i].connection;
        if (connection != NONE) {
            output_text(output, heading);
            write_connection(&spef, connection);
            output_text(output, direction_of(design, connection));
            heading = "";
        }
    }
    return design_heat_routes(design, temperature, write_net, &spef, factors, warnings, error);
}
