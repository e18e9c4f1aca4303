#include "formats/power/power_trace.h"

#include <string.h>

#include "base/memory.h"
#include "formats/text/table.h"

enum { NUMBERS_A_REPORT = 1 << 15 };

typedef struct {
    size_t field; /* its place in a row, plus 1; 0 until the header names it */
    double scale; /* W in its unit */
    double watts; /* summed over the rows wanted */
} TraceColumn;

typedef struct {
    Table table;
    const Floorplan *floorplan;
    TraceColumn *blocks; /* numbered as in the floorplan */
    size_t rows;
    Error *error;
} PowerRows;

/* The block that a heading names, as "L2" or "L2 (mW)" does; or NONE. */
static int32_t find_block(const PowerRows *trace, size_t field, double *scale)
{
    const char *heading = table_field(&trace->table, field);
    const int32_t block = floorplan_find(trace->floorplan, heading);
    const char *bracket = strrchr(heading, strchr(heading, '(') ? '(' : '[');
    const Unit *unit = block == NONE && bracket ? unit_stated_in(bracket, power_units) : NULL;
    *scale = unit ? unit->scale : 1;
    if (!unit) {
        return block;
    }
    char name[BLOCK_NAME_SIZE];
    const int length = (int)(bracket - heading) - (bracket > heading && bracket[-1] == ' ');
    format_text(name, sizeof name, "%.*s", length, heading);
    return floorplan_find(trace->floorplan, name);
}

static bool is_header(const PowerRows *trace)
{
    size_t known = 0;
    for (size_t i = 0; i < trace->table.count; i++) {
        double scale;
        known += find_block(trace, i, &scale) != NONE;
    }
    return !trace->table.comment && 2 * known >= trace->table.count;
}

static bool take_header(PowerRows *trace)
{
    Table *table = &trace->table;
    table_settle(table);
    for (size_t i = 0; i < table->count; i++) {
        double scale;
        const int32_t block = find_block(trace, i, &scale);
        if (block == NONE || trace->blocks[block].field) {
            return text_fail(table->reader, trace->error, "block \"%.100s\" %s",
                             table_field(table, i),
                             block == NONE ? "is missing from the floorplan" : "appears twice");
        }
        trace->blocks[block] = (TraceColumn){i + 1, scale};
    }
    return true;
}

static bool read_header(PowerRows *trace)
{
    Table *table = &trace->table;
    bool found = false;
    while (!found && table_next_row(table, trace->error)) {
        found = is_header(trace);
        if (!found && table_is_data(table, 0)) {
            break;
        }
    }
    if (table->reader->failed || (found && !take_header(trace))) {
        return false;
    }
    for (size_t block = 0; block < trace->floorplan->names.count; block++) {
        if (!trace->blocks[block].field) {
            return text_fail(table->reader, trace->error,
                             "block \"%.100s\" of the floorplan is missing from the trace",
                             names_text(&trace->floorplan->names, block));
        }
    }
    return true;
}

static bool read_row(PowerRows *trace, bool wanted)
{
    Table *table = &trace->table;
    if (table->count != trace->floorplan->names.count) {
        return text_fail(table->reader, trace->error,
                         "expected the power of %zu blocks, found %zu%s",
                         trace->floorplan->names.count, table->count,
                         table->reader->unfinished ? ": is the file cut?" : "");
    }
    for (size_t block = 0; block < trace->floorplan->names.count; block++) {
        double watts;
        if (!table_number(table, trace->blocks[block].field - 1, &watts, trace->error)) {
            return false;
        }
        watts *= trace->blocks[block].scale;
        if (watts < 0) {
            return text_fail(table->reader, trace->error,
                             "block \"%.100s\" has a negative power, %g W",
                             names_text(&trace->floorplan->names, block), watts);
        }
        trace->blocks[block].watts += wanted ? watts : 0;
    }
    return true;
}

static bool read_rows(PowerRows *trace, int row, WorkSpan span)
{
    const TextReader *reader = trace->table.reader;
    const size_t period = 1 + NUMBERS_A_REPORT / trace->floorplan->names.count;
    for (; table_next_row(&trace->table, trace->error); trace->rows++) {
        if (!work_open_step(span, trace->rows, period, trace->error) ||
            !read_row(trace, row == NONE || (size_t)row == trace->rows)) {
            return false;
        }
    }
    if (reader->failed) {
        return false;
    }
    if (trace->rows == 0) {
        return text_fail(reader, trace->error, "the trace has no rows of power");
    }
    return row == NONE || (size_t)row < trace->rows ||
           fail(trace->error, ERROR_VALUE, "%s: there is no -row %d; the rows are 0 to %zu",
                reader->name, row, trace->rows - 1);
}

bool power_trace_read(TextReader *reader, const Floorplan *floorplan, int row, const Raster *power,
                      WorkSpan span, Warnings *warnings, Error *error)
{
    PowerRows trace = {{reader, warnings, .tabs_are_blanks = true}, floorplan, .error = error};
    const bool ok = ALLOCATE(trace.blocks, floorplan->names.count, error) && read_header(&trace) &&
                    read_rows(&trace, row, span);
    const Raster cells = {floorplan->die, power->rows, power->columns, power->cells};
    for (size_t i = 0; ok && i < floorplan->names.count; i++) {
        raster_spread(&cells, floorplan->boxes[i],
                      trace.blocks[i].watts / (row == NONE ? (double)trace.rows : 1));
    }
    table_free(&trace.table);
    free(trace.blocks);
    return ok;
}
