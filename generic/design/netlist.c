#include "design/netlist.h"

#include <string.h>

#include "base/memory.h"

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
    if (strcmp(pin, netlist_name(netlist->names.sink_pin).text) != 0) {
        return true;
    }
    const bool repeated = owner->has_usual_pin;
    owner->has_usual_pin = true;
    return !repeated || fail(error, ERROR_VALUE,
                             "two sinks are both pin %.200s of \"%.200s\": give another -sink_pin",
                             pin, instance);
}

static bool add_sink(Netlist *netlist, size_t net, size_t wire, Warnings *warnings, Error *error)
{
    const char *full = tree_sink_name(netlist->tree, wire);
    NetlistName name = netlist_name(full);
    if (strlen(name.text) + ENCODED_SIZE >= sizeof name.text) {
        return fail(error, ERROR_LIMIT, "the name of sink \"%.40s...\" is too long", full);
    }
    if (strcmp(name.text, full) != 0) {
        warn(warnings, "characters that a netlist cannot hold are written as %%XX in sinks' names");
    }
    NetlistName pin_name = netlist_name(netlist->names.sink_pin);
    char *slash = strrchr(name.text, '/');
    if (slash && slash > name.text && slash[1]) {
        *slash = '\0';
        format_text(pin_name.text, sizeof pin_name.text, "%s", slash + 1);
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
        *owner = (SinkOwner){
            NONE, netlist->design ? design_find_instance(netlist->design, name.text) : NONE};
    }
    if (netlist->design && owner->original == NONE) {
        warn(warnings, "some sinks are not pins of -design's instances");
    }
    const int32_t sink = netlist->tree->wires[wire].sink;
    netlist->sinks[sink] = (SinkPin){instance, pin, (int32_t)net, owner->first_sink};
    owner->first_sink = sink;
    return check_distinct(netlist, owner, name.text, pin_name.text, error);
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
                   Netlist *netlist, Warnings *warnings, Error *error)
{
    *netlist = (Netlist){tree, design, *names};
    if (!*names->net || !*names->sink_pin) {
        return fail(error, ERROR_VALUE, "-net and -sink_pin cannot be empty");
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
                ok =
                    ok && (!tree_sink(tree, wire) || add_sink(netlist, net, wire, warnings, error));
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
