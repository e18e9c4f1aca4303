#include "timing/stage_network.h"

#include "base/memory.h"

/* Spreads a wire's resistance over a stretch of it, by the linear law that has its two moments. */
static Resistance share_of(Resistance whole, double length, double from, double to)
{
    const double span = to - from, part = span / length, middle = (from + to) / (2 * length);
    const double tilt = 12 * (whole.moment / length - whole.total / 2);
    const double total = part * (whole.total + tilt * (middle - 0.5));
    return (Resistance){total, span * (total / 2 + tilt * square(part) / 12)};
}

static Resistance stretch_resistance(const void *context, size_t line, double from, double to)
{
    const StageNetwork *stage = context;
    const size_t wire = (size_t)stage->wires[line];
    Resistance r = resistance_between(stage->lines[line].layer, tree_path(stage->tree, wire),
                                      stage->conditions.wires, from, to);
    if (stage->heating) {
        r = resistance_joined(r, 0,
                              share_of(stage->heating[wire], stage->lines[line].length, from, to));
    }
    return r;
}

/* In depth-first order, a wire's parent is the line before it or one of that line's ancestors. */
static int32_t parent_line(const StageNetwork *stage, size_t wire)
{
    int32_t line = (int32_t)stage->count - 1;
    while (line != NONE && stage->wires[line] != stage->tree->wires[wire].parent) {
        line = stage->lines[line].parent;
    }
    return line;
}

static bool gather_lines(StageNetwork *stage, int32_t driver, Error *error)
{
    const Tree *tree = stage->tree;
    stage->count = 0;
    FOR_STAGE_WIRES (i, tree, driver) {
        if (!RESERVE(stage->wires, stage->wire_capacity, stage->count + 1, error) ||
            !RESERVE(stage->lines, stage->line_capacity, stage->count + 1, error)) {
            return false;
        }
        stage->lines[stage->count] =
            (Line){parent_line(stage, i), tree_layer(tree, i), path_length(tree_path(tree, i)),
                   wire_end_capacitance(tree, i)};
        stage->wires[stage->count++] = (int32_t)i;
    }
    return true;
}

bool stage_network_cut(StageNetwork *stage, int32_t wire, Error *error)
{
    const Tree *tree = stage->tree;
    network_free(&stage->network);
    if (!gather_lines(stage, wire, error)) {
        return false;
    }
    Circuit circuit = {stage->lines, stage->count,       tree->driver,
                       stage->slew,  stretch_resistance, stage};
    stage->delay = 0;
    if (wire != NONE) {
        const Gate *gate = tree_gate(tree, (size_t)wire);
        const Point place = tree_end(tree, (size_t)wire);
        const double heating =
            gate_heating(gate, temperature_at(stage->conditions.gates, place, gate->tref));
        stage->delay = heating * gate->delay;
        circuit.driver = heating * gate->resistance;
        circuit.slew = clamp(2 * stage->delay, 0, stage->slew);
    }
    return network_cut(&stage->network, &circuit, stage->fineness, error);
}

void stage_network_free(StageNetwork *stage)
{
    network_free(&stage->network);
    free(stage->wires);
    free(stage->lines);
}
