/* PACT's power trace: UnitName,Power,Power1,... and then a row for each block. */
#include <string.h>

#include "base/memory.h"
#include "formats/power/floorplan_file.h"
#include "formats/power/trace_reading.h"

static const Column name_column = {BLOCK_NAMES};
static const Column power_column = {"power|totalpower|p|watts", power_units};

/* A heading without the number of its step, as "Power (mW)" for "Power2 (mW)". */
typedef struct {
    char text[64];
} StepHeading;

static StepHeading step_heading(const Table *table, size_t field)
{
    StepHeading heading = {""};
    size_t length = 0;
    for (const char *c = table_field(table, field); *c && length + 1 < sizeof heading.text; c++) {
        if (!is_digit(*c) || strpbrk(heading.text, "([")) {
            heading.text[length++] = *c;
        }
    }
    return heading;
}

static bool heads_power(const Table *table, size_t field)
{
    return column_is_headed(&power_column, step_heading(table, field).text);
}

bool is_pact_trace_header(const TraceReading *trace)
{
    const Table *table = &trace->table;
    const size_t name = table_place_of(table, &name_column);
    if (name == SIZE_MAX || trace_find_block(trace, table_field(table, name)) != NONE ||
        (table->comment && name > 0)) {
        return false;
    }
    return heads_power(table, name + 1) ||
           (!table->comment && heads_power(table, table->count - 1)) ||
           (name > 0 && heads_power(table, name - 1));
}

/* Sets the W in each field's unit, and leaves 0 for a field that is no step. */
static bool take_header(TraceReading *trace, size_t name, double *scales)
{
    Table *table = &trace->table;
    table_settle(table);
    for (size_t i = 0; i < table->count; i++) {
        const char *text = table_field(table, i);
        const Unit *unit;
        if (!heads_power(table, i)) {
            if (i != name && *text) {
                table_warn_of_unread(table, i);
            }
        } else if (column_unit(&power_column, step_heading(table, i).text, &unit)) {
            scales[i] = unit ? unit->scale : 1;
            trace->steps++;
        } else {
            return text_fail(table->reader, trace->error,
                             "the unit of \"%.60s\" is not one of power", text);
        }
    }
    table->width = table->count;
    return true;
}

static bool read_block_row(TraceReading *trace, size_t name, const double *scales)
{
    const int32_t block = trace_find_block(trace, table_field(&trace->table, name));
    bool ok = trace_list_block(trace, block, name);
    for (size_t i = 0, step = 0; ok && i < trace->table.width; i++) {
        ok = scales[i] == 0 || trace_add_power(trace, (size_t)block, step++, i, scales[i]);
    }
    return ok;
}

bool read_pact_trace(TraceReading *trace)
{
    Table *table = &trace->table;
    const size_t name = table_place_of(table, &name_column);
    double *scales;
    bool ok = ALLOCATE(scales, table->count, trace->error) && take_header(trace, name, scales);
    while (ok && table_next_row(table, trace->error)) {
        ok = read_block_row(trace, name, scales);
    }
    free(scales);
    return ok && !table->reader->failed && trace_check_blocks(trace);
}
