#include "design/netlist.h"

#include <string.h>

#include "base/memory.h"
#include "design/sink_terminal.h"

enum { ENCODED_SIZE = 3 }; /* %XX */

NetlistName netlist_name(const char *text)
{
    NetlistName name;
    /* At a name's start, SDC would see an option and DEF a port. */
    const bool misleads = *text == '-' || strcmp(text, "PIN") == 0 || strncmp(text, "PIN/", 4) == 0;
    size_t length = 0;
    for (; *text && length + ENCODED_SIZE < sizeof name.text; text++) {
        const unsigned char c = (unsigned char)*text;
        if (!(misleads && length == 0) && c > ' ' && c < 0x7f && !strchr("%*?{}\"\\", c)) {
            name.text[length++] = *text;
        } else {
            length += format_text(name.text + length, ENCODED_SIZE + 1, "%%%02X", c);
        }
    }
    name.text[length] = '\0';
    return name;
}

static NetlistName numbered(const Netlist *netlist, const char *kind, size_t number)
{
    char text[2 * NAME_SIZE];
    format_text(text, sizeof text, "%s_%s%zu", netlist->names.net, kind, number);
    return netlist_name(text);
}

NetlistName netlist_net(const Netlist *netlist, size_t net)
{
    return net == 0 ? netlist_name(netlist->names.net) : numbered(netlist, "net", net);
}

NetlistName netlist_buffer(const Netlist *netlist, size_t wire)
{
    return numbered(netlist, "buf", wire);
}

NetlistName netlist_buffer_cell(const Netlist *netlist, size_t wire)
{
    const char *name = netlist->tree->gates[netlist->tree->wires[wire].gate].name;
    return netlist_name(*name ? name : "BUF");
}

NetlistName netlist_sink_cell(const Netlist *netlist, size_t instance)
{
    const Design *design = netlist->design;
    const int32_t original = netlist->owners[instance].original;
    return netlist_name(original == NONE ? netlist->names.sink_cell
                                         : cell_name(design, design->instances[original].cell));
}

/* Only "x" and "x/PIN" can, where PIN is -sink_pin. */
static bool check_distinct(const Netlist *netlist, SinkOwner *owner, const char *instance,
                           const char *pin, Error *error)
{
    if (strcmp(pin, netlist_name(usual_sink_pin(&netlist->names)).text) != 0) {
        return true;
    }
    const bool repeated = owner->has_usual_pin;
    owner->has_usual_pin = true;
    return !repeated || fail(error, ERROR_VALUE,
                             "two sinks are both pin %.200s of \"%.200s\": give another -sink_pin",
                             pin, instance);
}

EscapedName netlist_sink_pin(const Netlist *netlist, const SinkPin *sink)
{
    const char *name = names_text(&netlist->pins, (size_t)sink->pin);
    return sink->cell_pin != NONE ? cells_escaped_pin(&netlist->design->cells, sink->cell_pin)
                                  : escape_characters(name, bus_subscript(name) ? "/" : "/[]");
}

bool netlist_root_is_bit(const Netlist *netlist)
{
    return netlist->root != NONE &&
           bus_subscript(
               design_escaped_name(netlist->design, netlist->root_kind, netlist->root).text);
}

/* What stays of a design's name, which Verilog could not hold with a blank in it. */
static NetlistName kept_name(const char *text)
{
    NetlistName name;
    format_text(name.text, sizeof name.text, "%s", text);
    for (const char *c = text; *c; c++) {
        if ((unsigned char)*c <= ' ') {
            return netlist_name(text);
        }
    }
    return name;
}

static bool add_sink(Netlist *netlist, size_t net, size_t wire, Warnings *warnings, Error *error)
{
    const Design *design = netlist->design;
    const char *full = tree_sink_name(netlist->tree, wire);
    if (strlen(netlist_name(full).text) + ENCODED_SIZE >= MAX_NAME_BYTES) {
        return fail(error, ERROR_LIMIT, "the name of sink \"%.40s...\" is too long", full);
    }
    SinkTerminal terminal;
    find_sink_terminal(design, &netlist->names, full, &terminal, warnings);
    const bool known = terminal.original != NONE;
    const char *plain = known ? instance_name(design, terminal.original) : terminal.instance;
    const NetlistName name = known ? kept_name(plain) : netlist_name(plain);
    const NetlistName pin_name =
        (terminal.cell_pin != NONE ? kept_name : netlist_name)(terminal.pin);
    if (strcmp(name.text, plain) != 0 || strcmp(pin_name.text, terminal.pin) != 0) {
        warn(warnings, "characters that a netlist cannot hold are written as %%XX in sinks' names");
    }
    const size_t count = netlist->instances.count;
    const int32_t instance = names_intern(&netlist->instances, name.text, error);
    const int32_t pin =
        instance == NONE ? NONE : names_intern(&netlist->pins, pin_name.text, error);
    if (pin == NONE) {
        return false;
    }
    SinkOwner *owner = &netlist->owners[instance];
    if ((size_t)instance == count) {
        *owner = (SinkOwner){NONE, terminal.original};
    }
    const int32_t sink = netlist->tree->wires[wire].sink;
    netlist->sinks[sink] =
        (SinkPin){instance, pin, terminal.cell_pin, (int32_t)net, owner->first_sink};
    owner->first_sink = sink;
    return check_distinct(netlist, owner, name.text, pin_name.text, error);
}

