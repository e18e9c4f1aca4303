/* A tree that we built, as the instances and nets of a design.
 *
 * A buffer is known by the wire that ends on it, and a net by its first wire: 0, or the output wire
 * of a buffer. Each sink is the pin of an instance. */
#pragma once

#include "base/work.h"
#include "clock/tree.h"
#include "design/design.h"

/* Whether the last part of a sink's name, after a "/", is a pin or belongs to the instance. */
typedef enum { SINKS_GUESSED, SINKS_NAME_PINS, SINKS_NAME_INSTANCES } SinkNaming;

/* Each name may be empty where it has a default, or is not needed. */
typedef struct {
    char module[NAME_SIZE];    /* the design's by default */
    char net[NAME_SIZE];       /* the root's, and its port's; the new names start with it */
    char sink_cell[NAME_SIZE]; /* of a sink that the design lacks */
    char sink_pin[NAME_SIZE];  /* of a sink that is not named INSTANCE/PIN; CLK by default */
    SinkNaming sink_naming;    /* of the sinks that the design lacks */
} NetlistNames;

typedef struct {
    int32_t instance, pin; /* among the netlist's names */
    int32_t cell_pin;      /* among the design's, or NONE */
    int32_t net;
    int32_t next; /* sink of the same instance, or NONE */
} SinkPin;

typedef struct {
    int32_t first_sink;
    int32_t original; /* in the design, or NONE */
    bool has_usual_pin;
} SinkOwner;

typedef struct {
    const Tree *tree;
    const Design *design; /* or NULL */
    NetlistNames names;
    Names instances, pins; /* of the sinks, plain */
    NameKind root_kind;    /* these two are the design's port or net of the root's name */
    int32_t root;          /* or NONE */
    SinkPin *sinks;
    SinkOwner *owners; /* numbered as the instances */
} Netlist;

/* Free `netlist` whether or not this succeeds. */
bool netlist_build(const Tree *tree, const Design *design, const NetlistNames *names,
                   Netlist *netlist, const Work *work, Warnings *warnings, Error *error);
void netlist_free(Netlist *netlist);

/* A name that every format can hold, where it is not the design's own: blanks, wildcards and the
 * like have become %XX. */
typedef struct {
    char text[MAX_NAME_BYTES];
} NetlistName;

NetlistName netlist_name(const char *text);
NetlistName netlist_net(const Netlist *netlist, size_t net);
NetlistName netlist_buffer(const Netlist *netlist, size_t wire);
NetlistName netlist_buffer_cell(const Netlist *netlist, size_t wire);

/* Of a sink's instance; empty if it is not known. */
NetlistName netlist_sink_cell(const Netlist *netlist, size_t instance);

/* As a timer holds it. */
EscapedName netlist_sink_pin(const Netlist *netlist, const SinkPin *sink);

/* Whether the root is a bit of one of the design's buses, and not a scalar. */
bool netlist_root_is_bit(const Netlist *netlist);

#define FOR_NET_WIRES(wire, tree, net) FOR_STAGE_WIRES (wire, tree, (int32_t)(net)-1)
