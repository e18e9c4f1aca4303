/* Tells the two layouts apart, and reads HotSpot's. */
#include "formats/power/power_trace.h"

#include <string.h>

#include "base/memory.h"
#include "formats/power/trace_reading.h"

static bool is_due(const TraceReading *trace, size_t layer)
{
    return trace->layer == NONE || (size_t)trace->layer == layer;
}

int32_t trace_find_block(const TraceReading *trace, const char *name)
{
    const DieStack *stack = trace->stack;
    int32_t found = trace->layer == NONE ? floorplan_find(&stack->blocks, name) : NONE;
    for (size_t layer = 0; layer < stack->count && (found == NONE || trace->listed[found]);
         layer++) {
        const int32_t block = is_due(trace, layer) ? stack_find_block(stack, layer, name) : NONE;
        found = block == NONE ? found : block;
    }
    return found;
}

static const char *block_name(const TraceReading *trace, size_t block)
{
    return names_text(&trace->stack->blocks.names, block);
}

/* Where a trace's blocks come from, for messages. */
static const char *block_source(const TraceReading *trace)
{
    return trace->stack->layers[0].floorplan_path && trace->layer == NONE ? "stack's powered layers"
                                                                          : "floorplan";
}

bool trace_list_block(TraceReading *trace, int32_t block, size_t field)
{
    if (block == NONE || trace->listed[block]) {
        return text_fail(trace->table.reader, trace->error, "block \"%.100s\" %s%s",
                         table_field(&trace->table, field),
                         block == NONE ? "is missing from the " : "appears twice",
                         block == NONE ? block_source(trace) : "");
    }
    trace->listed[block] = true;
    return true;
}

bool trace_check_blocks(const TraceReading *trace)
{
    for (size_t block = 0; block < trace->stack->blocks.names.count; block++) {
        if (!trace->listed[block] && is_due(trace, stack_layer_of(trace->stack, block))) {
            return text_fail(trace->table.reader, trace->error,
                             "block \"%.100s\" of the %s is missing from the trace",
                             block_name(trace, block), block_source(trace));
        }
    }
    return true;
}

bool trace_add_power(TraceReading *trace, size_t block, size_t step, size_t field, double scale)
{
    double watts;
    if (!table_number(&trace->table, field, &watts, trace->error)) {
        return false;
    }
    watts *= scale;
    if (watts < 0) {
        return text_fail(trace->table.reader, trace->error,
                         "block \"%.100s\" has a negative power, %g W", block_name(trace, block),
                         watts);
    }
    PowerTrace *power = trace->power;
    if (power->wanted == NONE || (size_t)power->wanted == step) {
        power->sums[block] += watts;
        power->peaks[block] = larger(power->peaks[block], watts);
    }
    if (power->keeps_steps) {
        if (!RESERVE(power->watts, power->capacity, (step + 1) * power->blocks, trace->error)) {
            return false;
        }
        power->watts[step * power->blocks + block] = watts;
    }
    return true;
}

typedef struct {
    int32_t block; /* or NONE */
    double scale;  /* W in its unit */
} TraceColumn;

/* The block that a heading names, as "L2" or "L2 (mW)" does. */
static TraceColumn find_block(const TraceReading *trace, size_t field)
{
    const char *heading = table_field(&trace->table, field);
    const int32_t block = trace_find_block(trace, heading);
    const char *bracket = strrchr(heading, strchr(heading, '(') ? '(' : '[');
    const Unit *unit = block == NONE && bracket ? unit_stated_in(bracket, power_units) : NULL;
    if (!unit) {
        return (TraceColumn){block, 1};
    }
    char name[BLOCK_NAME_SIZE];
    const int length = (int)(bracket - heading) - (bracket > heading && bracket[-1] == ' ');
    format_text(name, sizeof name, "%.*s", length, heading);
    return (TraceColumn){trace_find_block(trace, name), unit->scale};
}

static bool is_hotspot_header(const TraceReading *trace)
{
    size_t known = 0;
    for (size_t i = 0; i < trace->table.count; i++) {
        known += find_block(trace, i).block != NONE;
    }
    return !trace->table.comment && 2 * known >= trace->table.count;
}

static bool take_header(TraceReading *trace, TraceColumn *columns)
{
    table_settle(&trace->table);
    for (size_t i = 0; i < trace->table.count; i++) {
        columns[i] = find_block(trace, i);
        if (!trace_list_block(trace, columns[i].block, i)) {
            return false;
        }
    }
    return trace_check_blocks(trace);
}

