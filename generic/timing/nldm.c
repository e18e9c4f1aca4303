#include "timing/nldm.h"

#include "base/memory.h"
#include "timing/ceff.h"

typedef struct {
    double ohms;
    double load;       /* fF at and beyond its end, with each pin at its own temperature */
    Admittance beyond; /* of the wire's children */
    double elmore;     /* ps from its net's driver */
    size_t stage;      /* that net */
} WireState;

/* A net, and what drives it. */
typedef struct {
    double departure; /* ps */
    GateOutput drive; /* its gate is NULL at the root */
} Stage;

typedef struct {
    const Tree *tree;
    Conditions conditions;
    Timing *timing;
    Warnings *warnings;
    WireState *wires;
    Stage *stages;
    size_t stage_count;
} Walk;

static double end_capacitance(const Walk *walk, size_t wire)
{
    const Tree *tree = walk->tree;
    const double slope = tree->parasitics[wire].pin_slope;
    const double warming =
        slope == 0 ? 0
                   : temperature_at(walk->conditions.gates, tree_end(tree, wire), tree->pin_tref) -
                         tree->pin_tref;
    return wire_end_capacitance(tree, wire) + slope * warming;
}

static void reduce_nets(const Walk *walk)
{
    const Tree *tree = walk->tree;
    for (size_t i = tree->wire_count; i-- > 0;) {
        WireState *wire = &walk->wires[i];
        wire->ohms = timed_resistance(tree, walk->timing, i, walk->conditions.wires).total;
        Admittance y = tree_gate(tree, i) ? (Admittance){0, 0, 0} : wire->beyond;
        y.y1 += end_capacitance(walk, i);
        wire->load = y.y1;
        y = admittance_behind(y, wire->ohms);
        if (i > 0) {
            Admittance *sum = &walk->wires[tree->wires[i].parent].beyond;
            *sum = (Admittance){sum->y1 + y.y1, sum->y2 + y.y2, sum->y3 + y.y3};
        }
    }
}

/* Timers take the wire from a port as one pole, with the delay and slew of its step response. */
static GateTimes from_port(const Tree *tree, double elmore)
{
    const Gate *gate = tree->gate_count > 0 && tree->gates->corner_count > 0 ? tree->gates : NULL;
    const double slew_per_lag =
        gate ? log((1 - gate->slew_low) / larger(1 - gate->slew_high, 0.01)) / gate->slew_scale
             : log(4);
    return (GateTimes){log(2) * elmore, tree->input_slew + slew_per_lag * elmore};
}

static void warn_of_extrapolation(const Gate *gate, double celsius, double slew, double load,
                                  Warnings *warnings)
{
    const GateCorner *cold = gate->corners, *hot = cold + gate->corner_count - 1;
    if (hot > cold && (celsius < cold->temperature || celsius > hot->temperature)) {
        warn(warnings, GATES_EXTRAPOLATED_WARNING, cold->temperature, hot->temperature);
    }
    const GateTable *table = &cold->delay;
    if ((table->slew_count > 1 && slew > table->slews[table->slew_count - 1]) ||
        (table->load_count > 1 && load > table->loads[table->load_count - 1])) {
        warn(warnings, "a gate's slew or load is beyond its table, which is extrapolated");
    }
}

static Stage stage_from_gate(const Walk *walk, size_t wire)
{
    const Gate *gate = tree_gate(walk->tree, wire);
    const Admittance net = walk->wires[wire].beyond;
    const double arrival = walk->timing->arrival[wire], slew = walk->timing->slew[wire];
    const double celsius =
        temperature_at(walk->conditions.gates, tree_end(walk->tree, wire), gate->tref);
    if (gate->corner_count == 0) {
        return (Stage){arrival + gate_delay(gate, celsius, net.y1), {gate, {0, slew}}};
    }
    warn_of_extrapolation(gate, celsius, slew, net.y1, walk->warnings);
    const GateOutput drive = gate_drive(gate, celsius, slew, net);
    return (Stage){arrival + gate_heating(gate, celsius) * drive.times.delay, drive};
}

static void time_wire(Walk *walk, size_t i)
{
    const Tree *tree = walk->tree;
    WireState *wire = &walk->wires[i];
    wire->elmore += PS_PER_OHM_FF * wire->ohms * wire->load;
    const Stage *stage = &walk->stages[wire->stage];
    const int32_t parent = tree->wires[i].parent;
    if (wire->ohms == 0 && parent != NONE && walk->wires[parent].stage == wire->stage) {
        walk->timing->arrival[i] = walk->timing->arrival[parent];
        walk->timing->slew[i] = walk->timing->slew[parent];
    } else {
        const GateTimes times = stage->drive.gate ? drive_at_pin(&stage->drive, wire->elmore)
                                                  : from_port(tree, wire->elmore);
        walk->timing->arrival[i] = stage->departure + times.delay;
        walk->timing->slew[i] = times.slew;
    }

    const bool gated = tree_gate(tree, i) != NULL;
    if (gated) {
        walk->stages[walk->stage_count++] = stage_from_gate(walk, i);
    }
    FOR_CHILDREN (child, tree, i) {
        walk->wires[child].stage = gated ? walk->stage_count - 1 : wire->stage;
        walk->wires[child].elmore = gated ? 0 : wire->elmore;
    }
}

bool tree_time_by_tables(const Tree *tree, Conditions conditions, Timing *timing,
                         Warnings *warnings, Error *error)
{
    Walk walk = {tree, conditions, timing, warnings, .stage_count = 1};
    const bool ok = ALLOCATE(timing->slew, tree->wire_count, error) &&
                    ALLOCATE(walk.wires, tree->wire_count, error) &&
                    ALLOCATE(walk.stages, tree_gate_instances(tree) + 1, error);
    if (ok) {
        reduce_nets(&walk);
        walk.wires[0].elmore = PS_PER_OHM_FF * tree->driver * walk.wires[0].load;
        for (size_t i = 0; i < tree->wire_count; i++) {
            time_wire(&walk, i);
        }
    }
    free(walk.wires);
    free(walk.stages);
    return ok;
}
