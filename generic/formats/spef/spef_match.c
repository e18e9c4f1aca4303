/* Matching a net of the SPEF, and its pins, with the design's. */
#include "formats/spef/spef_reader.h"

/* A net that has another name in the DEF, as hierarchy can cause, is known by its pins. */
static int32_t find_net(const Spef *spef)
{
    const Design *design = spef->design;
    const int32_t named = spef_find_net(&spef->names, design, spef->name.text);
    int32_t by_pin = NONE;
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        const int32_t connection = spef_node_at(spef, node)->connection;
        if (connection != NONE) {
            by_pin = design->connections[connection].net;
            if (by_pin == named) {
                break;
            }
        }
    }
    return by_pin == NONE ? named : by_pin;
}

/* Marks a pin as listed, and is true, if the design has it on this net and no node is it yet. */
static bool claim_pin(const Spef *spef, int32_t connection)
{
    const bool unclaimed = connection != NONE && !spef->listed[connection] &&
                           spef->design->connections[connection].net == spef->net.net;
    if (unclaimed) {
        spef->listed[connection] = true;
    }
    return unclaimed;
}

static bool lacks_pins(const Spef *spef)
{
    FOR_NET_PINS (c, spef->design, spef->net.net) {
        if (!spef->listed[c]) {
            return true;
        }
    }
    return false;
}

/* A timer knows a pin by its name wherever that stands, so *CONN need not list it. */
static void claim_unlisted_pins(const Spef *spef)
{
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        if (spef_node_at(spef, node)->connection == NONE) {
            const char *name = names_text(&spef->node_names, (size_t)node);
            const int32_t connection = spef_find_pin(&spef->names, spef->design, name, false);
            spef_node_at(spef, node)->connection = claim_pin(spef, connection) ? connection : NONE;
        }
    }
}

static void compare_pins(Spef *spef)
{
    const Design *design = spef->design;
    for (int32_t node = 0; (size_t)node < spef->net.node_count; node++) {
        int32_t *c = &spef_node_at(spef, node)->connection;
        if (*c != NONE && !claim_pin(spef, *c)) {
            spef_note_unmatched(spef, UNMATCHED_SPEF_PINS, connection_name(design, *c).text);
            *c = NONE;
        }
    }
    if (spef->net.net == NONE || spef->net.node_count == 0 || !lacks_pins(spef)) {
        return;
    }
    claim_unlisted_pins(spef);
    FOR_NET_PINS (c, design, spef->net.net) {
        if (!spef->listed[c]) {
            spef_note_unmatched(spef, UNMATCHED_SPEF_PINS, connection_name(design, c).text);
        }
    }
}

void spef_match_net(Spef *spef)
{
    Design *design = spef->design;
    const int32_t net = find_net(spef);
    const bool repeated = net != NONE && design->nets[net].parasitics != NONE;
    if (repeated) {
        warn(&design->warnings,
             "the SPEF gives a net twice, and the first stands; OpenSTA would take the last");
    }
    spef->net.net = repeated ? NONE : net;
    if (spef->net.net == NONE) {
        spef_note_unmatched(spef, UNMATCHED_SPEF_NETS,
                            spef_plain(&spef->names, spef->name.text).text);
    } else {
        design->nets[net].parasitics = (int32_t)spef->parasitics->net_count;
    }
    compare_pins(spef);
}
