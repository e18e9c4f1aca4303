#include "formats/eco/verilog_modules.h"

#include <string.h>

#include "base/memory.h"

enum { TOP = 0, MAX_BUS_INDEX = 1 << 20 /* a higher one is part of a scalar's name */ };

void modules_free(Modules *modules)
{
    names_free(&modules->paths);
    names_free(&modules->signal_names);
    free(modules->items);
    free(modules->instance_modules);
    free(modules->next_instances);
    free(modules->signals);
    free(modules->segments);
    free(modules->ports);
}

const char *signal_name(const Modules *modules, int32_t signal)
{
    return strchr(names_text(&modules->signal_names, (size_t)signal), ' ') + 1;
}

int32_t cut_subscript(char *name)
{
    const char *open = bus_subscript(name);
    double bit;
    if (!open || !scan_number(open + 1, &bit) || bit > MAX_BUS_INDEX) {
        return NONE;
    }
    name[open - name] = '\0';
    return (int32_t)bit;
}

/* NONE on failure. */
static int32_t add_module(Modules *m, const char *path, int32_t parent, Error *error)
{
    const size_t count = m->paths.count;
    const int32_t number = RESERVE(m->items, m->capacity, count + 1, error)
                               ? names_intern(&m->paths, path, error)
                               : NONE;
    if (number == (int32_t)count) {
        m->items[number] = (Module){parent, 0, NONE, NONE, NONE, NONE, NONE, NONE, 0};
    }
    if (number == (int32_t)count && parent != NONE) {
        m->items[number].depth = m->items[parent].depth + 1;
        m->items[number].next_sibling = m->items[parent].first_child;
        m->items[number].prefix = strlen(path) + 1;
        m->items[parent].first_child = number;
    }
    return number;
}

/* The module that a name leads to; NONE on failure. Modules are made only for instances. A "/" is
 * no level if it is escaped, has nothing on one side, or follows the name of a cell's instance. */
static int32_t module_of(const Design *design, Modules *m, NameKind kind, int32_t number,
                         Error *error)
{
    const EscapedName name = design_escaped_name(design, kind, number);
    EscapedName path;
    size_t length = 0;
    int32_t module = TOP;
    for (const char *c = name.text; *c && module != NONE; path.text[length++] = *c++) {
        path.text[length] = '\0';
        if (c[0] == '\\' && c[1]) {
            c++;
        } else if (*c == '/' && c[1] && length > m->items[module].prefix &&
                   names_find(&design->instance_names, path.text) == NONE) {
            const int32_t known = names_find(&m->paths, path.text);
            module = known != NONE              ? known
                     : kind == NAME_OF_INSTANCE ? add_module(m, path.text, module, error)
                                                : module;
        }
    }
    return module;
}

typedef struct {
    char text[MAX_NAME_BYTES + 48];
    int32_t bit; /* that was cut off, or NONE */
} SignalKey;

/* For a port or a net that the module holds under its own name. */
static SignalKey own_key(const Design *design, const Modules *m, int32_t module, NameKind kind,
                         int32_t number)
{
    EscapedName name = design_escaped_name(design, kind, number);
    const char *open = bus_subscript(name.text);
    SignalKey key = {.bit = open && !strchr("\\/", open[-1]) ? cut_subscript(name.text) : NONE};
    make_plain(name.text, PLAIN_SPELLING);
    format_text(key.text, sizeof key.text, "%d %s", module, name.text + m->items[module].prefix);
    return key;
}

/* A bit joins its bus, if that is of the same direction. Whatever else finds its name taken becomes
 * a scalar with a longer one. */
static bool declare(Modules *m, int32_t module, SignalKey *key, PinDirection direction,
                    SignalBit *place, Error *error)
{
    *place = (SignalBit){names_find(&m->signal_names, key->text), key->bit};
    if (place->signal != NONE && place->bit != NONE) {
        Signal *bus = &m->signals[place->signal];
        if (signal_is_bus(bus) && bus->direction == direction) {
            bus->bits = range_with(bus->bits, place->bit);
            return true;
        }
    }
    const size_t length = strlen(key->text), room = sizeof key->text - length;
    for (int serial = 1; names_find(&m->signal_names, key->text) != NONE; place->bit = NONE) {
        if (place->bit != NONE) {
            format_text(key->text + length, room, "[%d]", place->bit);
        } else {
            format_text(key->text + length, room, "_%d", serial++);
        }
    }
    if (!RESERVE(m->signals, m->signal_capacity, m->signal_names.count + 1, error) ||
        (place->signal = names_intern(&m->signal_names, key->text, error)) == NONE) {
        return false;
    }
    const Range bits = place->bit == NONE ? EMPTY_RANGE : (Range){place->bit, place->bit};
    m->signals[place->signal] = (Signal){bits, direction, NONE};
    Module *owner = &m->items[module];
    *(owner->last_signal == NONE ? &owner->first_signal : &m->signals[owner->last_signal].next) =
        place->signal;
    owner->last_signal = place->signal;
    return true;
}

