/* The calculator of a static timer: Liberty's tables (NLDM), slews and effective capacitance. */
#include "base/memory.h"
#include "timing/calculator.h"

typedef struct {
    int32_t branch; /* of its stage's RC tree, that ends where the wire does */
    Edge edge;
} WireState;

typedef struct {
    WireState *wires;
    RcBranch *branches; /* of the stage in hand */
    size_t capacity;
} NldmWorkspace;

/* Lays out a stage's RC tree behind its branch 0, and returns its size; 0 on failure. */
static size_t lay_net(const TimingRun *run, int32_t driver, Edge edge, Error *error)
{
    const Tree *tree = run->tree;
    NldmWorkspace *space = run->workspace;
    size_t count = 1;
    space->branches[0] = rc_branch(NONE, driver == NONE ? tree->driver : 0, 0);
    FOR_STAGE_WIRES (wire, tree, driver) {
        if (!timing_step(run, driver, wire, error) ||
            !RESERVE(space->branches, space->capacity, count + MAX_PI_SECTIONS, error)) {
            return 0;
        }
        const int32_t parent = tree->wires[wire].parent;
        int32_t last = parent == driver ? 0 : space->wires[parent].branch;
        for (size_t step = 0, steps = wire_section_count(tree, wire); step < steps; step++) {
            const PiSection section =
                timed_section(tree, run->timing, wire, step, run->conditions.wires);
            space->branches[last].beyond.y1 += section.near;
            space->branches[count] = rc_branch(last, section.ohms, section.far);
            last = (int32_t)count++;
        }
        space->branches[last].beyond.y1 += pin_load_at(wire_pin_load(tree, wire, edge),
                                                       run->conditions.gates, tree_end(tree, wire));
        space->wires[wire] = (WireState){last, edge};
    }
    return count;
}

static void warn_of_extrapolation(const GateArc *arc, GateInput input, double load,
                                  Warnings *warnings)
{
    const GateCorner *cold = arc->corners, *hot = cold + arc->corner_count - 1;
    if (hot > cold && (input.celsius < cold->temperature || input.celsius > hot->temperature)) {
        warn(warnings, GATES_EXTRAPOLATED_WARNING, cold->temperature, hot->temperature);
    }
    const GateTable *table = &cold->delay;
    if ((table->slew_count > 1 && input.slew > table->slews[table->slew_count - 1]) ||
        (table->load_count > 1 && load > table->loads[table->load_count - 1])) {
        warn(warnings, "a gate's slew or load is beyond its table, which is extrapolated");
    }
}

static NetDriver drive_from_gate(const TimingRun *run, size_t wire, Edge edge, Admittance net)
{
    const Gate *gate = tree_gate(run->tree, wire);
    const GateInput input = {edge, run->timing->slew[wire],
                             gate_celsius(run->tree, wire, run->conditions)};
    const NetDriver driver = gate_driver(gate, input, net, run->analysis->release);
    if (gate->characterized) {
        warn_of_extrapolation(&gate->arcs[edge], input, net.y1, run->warnings);
    }
    if (driver.unfitted) {
        warn(run->warnings,
             "no effective capacitance fits the tables of a gate on a resistive net, so it is "
             "timed into the whole load, as OpenSTA does; that overstates its delay");
    }
    return driver;
}

/* A timer knows only pins. A point between them takes its share, by Elmore delay, of the way to
 * the pin that follows it in the tree. */
static void time_wires(const TimingRun *run, int32_t from, const NetDriver *driver)
{
    const Tree *tree = run->tree;
    const NldmWorkspace *space = run->workspace;
    const Timing *timing = run->timing;
    const double start = from == NONE ? 0 : timing->arrival[from];
    const GateTimes source = driver->times;
    size_t first_untimed = from == NONE ? 0 : (size_t)from + 1;
    FOR_STAGE_WIRES (wire, tree, from) {
        if (!tree_gate(tree, wire) && (size_t)tree->wires[wire].after > wire + 1) {
            continue;
        }
        const double elmore = space->branches[space->wires[wire].branch].elmore;
        const GateTimes pin =
            driver_at_pin(driver, elmore, wire_pin_thresholds(tree, wire, driver->edge));
        for (size_t i = first_untimed; i <= wire; i++) {
            const double part = space->branches[space->wires[i].branch].elmore;
            const GateTimes times = part < elmore ? blend_times(source, pin, part / elmore) : pin;
            timing->arrival[i] = start + times.delay;
            timing->slew[i] = times.slew;
        }
        first_untimed = (size_t)tree->wires[wire].after;
    }
}

static bool time_stage(const TimingRun *run, int32_t from, Error *error)
{
    const Tree *tree = run->tree;
    NldmWorkspace *space = run->workspace;
    if (from == NONE && !(ALLOCATE(space->wires, tree->wire_count, error) &&
                          RESERVE(space->branches, space->capacity, 1, error))) {
        return false;
    }
    const Edge input = from == NONE ? tree->edge : space->wires[from].edge;
    const Edge edge = from == NONE ? input : gate_output_edge(tree_gate(tree, (size_t)from), input);
    const size_t count = lay_net(run, from, edge, error);
    if (count == 0) {
        return false;
    }
    const Admittance net = rc_tree_reduce(space->branches, count);
    const Thresholds port = tree_port_thresholds(tree);
    const NetDriver driver = from == NONE
                                 ? port_driver(&port, edge, analysis_root_slew(run->analysis, tree))
                                 : drive_from_gate(run, (size_t)from, input, net);
    time_wires(run, from, &driver);
    return true;
}

static void release_workspace(void *workspace)
{
    NldmWorkspace *space = workspace;
    free(space->wires);
    free(space->branches);
}

const DelayCalculator nldm_calculator = {
    .gives_slews = true,
    .workspace_size = sizeof(NldmWorkspace),
    .time_stage = time_stage,
    .release = release_workspace,
};
