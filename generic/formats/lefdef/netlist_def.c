/* A built tree as DEF 5.8. */
#include <string.h>

#include "formats/design/netlist_files.h"

typedef struct {
    const Netlist *netlist;
    const Tree *tree;
    const Design *design; /* or NULL */
    double units;
    Output *output;
    Warnings *warnings;
    double length;       /* database units drawn so far */
    const char *opening; /* of the net's next path */
} DefWriter;

static Spelling spelling_of(const DefWriter *def)
{
    return def->design ? def->design->def_spelling : PLAIN_SPELLING;
}

/* After a blank. Its brackets are a bus's only if `is_bit`. */
static void write_escaped(const DefWriter *def, const char *name, bool is_bit)
{
    const Spelling spelling = spelling_of(def);
    output_text(def->output, " ");
    for (const char *c = name; *c; c++) {
        const bool special = *c == ';' || (c == name && strchr("#()+", *c)) ||
                             (!is_bit && (*c == spelling.bus_open || *c == spelling.bus_close)) ||
                             (*c == spelling.divider && *c != '/');
        output_text(def->output, special ? "\\" : "");
        output_bytes(def->output,
                     *c == '/'             ? &spelling.divider
                     : is_bit && *c == '[' ? &spelling.bus_open
                     : is_bit && *c == ']' ? &spelling.bus_close
                                           : c,
                     1);
    }
}

static void write_name(const DefWriter *def, const char *name)
{
    write_escaped(def, name, false);
}

static void write_net_name(const DefWriter *def, size_t net)
{
    const Netlist *netlist = def->netlist;
    if (net == 0 && netlist->root != NONE) {
        output_format(def->output, " %s",
                      design_def_name(def->design, netlist->root_kind, netlist->root));
    } else {
        write_name(def, netlist_net(netlist, net).text);
    }
}

static void write_sink_name(const DefWriter *def, size_t instance)
{
    const int32_t original = def->netlist->owners[instance].original;
    if (original != NONE) {
        output_format(def->output, " %s", design_def_name(def->design, NAME_OF_INSTANCE, original));
    } else {
        write_name(def, names_text(&def->netlist->instances, instance));
    }
}

static GridPoint on_grid(const DefWriter *def, Point p)
{
    return (GridPoint){(int32_t)lrint(p.x * def->units), (int32_t)lrint(p.y * def->units)};
}

static void write_point(const DefWriter *def, GridPoint p)
{
    output_format(def->output, " ( %d %d )", p.x, p.y);
}

static NetlistName layer_name(const DefWriter *def, size_t layer)
{
    NetlistName name = netlist_name(def->tree->layers[layer].name);
    if (!*name.text) {
        format_text(name.text, sizeof name.text, "layer%zu", layer);
        warn(def->warnings, "a layer has no -name, and is written as layerN, which no LEF defines");
    }
    return name;
}

/* The design's number for a layer of the tree, or NONE. */
static int32_t tech_layer(const DefWriter *def, size_t layer)
{
    return def->design
               ? names_find(&def->design->technology.layer_names, def->tree->layers[layer].name)
               : NONE;
}

/* In database units, where the LEF is not known to give the same; otherwise 0. */
static long special_width(const DefWriter *def, size_t layer)
{
    const int32_t known = tech_layer(def, layer);
    const double usual = known == NONE ? NAN : def->design->technology.layers[known].wire.width;
    const double width = given_or(def->tree->layers[layer].width, 0);
    return fabs(width - usual) * def->units < 0.5 ? 0
                                                  : lrint(smaller(width * def->units, INT32_MAX));
}

static void write_rule_name(const DefWriter *def, size_t layer)
{
    write_name(def, netlist_net(def->netlist, 0).text);
    output_format(def->output, "_width%zu", layer);
}

static void write_rules(const DefWriter *def)
{
    size_t count = 0;
    for (size_t i = 0; i < def->tree->layer_count; i++) {
        count += special_width(def, i) > 0;
    }
    if (count == 0) {
        return;
    }
    output_format(def->output, "NONDEFAULTRULES %zu ;\n", count);
    for (size_t i = 0; i < def->tree->layer_count; i++) {
        if (special_width(def, i) > 0) {
            output_text(def->output, "  -");
            write_rule_name(def, i);
            output_text(def->output, " + LAYER");
            write_name(def, layer_name(def, i).text);
            output_format(def->output, " WIDTH %ld ;\n", special_width(def, i));
        }
    }
    output_text(def->output, "END NONDEFAULTRULES\n");
}

/* What follows a component's name. */
static void write_placement(const DefWriter *def, const char *cell, bool fixed, Point corner,
                            Orientation orientation)
{
    write_name(def, cell);
    output_text(def->output, fixed ? " + FIXED" : " + PLACED");
    write_point(def, on_grid(def, corner));
    output_format(def->output, " %s ;\n", orientation_names[orientation]);
}

