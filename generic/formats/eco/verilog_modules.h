/* A design as Verilog modules, one for each level of the hierarchy in its instances' names. A timer
 * then knows each instance and net by the name that the DEF and the SPEF give it. */
#pragma once

#include "design/design.h"

/* The declaration of a port, a wire or a bus. */
typedef struct {
    Range bits;             /* empty for a scalar */
    PinDirection direction; /* PIN_UNKNOWN for a wire */
    int32_t next;           /* of its module, or NONE */
} Signal;

typedef struct {
    int32_t signal; /* NONE for nothing */
    int32_t bit;    /* NONE for a scalar */
} SignalBit;

/* A net within one module. */
typedef struct {
    int32_t net;
    SignalBit place;
    bool is_port; /* it goes on to the module above */
    int32_t next; /* of its module, or NONE */
} NetSegment;

/* The lists end with NONE. */
typedef struct {
    int32_t parent, depth;
    int32_t first_child, next_sibling;
    int32_t first_instance, first_segment, first_signal, last_signal;
    size_t prefix; /* bytes of a plain name that lead to what is in it, with the "/" */
} Module;

typedef struct {
    Names paths; /* of the modules, which come after their parents; the top's is empty */
    Module *items;
    int32_t *instance_modules, *next_instances;
    Names signal_names; /* a module's number, a blank and the signal's own name */
    Signal *signals;
    NetSegment *segments;
    SignalBit *ports; /* the design's, in the top module */
    size_t segment_count;
    size_t capacity, signal_capacity, segment_capacity;
} Modules;

/* Free `modules` whether or not this succeeds. */
bool modules_find(const Design *design, Modules *modules, Error *error);
void modules_free(Modules *modules);

const char *signal_name(const Modules *modules, int32_t signal);

static inline bool signal_is_bus(const Signal *signal)
{
    return signal->bits.low <= signal->bits.high;
}

/* The number in a name that ends as "a[3]" does, which is cut off; NONE for any other name. */
int32_t cut_subscript(char *name);
