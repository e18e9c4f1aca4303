/* clock_buffer, and buffers as option values. */
#include "tcl/trees/buffer_values.h"

#include "base/memory.h"
#include "tcl/binding/values.h"
#include "tcl/trees/arc_values.h"

static const Option linear_options[] = {
    {"-name", &name_type, offsetof(Gate, name), NULL, NULL, "the cell's name in DEF"},
    {"-capacitance", &nonnegative_type, offsetof(Gate, capacitance), "fF", REQUIRED,
     "the input capacitance"},
    {"-resistance", &nonnegative_type, offsetof(Gate, resistance), "ohm", REQUIRED,
     "the output resistance at -tref"},
    {"-delay", &number_type, offsetof(Gate, delay), "ps", "0",
     "the intrinsic delay, with no load, at -tref"},
    {"-tc", &number_type, offsetof(Gate, tc), "1/C", "0",
     "the temperature coefficient of the whole delay, from -tref; either sign"},
    {"-tref", &celsius_type, offsetof(Gate, tref), "C", "25", "the reference temperature"},
    {"-inverting", &boolean_type, offsetof(Gate, inverting), NULL, "0",
     "whether the cell is an inverter"},
    {"-input_pin", &name_type, offsetof(Gate, input_pin), NULL, "A",
     "the input pin's name in DEF and SPEF"},
    {"-output_pin", &name_type, offsetof(Gate, output_pin), NULL, "Z",
     "the output pin's name in DEF and SPEF"},
    {NULL},
};

typedef struct {
    Gate gate;
    BufferTables tables;
} BufferValue;

static const Option buffer_options[] = {
    OPTION_GROUP(linear_options, offsetof(BufferValue, gate)),
    {"-tables", &tables_type, offsetof(BufferValue, tables), NULL, NULL,
     "a cell's NLDM tables, as `$design buffer` gives them. They are dropped if the capacitance, "
     "resistance or delay is no longer the one fitted to them"},
    {NULL},
};

/* Moves the tables into the gate, unless the user has made it another buffer than they describe. */
static bool adopt_tables(Call *call, BufferValue *buffer)
{
    Gate *gate = &buffer->gate;
    BufferTables *tables = &buffer->tables;
    const double *fit = tables->fit;
    gate->characterized = tables->arcs[EDGE_RISE].corner_count > 0 &&
                          (!given(*fit) || (fit[FIT_CAPACITANCE] == gate->capacitance &&
                                            fit[FIT_RESISTANCE] == gate->resistance &&
                                            fit[FIT_DELAY] == gate->delay));
    for (Edge edge = 0; gate->characterized && edge < EDGE_COUNT; edge++) {
        gate->edge = tables->edge;
        gate->sink_tc = tables->sink_tc;
        gate->arcs[edge] = tables->arcs[edge];
        tables->arcs[edge] = (GateArc){0};
    }
    return gate_check(gate, &call->error);
}

static void put_name(Tcl_Obj *dict, const char *key, const char *name)
{
    if (*name) {
        dict_put(dict, key, new_text(name));
    }
}

Tcl_Obj *new_linear_buffer(Call *call, const Gate *gate)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    put_name(dict, "name", gate->name);
    dict_put_number(call, dict, "capacitance", gate->capacitance);
    dict_put_number(call, dict, "resistance", gate->resistance);
    dict_put_number(call, dict, "delay", gate->delay);
    dict_put_number(call, dict, "tc", gate->tc);
    dict_put_number(call, dict, "tref", gate->tref);
    dict_put(dict, "inverting", new_count(gate->inverting));
    put_name(dict, "input_pin", gate->input_pin);
    put_name(dict, "output_pin", gate->output_pin);
    return dict;
}

Tcl_Obj *new_buffer(Call *call, const Gate *gate)
{
    Tcl_Obj *dict = new_linear_buffer(call, gate);
    if (gate->characterized) {
        dict_put(dict, "tables", new_tables(call, gate));
    }
    return dict;
}

static bool run_buffer(Call *call, void *arguments)
{
    BufferValue *buffer = arguments;
    const bool ok =
        adopt_tables(call, buffer) && call_return(call, new_buffer(call, &buffer->gate));
    gate_free(&buffer->gate);
    return ok;
}

const Command clock_buffer_command = {
    .name = "clock_buffer",
    .summary =
        "Describes a buffer, whose delay is (delay + resistance x load) (1 + tc (T - tref)).",
    .options = buffer_options,
    .size = sizeof(BufferValue),
    .run = run_buffer,
    .returns = "a BUFFER: a dict keyed by the options' names without the dash",
};

static bool parse_buffer(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    (void)type;
    BufferValue buffer = {0};
    const bool ok =
        options_parse_dict(call, buffer_options, value, &buffer) && adopt_tables(call, &buffer);
    *(Gate *)field = buffer.gate;
    options_release(buffer_options, &buffer);
    return ok;
}

static void release_buffer(void *field)
{
    gate_free(field);
}

static const OptionType buffer_type = {"BUFFER", parse_buffer, NULL, release_buffer};

/* A buffer's first word is a key, and that of a list of them is a whole buffer. */
static bool is_one_buffer(Call *call, Words words)
{
    Words first;
    return words.count > 0 && parse_words(call, words.items[0], &first) && first.count == 1;
}

static bool parse_buffers(Call *call, const OptionType *type, Tcl_Obj *value, void *field)
{
    GateList *kinds = field;
    Words words;
    if (!parse_words(call, value, &words) || words.count == 0) {
        return fail_expected(call, type->form, value);
    }
    const bool is_one = is_one_buffer(call, words);
    bool ok;
    kinds->items = (is_one ? parse_lone_item : parse_array)(call, value, &buffer_type, sizeof(Gate),
                                                            &kinds->count, &ok);
    return ok;
}

static void release_buffers(void *field)
{
    const GateList *kinds = field;
    release_array(kinds->items, &buffer_type, sizeof *kinds->items, kinds->count);
}

static const OptionType buffers_type = {"BUFFER|{BUFFER ...}", parse_buffers, NULL,
                                        release_buffers};

const Option buffering_options[] = {
    {"-buffer", &buffers_type, offsetof(Buffering, kinds), NULL, NULL,
     "a buffer from clock_buffer or `$design buffer`; given several, each level takes the one that "
     "suits it"},
    {"-max_load", &positive_type, offsetof(Buffering, limits.load), "fF", NULL,
     "the greatest load on any buffer, and on the driver"},
    {"-max_slew", &positive_type, offsetof(Buffering, limits.slew), "ps", NULL,
     "the greatest slew (transition time) at any pin, 10 to 90 %, taken as ln 9 times the Elmore "
     "delay of its stage"},
    {NULL},
};