/* Where a cell must stand for its pin to be at `p`; `p` itself if its shape is not known. */
static Point corner_for(const DefWriter *def, const char *cell_text, const char *pin_text, Point p)
{
    const Cells *cells = def->design ? &def->design->cells : NULL;
    const int32_t cell = cells ? names_find(&cells->names, cell_text) : NONE;
    const int32_t pin = cell == NONE ? NONE : cells_find_pin(cells, cell, pin_text);
    const Point offset = pin == NONE ? (Point){0, 0} : box_centre(cells->pins[pin].shape.box);
    return (Point){p.x - given_or(offset.x, 0), p.y - given_or(offset.y, 0)};
}

static void write_sink_component(const DefWriter *def, size_t instance)
{
    const Netlist *netlist = def->netlist;
    const SinkOwner owner = netlist->owners[instance];
    const NetlistName cell = netlist_sink_cell(netlist, instance);
    const Instance *original =
        owner.original == NONE ? NULL : &def->design->instances[owner.original];
    if (!*cell.text) {
        warn(def->warnings,
             "with no -design or -sink_cell, the sinks are on the nets but not among "
             "the components");
        return;
    }
    output_text(def->output, "  -");
    write_sink_name(def, instance);
    if (original && instance_is_placed(original)) {
        write_placement(def, cell.text, original->fixed,
                        (Point){original->box.x0, original->box.y0}, original->orientation);
    } else {
        const char *pin = names_text(&netlist->pins, (size_t)netlist->sinks[owner.first_sink].pin);
        const Point at = def->tree->sinks->items[owner.first_sink].at;
        write_placement(def, cell.text, false, corner_for(def, cell.text, pin, at), NORTH);
    }
}

static void write_components(const DefWriter *def)
{
    const Netlist *netlist = def->netlist;
    size_t count = tree_gate_instances(def->tree);
    for (size_t i = 0; i < netlist->instances.count; i++) {
        count += netlist->owners[i].original != NONE || *netlist->names.sink_cell;
    }
    output_format(def->output, "COMPONENTS %zu ;\n", count);
    for (size_t wire = 0; wire < def->tree->wire_count; wire++) {
        const Gate *gate = tree_gate(def->tree, wire);
        if (gate) {
            output_text(def->output, "  -");
            write_name(def, netlist_buffer(netlist, wire).text);
            write_placement(def, netlist_buffer_cell(netlist, wire).text, false,
                            corner_for(def, gate->name, gate->input_pin, tree_end(def->tree, wire)),
                            NORTH);
        }
    }
    for (size_t i = 0; i < netlist->instances.count && !output_failed(def->output); i++) {
        write_sink_component(def, i);
    }
    output_text(def->output, "END COMPONENTS\n");
}

static void write_port(const DefWriter *def)
{
    const double width = given_or(tree_layer(def->tree, 0)->width, 0);
    const long half = lrint(clamp(width * def->units / 2, 1, INT32_MAX));
    output_text(def->output, "PINS 1 ;\n  -");
    write_net_name(def, 0);
    output_text(def->output, " + NET");
    write_net_name(def, 0);
    output_text(def->output, " + DIRECTION INPUT + USE CLOCK\n    + LAYER");
    write_name(def, layer_name(def, (size_t)def->tree->wires[0].layer).text);
    output_format(def->output, " ( %ld %ld ) ( %ld %ld ) + PLACED", -half, -half, half, half);
    write_point(def, on_grid(def, tree_path(def->tree, 0).points[0]));
    output_text(def->output, " N ;\nEND PINS\n");
}

static void write_buffer_pin(const DefWriter *def, size_t wire, const char *pin)
{
    output_text(def->output, "\n    (");
    write_name(def, netlist_buffer(def->netlist, wire).text);
    write_escaped(def, netlist_name(pin).text, true);
    output_text(def->output, " )");
}

static void write_sink_pin(const DefWriter *def, SinkPin sink)
{
    output_text(def->output, "\n    (");
    write_sink_name(def, (size_t)sink.instance);
    write_escaped(def, names_text(&def->netlist->pins, (size_t)sink.pin), true);
    output_text(def->output, " )");
}

static void open_path(DefWriter *def, const char *layer)
{
    output_text(def->output, def->opening);
    write_name(def, layer);
    def->opening = "\n    NEW";
}

static void write_wire(DefWriter *def, size_t wire)
{
    const size_t layer = (size_t)def->tree->wires[wire].layer;
    const Path path = tree_path(def->tree, wire);
    GridPoint last = on_grid(def, path.points[0]);
    bool open = false;
    for (size_t i = 1; i < path.count; i++) {
        const GridPoint p = on_grid(def, path.points[i]);
        if (p.x == last.x && p.y == last.y) {
            continue;
        }
        if (!open) {
            open_path(def, layer_name(def, layer).text);
            if (special_width(def, layer) > 0) {
                output_text(def->output, " TAPERRULE");
                write_rule_name(def, layer);
            }
            write_point(def, last);
        }
        write_point(def, p);
        def->length += manhattan((Point){p.x, p.y}, (Point){last.x, last.y});
        last = p;
        open = true;
    }
}