/* A DEF's NAME.extraN is only more metal for the pin NAME. */
static bool declare_port(const Design *design, Modules *m, int32_t port, Error *error)
{
    SignalKey key = own_key(design, m, TOP, NAME_OF_PORT, port);
    const PinDirection direction = design->ports[port].direction;
    m->ports[port].signal = NONE;
    return strstr(key.text, ".extra") ||
           declare(m, TOP, &key, direction == PIN_UNKNOWN ? PIN_INOUT : direction, &m->ports[port],
                   error);
}

/* The design's port that a net shares its name with, and is on; NULL for none. */
static const SignalBit *own_port(const Design *design, const Modules *m, int32_t net)
{
    const int32_t port = names_find(&design->port_names, net_name(design, net));
    const int32_t connection = port == NONE ? NONE : design->ports[port].connection;
    return connection != NONE && design->connections[connection].net == net &&
                   m->ports[port].signal != NONE
               ? &m->ports[port]
               : NULL;
}

/* A net is a wire of its own name in its home, and a port in each module below. */
static bool declare_segment(const Design *design, Modules *m, int32_t module,
                            PinDirection direction, NetSegment *segment, Error *error)
{
    const SignalBit *port = module == TOP ? own_port(design, m, segment->net) : NULL;
    if (port) {
        segment->place = *port;
        return true;
    }
    SignalKey key = {.bit = NONE};
    if (segment->is_port) {
        format_text(key.text, sizeof key.text, "%d %s$", module, net_name(design, segment->net));
        for (char *c = key.text; *(c += strcspn(c, "/[]\\")); c++) {
            *c = '_'; /* a timer might take it for a level or a bit */
        }
    } else {
        key = own_key(design, m, module, NAME_OF_NET, segment->net);
    }
    return declare(m, module, &key, segment->is_port ? direction : PIN_UNKNOWN, &segment->place,
                   error);
}

/* Takes a net from a module up to its home, or to the first that has it already. */
static bool climb(const Design *design, Modules *m, int32_t net, int32_t home, int32_t module,
                  PinDirection direction, Error *error)
{
    for (;; module = m->items[module].parent) {
        const int32_t latest = m->items[module].first_segment;
        if (latest != NONE && m->segments[latest].net == net) {
            return true;
        }
        NetSegment segment = {net, .is_port = module != home, .next = latest};
        if (!declare_segment(design, m, module, direction, &segment, error) ||
            !RESERVE(m->segments, m->segment_capacity, m->segment_count + 1, error)) {
            return false;
        }
        m->items[module].first_segment = (int32_t)m->segment_count;
        m->segments[m->segment_count++] = segment;
        if (module == home) {
            return true;
        }
    }
}

static int32_t module_at(const Design *design, const Modules *m, int32_t connection)
{
    const int32_t instance = design->connections[connection].instance;
    return instance == NONE ? TOP : m->instance_modules[instance];
}

/* A net's home is the module that its name leads to. If it has pins outside that, it is the lowest
 * that holds them too, since a timer looks for a net's parasitics under its highest name. */
static bool declare_net(const Design *design, Modules *m, int32_t net, Error *error)
{
    int32_t home = module_of(design, m, NAME_OF_NET, net, error);
    FOR_NET_PINS (c, design, net) {
        for (int32_t other = module_at(design, m, c); other != home;) {
            int32_t *lower = m->items[other].depth > m->items[home].depth ? &other : &home;
            *lower = m->items[*lower].parent;
        }
    }
    bool ok = climb(design, m, net, home, home, PIN_UNKNOWN, error);
    FOR_NET_PINS (c, design, net) {
        ok = ok && (!connection_drives(design, c) ||
                    climb(design, m, net, home, module_at(design, m, c), PIN_OUTPUT, error));
    }
    FOR_NET_PINS (c, design, net) {
        ok = ok && climb(design, m, net, home, module_at(design, m, c), PIN_INPUT, error);
    }
    return ok;
}

bool modules_find(const Design *design, Modules *modules, Error *error)
{
    *modules = (Modules){0};
    const size_t count = design->instance_names.count;
    bool ok = ALLOCATE(modules->ports, design->port_names.count, error) &&
              ALLOCATE(modules->instance_modules, count, error) &&
              ALLOCATE(modules->next_instances, count, error) &&
              add_module(modules, "", NONE, error) == TOP;
    for (int32_t i = (int32_t)count; ok && i-- > 0;) {
        const int32_t module = module_of(design, modules, NAME_OF_INSTANCE, i, error);
        if ((ok = module != NONE)) {
            modules->instance_modules[i] = module;
            modules->next_instances[i] = modules->items[module].first_instance;
            modules->items[module].first_instance = i;
        }
    }
    for (int32_t i = 0; ok && (size_t)i < design->port_names.count; i++) {
        ok = declare_port(design, modules, i, error);
    }
    for (int32_t i = 0; ok && (size_t)i < design->net_names.count; i++) {
        ok = declare_net(design, modules, i, error);
    }
    return ok;
}
