#include "formats/trees/tree_export.h"

static void write_row(const Tree *tree, const Timing *timing, size_t i, Output *output)
{
    const Wire wire = tree->wires[i];
    const Path path = tree_path(tree, i);
    output_format(output, "%zu,", i);
    if (wire.parent != NONE) {
        output_format(output, "%d", wire.parent);
    }
    output_format(output, ",%d,%s,%s,", wire.layer, exact_text(path_length(path)).text,
                  exact_text(exported_arrival(tree, timing, i)).text);

    const Sink *sink = tree_sink(tree, i);
    if (sink) {
        output_quoted(output, tree_sink_name(tree, i), QUOTE_CSV);
        output_format(output, ",%s,%s,", exact_text(sink->load).text, exact_text(sink->delay).text);
    } else {
        output_text(output, ",,,");
    }
    if (tree_gate(tree, i)) {
        output_quoted(output, tree_gate(tree, i)->name, QUOTE_CSV);
    }
    for (size_t k = 0; k < path.count; k++) {
        output_format(output, "%s%s %s", k ? " " : ",", exact_text(path.points[k].x).text,
                      exact_text(path.points[k].y).text);
    }
    output_text(output, "\n");
}

void tree_write_csv(const Tree *tree, const Timing *timing, Output *output)
{
    output_text(output, "id,parent,layer,length,arrival,sink,load,delay,buffer,path\n");
    for (size_t i = 0; i < tree->wire_count && !output_failed(output); i++) {
        write_row(tree, timing, i, output);
    }
}
