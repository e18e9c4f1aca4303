#include "formats/trees/tree_export.h"

static void put_number(Output *output, const char *key, double value)
{
    output_format(output, ", \"%s\": %s", key, isfinite(value) ? exact_text(value).text : "null");
}

static void put_index(Output *output, const char *key, int index)
{
    put_number(output, key, index == NONE ? NAN : (double)index);
}

/* Opens the object for one layer or gate. */
static void put_kind(Output *output, size_t number, const char *name, const void *structure,
                     const Field *field)
{
    output_format(output, "%s\n  {\"name\": ", number ? "," : "");
    output_quoted(output, name, QUOTE_JSON);
    for (; field->name; field++) {
        if (given(field_value(structure, field))) {
            put_number(output, field->name, field_value(structure, field));
        }
    }
}

static void put_wire(Output *output, const Tree *tree, const Timing *timing, size_t i)
{
    const Path path = tree_path(tree, i);
    const Sink *sink = tree_sink(tree, i);
    output_format(output, "%s\n  {\"id\": %zu", i ? "," : "", i);
    put_index(output, "parent", tree->wires[i].parent);
    put_index(output, "layer", tree->wires[i].layer);
    put_number(output, "length", path_length(path));
    put_number(output, "arrival", exported_arrival(tree, timing, i));
    output_text(output, sink ? ", \"sink\": " : ", \"sink\": null");
    if (sink) {
        output_quoted(output, tree_sink_name(tree, i), QUOTE_JSON);
    }
    put_number(output, "load", sink ? sink->load : NAN);
    put_number(output, "delay", sink ? sink->delay : NAN);
    put_index(output, "buffer", tree->wires[i].gate);
    if (tree->extracted) {
        put_number(output, "resistance", tree_parasitic(tree, i).resistance);
        put_number(output, "capacitance", tree_parasitic(tree, i).capacitance);
    }
    output_text(output, ", \"path\": [");
    for (size_t k = 0; k < path.count; k++) {
        output_format(output, "%s%s, %s", k ? ", " : "", exact_text(path.points[k].x).text,
                      exact_text(path.points[k].y).text);
    }
    output_text(output, "]}");
}

void tree_write_json(const Tree *tree, const Timing *timing, Output *output)
{
    const Range arrivals = timing_skew(tree, timing).arrivals;
    output_format(output, "{\"sinks\": %zu", tree->sinks->count);
    put_number(output, "skew", range_width(arrivals));
    put_number(output, "latency", arrivals.high);
    put_number(output, "wirelength", tree->length);
    put_number(output, "driver", tree->driver);
    output_text(output, ",\n \"layers\": [");
    for (size_t i = 0; i < tree->layer_count; i++) {
        put_kind(output, i, tree->layers[i].name, &tree->layers[i], layer_fields);
        output_text(output, "}");
    }
    output_text(output, "],\n \"buffers\": [");
    for (size_t i = 0; i < tree->gate_count; i++) {
        put_kind(output, i, tree->gates[i].name, &tree->gates[i], gate_fields);
        output_format(output, ", \"inverting\": %s}", tree->gates[i].inverting ? "true" : "false");
    }
    output_text(output, "],\n \"wires\": [");
    for (size_t i = 0; i < tree->wire_count && !output_failed(output); i++) {
        put_wire(output, tree, timing, i);
    }
    output_text(output, "]}\n");
}
