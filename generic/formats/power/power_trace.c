/* Tells the two layouts apart, and reads HotSpot's. */
#include "formats/power/power_trace.h"

#include <string.h>

#include "base/memory.h"
#include "formats/power/trace_reading.h"

bool trace_list_block(TraceReading *trace, int32_t block, size_t field)
{
    if (block == NONE || trace->listed[block]) {
        return text_fail(trace->table.reader, trace->error, "block \"%.100s\" %s",
                         table_field(&trace->table, field),
                         block == NONE ? "is missing from the floorplan" : "appears twice");
    }
    trace->listed[block] = true;
    return true;
}

bool trace_check_blocks(const TraceReading *trace)
{
    for (size_t block = 0; block < trace->floorplan->names.count; block++) {
        if (!trace->listed[block]) {
            return text_fail(trace->table.reader, trace->error,
                             "block \"%.100s\" of the floorplan is missing from the trace",
                             names_text(&trace->floorplan->names, block));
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
                         "block \"%.100s\" has a negative power, %g W",
                         names_text(&trace->floorplan->names, block), watts);
    }
    trace->watts[block] += trace->wanted == NONE || (size_t)trace->wanted == step ? watts : 0;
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
    const int32_t block = floorplan_find(trace->floorplan, heading);
    const char *bracket = strrchr(heading, strchr(heading, '(') ? '(' : '[');
    const Unit *unit = block == NONE && bracket ? unit_stated_in(bracket, power_units) : NULL;
    if (!unit) {
        return (TraceColumn){block, 1};
    }
    char name[BLOCK_NAME_SIZE];
    const int length = (int)(bracket - heading) - (bracket > heading && bracket[-1] == ' ');
    format_text(name, sizeof name, "%.*s", length, heading);
    return (TraceColumn){floorplan_find(trace->floorplan, name), unit->scale};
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
    const size_t blocks = trace->floorplan->names.count;
    if (table->count != blocks) {
        return text_fail(table->reader, trace->error,
                         "expected the power of %zu blocks, found %zu%s", blocks, table->count,
                         table->reader->unfinished ? ": is the file cut?" : "");
    }
    bool ok =
        work_open_step(trace->span, trace->steps, 1 + NUMBERS_A_REPORT / blocks, trace->error);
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
    while (table_next_row(table, trace->error)) {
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
            break;
        }
    }
    return !table->reader->failed && trace_check_blocks(trace);
}

bool power_trace_read(TextReader *reader, const Floorplan *floorplan, int row, const Raster *power,
                      WorkSpan span, Warnings *warnings, Error *error)
{
    const size_t blocks = floorplan->names.count;
    TraceReading trace = {
        {reader, warnings, .tabs_are_blanks = true}, floorplan, row, .span = span, .error = error};
    const bool ok = ALLOCATE(trace.listed, blocks, error) && ALLOCATE(trace.watts, blocks, error) &&
                    read_either_layout(&trace) &&
                    (row == NONE || (size_t)row < trace.steps ||
                     fail(error, ERROR_VALUE, "%s: there is no -row %d; the rows are 0 to %zu",
                          reader->name, row, trace.steps - 1));
    const Raster cells = {floorplan->die, power->rows, power->columns, power->cells};
    for (size_t i = 0; ok && i < blocks; i++) {
        raster_spread(&cells, floorplan->boxes[i],
                      trace.watts[i] / (row == NONE ? (double)trace.steps : 1));
    }
    table_free(&trace.table);
    free(trace.listed);
    free(trace.watts);
    return ok;
}