static bool read_step(TraceReading *trace, const TraceColumn *columns)
{
    const Table *table = &trace->table;
    const size_t blocks = trace->blocks;
    if (table->count != blocks) {
        return text_fail(table->reader, trace->error,
                         "expected the power of %zu blocks, found %zu%s", blocks, table->count,
                         table->reader->unfinished ? ": is the file cut?" : "");
    }
    bool ok = true;
    for (size_t i = 0; ok && i < blocks; i++) {
        ok = trace_add_power(trace, (size_t)columns[i].block, trace->steps, i, columns[i].scale);
    }
    return ok;
}

static bool read_hotspot_trace(TraceReading *trace)
{
    Table *table = &trace->table;
    TraceColumn *columns;
    bool ok = ALLOCATE(columns, table->count, trace->error) && take_header(trace, columns);
    for (; ok && table_next_row(table, trace->error); trace->steps++) {
        ok = read_step(trace, columns);
    }
    free(columns);
    return ok && !table->reader->failed &&
           (trace->steps > 0 ||
            text_fail(table->reader, trace->error, "the trace has no rows of power"));
}

static bool read_either_layout(TraceReading *trace)
{
    Table *table = &trace->table;
    bool empty = true;
    for (; table_next_row(table, trace->error); empty = false) {
        if (is_pact_trace_header(trace)) {
            return read_pact_trace(trace);
        }
        if (find_block(trace, 0).block != NONE && find_block(trace, 1).block == NONE &&
            table_is_number(table, 1) && !table->comment) {
            return text_fail(table->reader, trace->error,
                             "a row for each block needs a header such as UnitName,Power");
        }
        if (is_hotspot_header(trace)) {
            return read_hotspot_trace(trace);
        }
        if (table_is_data(table, 0)) {
            return trace_check_blocks(trace);
        }
    }
    return !table->reader->failed &&
           (empty ? fail(trace->error, ERROR_FORMAT, "%s: the trace is empty", table->reader->name)
                  : trace_check_blocks(trace));
}

static bool check_steps(const TraceReading *trace)
{
    const PowerTrace *power = trace->power;
    const char *file = trace->table.reader->name;
    if (power->steps > 0 && trace->steps != power->steps) {
        return fail(trace->error, ERROR_FORMAT,
                    "%s: the trace has %zu steps, and that of an earlier layer %zu", file,
                    trace->steps, power->steps);
    }
    return power->wanted == NONE || (size_t)power->wanted < trace->steps ||
           fail(trace->error, ERROR_VALUE, "%s: there is no -row %d; the rows are 0 to %zu", file,
                power->wanted, trace->steps - 1);
}

bool power_trace_read(TextReader *reader, const DieStack *stack, int layer, PowerTrace *power,
                      Warnings *warnings, Error *error)
{
    const size_t blocks = power->blocks = stack->blocks.names.count;
    TraceReading trace = {{reader, warnings, .tabs_are_blanks = true},
                          stack,
                          layer,
                          layer == NONE ? blocks : stack->layers[layer].floorplan.names.count,
                          power,
                          .error = error};
    const bool ok =
        (power->sums ||
         (ALLOCATE(power->sums, blocks, error) && ALLOCATE(power->peaks, blocks, error))) &&
        ALLOCATE(trace.listed, blocks, error) && read_either_layout(&trace) && check_steps(&trace);
    power->steps = trace.steps;
    table_free(&trace.table);
    free(trace.listed);
    return ok;
}

static bool read_file(const char *path, const DieStack *stack, int layer, PowerTrace *power,
                      WorkSpan span, Warnings *warnings, Error *error)
{
    TextReader reader;
    const bool ok = text_open_within(&reader, path, span, error) &&
                    power_trace_read(&reader, stack, layer, power, warnings, error);
    text_close(&reader);
    return ok;
}

bool stack_names_traces(const DieStack *stack)
{
    bool named = false;
    for (size_t layer = 0; layer < stack->count; layer++) {
        named = named || stack->layers[layer].trace_path;
    }
    return named;
}

bool power_trace_read_files(const char *path, const DieStack *stack, PowerTrace *power,
                            WorkSpan span, Warnings *warnings, Error *error)
{
    if (path) {
        return read_file(path, stack, NONE, power, span, warnings, error);
    }
    bool ok = true;
    for (size_t layer = 0; ok && layer < stack->count; layer++) {
        const char *own = stack->layers[layer].trace_path;
        ok = !own || read_file(own, stack, (int)layer, power, work_share(span, layer, stack->count),
                               warnings, error);
    }
    return ok;
}

void power_trace_free(PowerTrace *power)
{
    free(power->sums);
    free(power->peaks);
    free(power->watts);
}
