#include "timing/heated_wire.h"

#include <stdlib.h>

/* The current falls along a wire. With a node each time that it has lost this much of its starting
 * value, straight pieces follow its square to a thousandth of the greatest. */
#define CURRENT_STEP 0.06

/* An extracted resistor is spread along its path; a via, along a layer's thickness of metal. */
static void take_parasitic(HeatedWire *heated, double resistance)
{
    const double drawn = heated->length;
    heated->length = larger(drawn, heated->layer.thickness);
    for (size_t i = 1; i + 1 < heated->die.count; i++) {
        heated->die.samples[i].x = heated->die.samples[i].x / drawn * heated->length;
    }
    heated->die.samples[heated->die.count - 1].x = heated->length;
    heated->layer.resistance = resistance / heated->length;
}

/* In fF, of what the current at `x` charges. */
static double charged(const HeatedWire *heated, double x)
{
    return x > 0 ? blend(heated->start, heated->end, x / heated->length) : heated->start;
}

static double to_die(const Layer *layer)
{
    return lateral_conductance(layer, layer_conductance(layer));
}

static bool lay_nodes(HeatedWire *heated, double rate, Error *error)
{
    const Layer *layer = &heated->layer;
    const double joule = joule_heat(rate, layer->resistance), cooling = to_die(layer);
    const double fall = heated->start - heated->end;
    const double step = fall > 0 && heated->length > 1e-9
                            ? CURRENT_STEP * heated->start / fall * heated->length
                            : INFINITY;
    TraceReader reader = trace_reader(&heated->die);
    HeatLine *line = &heated->line;
    line->count = 0;
    line->axial = axial_conductance(layer, layer->k_metal);
    for (double before = 0, x = 0, next, mark = step; line->count < 2 || before < heated->length;
         before = x, x = next) {
        const double die = trace_read(&reader, x);
        mark += x >= mark ? step : 0;
        next = smaller(trace_next_knot(&reader), mark);
        const double here = charged(heated, x), there = charged(heated, next);
        const double mean_square = (square(here) + here * there + square(there)) / 3;
        const HeatNode node = {x, die, joule * square(here) * layer_heating(layer, die),
                               cooling - joule * mean_square * layer->tcr, -trace_slope(&reader)};
        if (!heat_line_add(line, node, error)) {
            return false;
        }
    }
    return true;
}

bool heated_wire_lay(HeatedWire *heated, const Tree *tree, size_t wire, const Temperature *die,
                     double load, double rate, Error *error)
{
    const Path path = tree_path(tree, wire);
    heated->layer = *tree_layer(tree, wire);
    heated->length = path_length(path);
    heated->start = load + wire_capacitance(tree, wire);
    heated->end = load;
    if (!trace_temperature(&heated->die, die, path, heated->layer.tref, error)) {
        return false;
    }
    if (tree->extracted) {
        take_parasitic(heated, tree_parasitic(tree, wire).resistance);
    }
    return lay_nodes(heated, rate, error);
}

void heated_wire_free(HeatedWire *heated)
{
    free(heated->die.samples);
    free(heated->line.nodes);
}

WireHeat heated_wire_sum(const HeatedWire *heated)
{
    const HeatLine *line = &heated->line;
    const double cooling = to_die(&heated->layer);
    HeatIntegral rise = {0, 0};
    double generated = 0;
    for (size_t i = 0; i + 1 < line->count; i++) {
        const HeatNode *node = &line->nodes[i];
        const HeatIntegral piece = heat_line_integrate(line, i, node[1].x);
        rise = (HeatIntegral){rise.total + piece.total, rise.moment + piece.moment};
        generated += (node->source + node[1].source) / 2 * (node[1].x - node->x) +
                     (cooling - node->lateral) * piece.total;
    }
    return (WireHeat){resistance_added(&heated->layer, rise), generated, cooling * rise.total};
}