/* A point on the outline is on the die, so it is off only if all four points around it are. */
static bool is_off_die(const Design *design, Point p)
{
    const double step = 0.5 / design->units;
    for (int corner = 0; corner < 4; corner++) {
        const Point near = {p.x + (corner & 1 ? step : -step), p.y + (corner & 2 ? step : -step)};
        bool off = !box_holds(design->die, near);
        for (size_t i = 0; !off && i < design->area.notches.count; i++) {
            off = box_holds(design->area.notches.items[i], near);
        }
        if (!off) {
            return false;
        }
    }
    return true;
}

/* Tries a run's ends, and the middle of its stretch in each notch. */
static bool run_leaves_die(const Design *design, Point a, Point b)
{
    bool leaves = is_off_die(design, a) || is_off_die(design, b);
    for (size_t i = 0; !leaves && i < design->area.notches.count; i++) {
        const Box stretch = box_overlap(box_between(a, b), design->area.notches.items[i]);
        leaves = stretch.x0 <= stretch.x1 && stretch.y0 <= stretch.y1 &&
                 is_off_die(design, box_centre(stretch));
    }
    return leaves;
}

static void warn_of_outline(const Netlist *netlist, Warnings *warnings)
{
    for (size_t wire = 0; wire < netlist->tree->wire_count; wire++) {
        const Path path = tree_path(netlist->tree, wire);
        for (size_t i = 1; i < path.count; i++) {
            const Point a = path.points[i - 1], b = path.points[i];
            if (run_leaves_die(netlist->design, a, b)) {
                warn(warnings,
                     "the tree leaves the outline of the design's die, first on its way to "
                     "(%g, %g): build it with the DEF's DIEAREA as -die; $design info gives that "
                     "as outline, or as die for a rectangle",
                     b.x, b.y);
                return;
            }
        }
    }
}

static void match_root(Netlist *netlist)
{
    const Design *design = netlist->design;
    netlist->root_kind = NAME_OF_PORT;
    netlist->root = design ? names_find(&design->port_names, netlist->names.net) : NONE;
    if (design && netlist->root == NONE) {
        netlist->root_kind = NAME_OF_NET;
        netlist->root = names_find(&design->net_names, netlist->names.net);
    }
}

static bool check_buffer(const Netlist *netlist, size_t wire, Warnings *warnings, Error *error)
{
    const NetlistName name = netlist_buffer(netlist, wire);
    if (!*tree_gate(netlist->tree, wire)->name) {
        warn(warnings, "a buffer has no -name, and its cell is written as BUF");
    }
    const bool taken =
        names_find(&netlist->instances, name.text) != NONE ||
        (netlist->design && design_find_instance(netlist->design, name.text) != NONE);
    return !taken || fail(error, ERROR_VALUE,
                          "an instance is named \"%s\" already: give another -net", name.text);
}

bool netlist_build(const Tree *tree, const Design *design, const NetlistNames *names,
                   Netlist *netlist, const Work *work, Warnings *warnings, Error *error)
{
    *netlist = (Netlist){tree, design, *names};
    if (!*names->net) {
        return fail(error, ERROR_VALUE, "-net cannot be empty");
    }
    match_root(netlist);
    if (design) {
        warn_of_outline(netlist, warnings);
    }
    if (!*names->module) {
        format_text(netlist->names.module, NAME_SIZE, "%s",
                    design && *design->name ? design->name : "clock_tree");
    }
    bool ok = ALLOCATE(netlist->sinks, tree->sinks->count, error) &&
              ALLOCATE(netlist->owners, tree->sinks->count, error);
    for (size_t net = 0; ok && net < tree->wire_count; net++) {
        if (starts_stage(tree, net)) {
            FOR_NET_WIRES (wire, tree, net) {
                ok = ok && work_check_at(work, wire, error) &&
                     (!tree_sink(tree, wire) || add_sink(netlist, net, wire, warnings, error));
            }
        }
    }
    for (size_t wire = 0; ok && wire < tree->wire_count; wire++) {
        ok = !tree_gate(tree, wire) || check_buffer(netlist, wire, warnings, error);
    }
    return ok;
}

void netlist_free(Netlist *netlist)
{
    names_free(&netlist->instances);
    names_free(&netlist->pins);
    free(netlist->sinks);
    free(netlist->owners);
}
