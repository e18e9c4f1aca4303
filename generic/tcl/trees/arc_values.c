#include "tcl/trees/arc_values.h"

#include "base/memory.h"
#include "tcl/physical_values.h"

/* A dict whose keys are those of the table of options in `detail`. */
static bool parse_record(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    return options_parse_dict(call, type->detail, value, field);
}

static void release_arc(void *field)
{
    free(((GateArc *)field)->corners);
}

static bool parse_axis(Call *call, Tcl_Obj *value, size_t *count, double *axis)
{
    Words words;
    if (!parse_words(call, value, &words) || words.count < 1 || words.count > MAX_TABLE_SIDE) {
        return fail(&call->error, ERROR_VALUE, "an axis is a list of 1 to %d numbers",
                    MAX_TABLE_SIDE);
    }
    *count = words.count;
    return parse_numbers(call, value, &number_type, words.count, "an axis", axis);
}

static bool parse_table(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    GateTable *table = field;
    Words parts, rows;
    if (!parse_words(call, value, &parts) || parts.count != 3) {
        return fail_expected(call, type->form, value);
    }
    bool ok = parse_axis(call, parts.items[0], &table->slew_count, table->slews) &&
              parse_axis(call, parts.items[1], &table->load_count, table->loads) &&
              parse_words(call, parts.items[2], &rows) &&
              (rows.count == table->slew_count ||
               fail_expected(call, "a row for each slew", parts.items[2]));
    for (size_t i = 0; ok && i < table->slew_count; i++) {
        ok = parse_numbers(call, rows.items[i], &number_type, table->load_count,
                           "a value for each load", table->values[i]);
    }
    return ok;
}

static const OptionType table_type = {"{SLEWS LOADS ROWS}", parse_table};

static const Option corner_keys[] = {
    {"-temperature", &celsius_type, offsetof(GateCorner, temperature), "C", REQUIRED,
     "of the library"},
    {"-delay", &table_type, offsetof(GateCorner, delay), NULL, REQUIRED, "a table of ps"},
    {"-slew", &table_type, offsetof(GateCorner, slew), NULL, REQUIRED, "a table of ps"},
    {NULL},
};

static bool parse_corners(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    static const OptionType corner_type = {"CORNER", parse_record, .detail = corner_keys};
    GateArc *arc = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count < 1 || words.count > MAX_GATE_CORNERS) {
        return fail(&call->error, ERROR_VALUE, "an arc has 1 to %d corners", MAX_GATE_CORNERS);
    }
    bool ok;
    arc->corners =
        parse_array(call, value, &corner_type, sizeof *arc->corners, &arc->corner_count, &ok);
    return ok;
}

static const Option threshold_keys[] = {
    {"-crossing", &fraction_type, offsetof(Thresholds, crossing), NULL, "0.5"},
    {"-slew_low", &fraction_type, offsetof(Thresholds, slew_low), NULL, "0.2"},
    {"-slew_high", &fraction_type, offsetof(Thresholds, slew_high), NULL, "0.8"},
    {"-slew_scale", &positive_type, offsetof(Thresholds, slew_scale), NULL, "1"},
    {"-library", &nonnegative_type, offsetof(Thresholds, library), NULL, "0"},
    {NULL},
};

static const OptionType thresholds_type = {"THRESHOLDS", parse_record, .detail = threshold_keys};
static const OptionType corners_type = {"{CORNER ...}", parse_corners};

static const Option arc_keys[] = {
    {"-capacitance", &nonnegative_type, offsetof(GateArc, capacitance), "fF", REQUIRED,
     "at the input"},
    {"-capacitance_slope", &number_type, offsetof(GateArc, capacitance_slope), "fF/C", "0"},
    {"-input", &thresholds_type, offsetof(GateArc, input), NULL, " "},
    {"-output", &thresholds_type, offsetof(GateArc, output), NULL, " "},
    {"-corners", &corners_type, 0, NULL, REQUIRED, "the tables at each temperature"},
    {NULL},
};

static bool parse_fit(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    return parse_numbers(call, value, &number_type, FIT_COUNT, type->form, field);
}

static void clear_fit(void *field)
{
    *(double *)field = NAN;
}

static const OptionType arc_type = {"ARC", parse_record, NULL, release_arc, arc_keys};
static const OptionType fit_type = {"{fF ohm ps}", parse_fit, clear_fit};

static const Option tables_keys[] = {
    {"-edge", &edge_type, offsetof(BufferTables, edge), NULL, "rise"},
    {"-fit", &fit_type, offsetof(BufferTables, fit)},
    {"-sink_tc", &number_type, offsetof(BufferTables, sink_tc), "1/C", "0"},
    {"-rise", &arc_type, offsetof(BufferTables, arcs[EDGE_RISE]), NULL, REQUIRED,
     "the arc for a rising input"},
    {"-fall", &arc_type, offsetof(BufferTables, arcs[EDGE_FALL])},
    {NULL},
};

static void release_tables(void *field)
{
    options_release(tables_keys, field);
}

const OptionType tables_type = {"TABLES", parse_record, NULL, release_tables, tables_keys};

static Tcl_Obj *new_table(Call *call, const GateTable *table)
{
    Tcl_Obj *const parts[] = {new_numbers(call, table->slews, table->slew_count),
                              new_numbers(call, table->loads, table->load_count), new_list()};
    for (size_t i = 0; i < table->slew_count; i++) {
        list_append(parts[2], new_numbers(call, table->values[i], table->load_count));
    }
    return Tcl_NewListObj(COUNT_OF(parts), parts);
}

static Tcl_Obj *new_thresholds(Call *call, const Thresholds *thresholds)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    for (const Field *field = threshold_fields; field->name; field++) {
        dict_put_number(call, dict, field->name, field_value(thresholds, field));
    }
    return dict;
}

static Tcl_Obj *new_arc(Call *call, const GateArc *arc)
{
    Tcl_Obj *dict = Tcl_NewDictObj(), *corners = new_list();
    dict_put_number(call, dict, "capacitance", arc->capacitance);
    dict_put_number(call, dict, "capacitance_slope", arc->capacitance_slope);
    dict_put(dict, "input", new_thresholds(call, &arc->input));
    dict_put(dict, "output", new_thresholds(call, &arc->output));
    for (size_t i = 0; i < arc->corner_count; i++) {
        Tcl_Obj *corner = Tcl_NewDictObj();
        dict_put_number(call, corner, "temperature", arc->corners[i].temperature);
        dict_put(corner, "delay", new_table(call, &arc->corners[i].delay));
        dict_put(corner, "slew", new_table(call, &arc->corners[i].slew));
        list_append(corners, corner);
    }
    dict_put(dict, "corners", corners);
    return dict;
}

Tcl_Obj *new_tables(Call *call, const Gate *gate)
{
    const double fit[FIT_COUNT] = {gate->capacitance, gate->resistance, gate->delay};
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put(dict, "edge", new_text(edge_names[gate->edge]));
    dict_put(dict, "fit", new_numbers(call, fit, FIT_COUNT));
    dict_put_number(call, dict, "sink_tc", gate->sink_tc);
    for (Edge edge = 0; edge < EDGE_COUNT; edge++) {
        const GateArc *arc = &gate->arcs[edge];
        dict_put(dict, edge_names[edge],
                 new_arc(call, arc->corner_count ? arc : &gate->arcs[opposite_edge(edge)]));
    }
    return dict;
}