/* The first via of the LEF that climbs from a layer, or NONE. */
static int32_t via_above(const Technology *technology, int32_t layer)
{
    for (int32_t via = 0; (size_t)via < technology->via_names.count; via++) {
        if (technology->vias[via].bottom == layer && technology->vias[via].top > layer) {
            return via;
        }
    }
    return NONE;
}

/* Where a wire starts on another layer than its parent's. */
static void write_vias(DefWriter *def, size_t wire)
{
    const Wire *wires = def->tree->wires;
    const size_t own = (size_t)wires[wire].layer, parent = (size_t)wires[wires[wire].parent].layer;
    const int32_t a = tech_layer(def, own), b = tech_layer(def, parent);
    if (a == NONE || b == NONE) {
        if (strcmp(layer_name(def, own).text, layer_name(def, parent).text) != 0) {
            warn(def->warnings,
                 "no vias join the layers: they need a -design that has those layers");
        }
        return;
    }
    const Technology *technology = &def->design->technology;
    int32_t layer = a < b ? a : b, via;
    while (layer < (a < b ? b : a) && (via = via_above(technology, layer)) != NONE) {
        open_path(def, technology->layers[layer].wire.name);
        write_point(def, on_grid(def, tree_path(def->tree, wire).points[0]));
        output_format(def->output, " %s", names_text(&technology->via_names, (size_t)via));
        layer = technology->vias[via].top;
    }
}

static void write_connections(const DefWriter *def, size_t net)
{
    const Netlist *netlist = def->netlist;
    const Tree *tree = def->tree;
    if (net == 0) {
        output_text(def->output, "\n    ( PIN");
        write_net_name(def, 0);
        output_text(def->output, " )");
    } else {
        write_buffer_pin(def, net - 1, tree_gate(tree, net - 1)->output_pin);
    }
    FOR_NET_WIRES (wire, tree, net) {
        if (tree_gate(tree, wire)) {
            write_buffer_pin(def, wire, tree_gate(tree, wire)->input_pin);
        } else if (tree_sink(tree, wire) && !output_failed(def->output)) {
            write_sink_pin(def, netlist->sinks[tree->wires[wire].sink]);
        }
    }
}

static void write_net(DefWriter *def, size_t net)
{
    output_text(def->output, "  -");
    write_net_name(def, net);
    write_connections(def, net);
    output_text(def->output, "\n    + USE CLOCK");
    def->opening = "\n    + ROUTED";
    FOR_NET_WIRES (wire, def->tree, net) {
        if (output_failed(def->output)) {
            return;
        }
        /* Siblings are on one layer, and share the first one's vias. */
        if (wire > net && (size_t)def->tree->wires[wire].parent == wire - 1) {
            write_vias(def, wire);
        }
        write_wire(def, wire);
    }
    output_text(def->output, " ;\n");
}

static Box die_of(const DefWriter *def)
{
    const Box die = def->design ? def->design->die : def->tree->die, bounds = def->tree->bounds;
    return box_with(box_with(die, (Point){bounds.x0, bounds.y0}), (Point){bounds.x1, bounds.y1});
}

/* A design's outline stays, and a box grows to hold the tree. */
static void write_die(const DefWriter *def, Box die)
{
    const Point corners[] = {{die.x0, die.y0}, {die.x1, die.y1}};
    const Path outline = def->design && def->design->area.outline
                             ? (Path){def->design->area.outline, def->design->area.outline_count}
                             : (Path){corners, 2};
    output_text(def->output, "DIEAREA");
    for (size_t i = 0; i < outline.count; i++) {
        write_point(def, on_grid(def, outline.points[i]));
    }
    output_text(def->output, " ;\n");
}

bool netlist_write_def(const Netlist *netlist, double units, Output *output, double *length,
                       Warnings *warnings, Error *error)
{
    DefWriter def = {netlist, netlist->tree, netlist->design, units, output, warnings};
    const Box die = die_of(&def);
    if (larger(larger(-die.x0, die.x1), larger(-die.y0, die.y1)) * units > INT32_MAX) {
        return fail(error, ERROR_LIMIT,
                    "the die " BOX_FORMAT " does not fit DEF's grid at -database_units %g",
                    BOX_VALUES(die), units);
    }
    const Spelling spelling = spelling_of(&def);
    output_format(output,
                  "# A clock tree from thermoclock. Legalization and detailed routing are left "
                  "to the host tool.\n"
                  "VERSION 5.8 ;\nDIVIDERCHAR \"%c\" ;\nBUSBITCHARS \"%c%c\" ;\nDESIGN",
                  spelling.divider, spelling.bus_open, spelling.bus_close);
    write_name(&def, netlist_name(netlist->names.module).text);
    output_format(output, " ;\nUNITS DISTANCE MICRONS %.0f ;\n", units);
    write_die(&def, die);
    write_rules(&def);
    write_components(&def);
    write_port(&def);
    output_format(output, "NETS %zu ;\n", tree_gate_instances(def.tree) + 1);
    for (size_t net = 0; net < def.tree->wire_count && !output_failed(output); net++) {
        if (starts_stage(def.tree, net)) {
            write_net(&def, net);
        }
    }
    output_text(output, "END NETS\nEND DESIGN\n");
    *length = def.length / units;
    return true;
}
