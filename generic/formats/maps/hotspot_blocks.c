/* HotSpot's block temperatures: a name and a value to a line, for each layer and the package. */
#include <string.h>

#include "base/memory.h"
#include "formats/maps/map_reading.h"
#include "thermal/patches.h"

static int32_t find_after(const Floorplan *floorplan, const char *name, const char *prefix)
{
    const size_t length = strlen(prefix);
    return strncmp(name, prefix, length) == 0 ? floorplan_find(floorplan, name + length) : NONE;
}

/* A stack's file names its layers in order, and all of them before the package. */
static void note_stack_layer(MapReading *reading, const char *name)
{
    char next[32];
    const size_t length = format_text(next, sizeof next, "layer_%d_", reading->stack_layers);
    reading->stack_layers += strncmp(name, next, length) == 0 &&
                             floorplan_find(reading->request->floorplan, name) == NONE;
}

/* The block of this row, if in the layer wanted. Names begin with their layer, which a stack
 * numbers. The spreader and the sink follow a stack's last layer, or one die's interface. */
static int32_t find_block(MapReading *reading)
{
    const Floorplan *floorplan = reading->request->floorplan;
    const char *name = table_field(&reading->table, 0);
    note_stack_layer(reading, name);
    const int layer = reading->request->layer;
    const int spreader = reading->stack_layers > 0 ? reading->stack_layers : 2;
    const char *prefix = layer == spreader       ? "hsp_"
                         : layer - 1 == spreader ? "hsink_"
                         : layer == 1            ? "iface_"
                         : layer == 0            ? ""
                                                 : NULL;
    char stacked[24];
    format_text(stacked, sizeof stacked, "layer_%d_", layer);
    const int32_t block = find_after(floorplan, name, stacked);
    return block != NONE || !prefix ? block : find_after(floorplan, name, prefix);
}

bool names_a_block(MapReading *reading)
{
    return find_block(reading) != NONE;
}

bool is_hotspot_block(const Table *table)
{
    return !table->comment && table->count == 2 && !table_is_number(table, 0) &&
           table_is_number(table, 1);
}

static bool read_block_rows(MapReading *reading, Patch *blocks)
{
    Table *table = &reading->table;
    while (table_next_row(table, reading->error)) {
        const int32_t block = find_block(reading);
        if (block == NONE || table->comment) {
            continue;
        }
        table_settle(table);
        if (table->count > 2 || given(blocks[block].temperature)) {
            return text_fail(table->reader, reading->error,
                             "block \"%.100s\" has more than one temperature",
                             table_field(table, 0));
        }
        if (!table_number(table, 1, &blocks[block].temperature, reading->error)) {
            return false;
        }
    }
    return !table->reader->failed;
}

static bool check_every_block(MapReading *reading, Patches blocks)
{
    for (size_t i = 0; i < blocks.count; i++) {
        if (!given(blocks.items[i].temperature)) {
            return reading_fail(
                reading, "block \"%.100s\" of the floorplan is missing from layer %d",
                names_text(&reading->request->floorplan->names, i), reading->request->layer);
        }
    }
    return true;
}

bool read_hotspot_blocks(MapReading *reading)
{
    const Floorplan *floorplan = reading->request->floorplan;
    if (!floorplan) {
        error_set(reading->error, ERROR_USAGE, "temperatures of blocks need their -floorplan");
        return reading_fail_within(reading);
    }
    Patches blocks = {.count = floorplan->names.count};
    if (!ALLOCATE(blocks.items, blocks.count, reading->error)) {
        return false;
    }
    for (size_t i = 0; i < blocks.count; i++) {
        blocks.items[i] = (Patch){floorplan->boxes[i], NAN};
    }
    const bool ok = read_block_rows(reading, blocks.items) && check_every_block(reading, blocks) &&
                    reading_take_map(reading, map_from_blocks(blocks, reading->request->grid,
                                                              reading->table.reader->work,
                                                              reading->warnings, reading->error));
    free(blocks.items);
    return ok;
}
