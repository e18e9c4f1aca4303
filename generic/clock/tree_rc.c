#include "clock/tree_rc.h"

#define LONGEST_SECTION 100.0 /* um */

double wire_end_capacitance(const Tree *tree, size_t wire)
{
    const Sink *sink = tree_sink(tree, wire);
    const Gate *gate = tree_gate(tree, wire);
    return (sink ? sink->load : 0) + (gate ? gate->capacitance : 0) +
           tree_parasitic(tree, wire).capacitance;
}

double driven_load(const Tree *tree, const double *load, size_t wire)
{
    double sum = 0;
    FOR_CHILDREN (child, tree, wire) {
        sum += wire_capacitance(tree, child) + load[child];
    }
    return sum;
}

void tree_loads(const Tree *tree, double *load)
{
    for (size_t i = tree->wire_count; i-- > 0;) {
        load[i] =
            wire_end_capacitance(tree, i) + (tree_gate(tree, i) ? 0 : driven_load(tree, load, i));
    }
}

static double extracted_ohms(const Tree *tree, size_t wire, const Temperature *temperature)
{
    const double ohms = tree->parasitics[wire].resistance;
    return ohms == 0
               ? 0
               : ohms * path_heating(tree_layer(tree, wire), tree_path(tree, wire), temperature);
}

Resistance wire_resistance(const Tree *tree, size_t wire, const Temperature *temperature)
{
    const Path path = tree_path(tree, wire);
    if (!tree->parasitics) {
        return path_resistance(tree_layer(tree, wire), path, temperature);
    }
    const double ohms = extracted_ohms(tree, wire, temperature);
    return (Resistance){ohms, ohms * path_length(path) / 2};
}

size_t wire_section_count(const Tree *tree, size_t wire)
{
    return tree->parasitics
               ? 1
               : (size_t)clamp(ceil(path_length(tree_path(tree, wire)) / LONGEST_SECTION), 1,
                               MAX_PI_SECTIONS);
}

PiSection wire_section(const Tree *tree, size_t wire, size_t step, const Temperature *temperature)
{
    if (tree->parasitics) {
        return (PiSection){extracted_ohms(tree, wire, temperature), 0,
                           tree->parasitics[wire].capacitance};
    }
    const Layer *layer = tree_layer(tree, wire);
    const Path path = tree_path(tree, wire);
    const double length = path_length(path) / (double)wire_section_count(tree, wire);
    const Resistance r = resistance_between(layer, path, temperature, length * (double)step,
                                            length * (double)(step + 1));
    const double near = r.total > 0 ? layer->capacitance * clamp(r.moment / r.total, 0, length) : 0;
    return (PiSection){r.total, near, layer->capacitance * length - near};
}

PinLoad wire_pin_load(const Tree *tree, size_t wire, Edge edge)
{
    const Gate *gate = tree_gate(tree, wire);
    if (gate) {
        return (PinLoad){gate->arcs[edge].capacitance, gate->arcs[edge].capacitance_slope,
                         gate->tref};
    }
    const Sink *sink = tree_sink(tree, wire);
    const double load = sink ? sink->load : 0;
    return (PinLoad){load, load * tree->sink_tc + tree_parasitic(tree, wire).pin_slope,
                     tree->pin_tref};
}

const Thresholds *wire_pin_thresholds(const Tree *tree, size_t wire, Edge edge)
{
    const Gate *gate = tree_gate(tree, wire);
    const int32_t number = tree_parasitic(tree, wire).thresholds;
    return gate ? &gate->arcs[edge].input : number == NONE ? NULL : &tree->thresholds[number];
}

Thresholds tree_port_thresholds(const Tree *tree)
{
    return tree->threshold_count > 0 ? tree->thresholds[0]
           : tree->gate_count > 0    ? tree->gates[0].arcs[tree->edge].input
                                     : USUAL_THRESHOLDS;
}
