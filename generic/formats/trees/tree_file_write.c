#include "formats/trees/tree_file.h"

static void put_number(Output *output, double value)
{
    output_text(output, " ");
    output_text(output, exact_text(value).text);
}

static void put_numbers(Output *output, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        put_number(output, values[i]);
    }
}

static void put_name(Output *output, const char *name)
{
    output_text(output, " ");
    output_quoted(output, name, QUOTE_JSON);
}

static void put_names(Output *output, const char *keyword, const Names *names)
{
    for (size_t i = 0; i < names->count; i++) {
        output_format(output, "\n%s", keyword);
        put_name(output, names_text(names, i));
    }
}

static void put_fields(Output *output, const void *structure, const Field *field)
{
    for (; field->name; field++) {
        if (given(field_value(structure, field))) {
            output_format(output, " %s", field->name);
            put_number(output, field_value(structure, field));
        }
    }
}

static void put_table(Output *output, const GateTable *table)
{
    output_format(output, " %zu %zu", table->slew_count, table->load_count);
    put_numbers(output, table->slews, table->slew_count);
    put_numbers(output, table->loads, table->load_count);
    for (size_t i = 0; i < table->slew_count; i++) {
        put_numbers(output, table->values[i], table->load_count);
    }
}

static void put_thresholds(Output *output, const Thresholds *thresholds)
{
    for (const Field *field = threshold_fields; field->name; field++) {
        put_number(output, field_value(thresholds, field));
    }
}

static void put_arc(Output *output, const GateArc *arc, Edge edge)
{
    output_format(output, "\narc %s", edge_names[edge]);
    put_numbers(output, (const double[]){arc->capacitance, arc->capacitance_slope}, 2);
    put_thresholds(output, &arc->input);
    put_thresholds(output, &arc->output);
    for (size_t i = 0; i < arc->corner_count; i++) {
        output_text(output, "\ncorner");
        put_number(output, arc->corners[i].temperature);
        put_table(output, &arc->corners[i].delay);
        put_table(output, &arc->corners[i].slew);
    }
    for (size_t i = 0; i < arc->rival_count; i++) {
        output_format(output, "\nrival %d", i < arc->parallel_count);
        for (size_t k = i * arc->corner_count; k < (i + 1) * arc->corner_count; k++) {
            put_table(output, &arc->rivals[k].delay);
            put_table(output, &arc->rivals[k].slew);
        }
    }
}

static void put_gate(Output *output, const Gate *gate)
{
    output_text(output, "\ngate");
    put_name(output, gate->name);
    put_name(output, gate->input_pin);
    put_name(output, gate->output_pin);
    output_format(output, " %d", gate->inverting);
    put_fields(output, gate, gate_fields);
    for (Edge edge = 0; gate->characterized && edge < EDGE_COUNT; edge++) {
        put_arc(output, &gate->arcs[edge], edge);
    }
}

static void put_wire(Output *output, const Tree *tree, size_t i)
{
    const Wire wire = tree->wires[i];
    const Path path = tree_path(tree, i);
    output_format(output, "\nwire %d %d %d %d", wire.parent, wire.layer, wire.sink, wire.gate);
    if (tree->extracted) {
        const Parasitic parasitic = tree_parasitic(tree, i);
        put_numbers(
            output,
            (const double[]){parasitic.resistance, parasitic.capacitance, parasitic.pin_slope}, 3);
        output_format(output, " %d %d %d", parasitic.net, parasitic.instance, parasitic.thresholds);
    }
    for (size_t k = 0; k < path.count; k++) {
        put_number(output, path.points[k].x);
        put_number(output, path.points[k].y);
    }
}

static void put_keepouts(Output *output, const Keepouts *keepouts)
{
    for (size_t i = 0; i < keepouts->outline.count; i++) {
        output_text(output, i == 0 ? "\noutline" : "");
        put_number(output, keepouts->outline.points[i].x);
        put_number(output, keepouts->outline.points[i].y);
    }
    for (size_t i = 0; i < keepouts->blockages.count; i++) {
        output_text(output, "\nblockage");
        put_numbers(output, (const double[]){BOX_VALUES(keepouts->blockages.items[i])}, 4);
    }
}

void tree_file_write(const Tree *tree, Output *output)
{
    output_format(output, "%s %d\ntree %s %s %s", TREE_FILE_SIGNATURE, TREE_FILE_VERSION,
                  tree->extracted ? "extracted" : "built", tree->fixed_source ? "fixed" : "free",
                  edge_names[tree->edge]);
    put_fields(output, tree, tree_fields);
    if (isfinite(tree->die.x0)) {
        output_text(output, "\ndie");
        put_numbers(output, (const double[]){BOX_VALUES(tree->die)}, 4);
    }
    put_keepouts(output, &tree->keepouts);
    for (size_t i = 0; i < tree->layer_count; i++) {
        output_text(output, "\nlayer");
        put_name(output, tree->layers[i].name);
        put_fields(output, &tree->layers[i], layer_fields);
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        put_gate(output, &tree->gates[i]);
    }
    for (size_t i = 0; i < tree->threshold_count; i++) {
        output_text(output, "\nthresholds");
        put_thresholds(output, &tree->thresholds[i]);
    }
    put_names(output, "note", &tree->notes);
    put_names(output, "label", &tree->labels);
    for (size_t i = 0; i < tree->sinks->count && !output_failed(output); i++) {
        const Sink sink = tree->sinks->items[i];
        output_text(output, "\nsink");
        put_name(output, names_text(&tree->sinks->names, i));
        put_numbers(output, (const double[]){sink.at.x, sink.at.y, sink.load, sink.delay}, 4);
    }
    for (size_t i = 0; i < tree->wire_count && !output_failed(output); i++) {
        put_wire(output, tree, i);
    }
    output_text(output, "\nend\n");
}
