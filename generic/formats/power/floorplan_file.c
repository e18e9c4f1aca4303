#include "formats/power/floorplan_file.h"

#include "formats/text/table.h"

/* HotSpot's fields, in m; specific heat and resistivity may follow. A header may say otherwise. */
enum { NAME, WIDTH, HEIGHT, LEFT, BOTTOM, BLOCK_FIELDS, MATERIAL_FIELDS = BLOCK_FIELDS + 2 };

static const Column columns[] = {
    {"name|unitname|blockname|unit|block"},
    {"width|w", length_units},
    {"height|h", length_units},
    {"left|leftx|x|x0|llx", length_units},
    {"bottom|bottomy|y|y0|lly", length_units},
    {NULL},
};

/* Rounded to the picometre, so that 0.016 m is 16000 um exactly. */
static double rounded(double microns)
{
    return round(microns * 1e6) / 1e6;
}

static bool read_block(Table *table, Floorplan *floorplan, Error *error)
{
    const bool headed = table->columns != NULL;
    if (!headed && table->count != BLOCK_FIELDS && table->count != MATERIAL_FIELDS) {
        return text_fail(
            table->reader, error,
            "expected a block's name, width, height, left and bottom, found %zu fields",
            table->count);
    }
    double um[BLOCK_FIELDS];
    for (size_t i = WIDTH; i <= BOTTOM; i++) {
        if (!table_number(table, headed ? table->places[i] : i, &um[i], error)) {
            return false;
        }
        um[i] *= table->units[i] ? table->units[i]->scale : 1e6;
    }
    if (table->count == MATERIAL_FIELDS && floorplan->own_material == NONE) {
        floorplan->own_material = (int32_t)floorplan->names.count;
    }
    const Box box = {rounded(um[LEFT]), rounded(um[BOTTOM]), rounded(um[LEFT] + um[WIDTH]),
                     rounded(um[BOTTOM] + um[HEIGHT])};
    return floorplan_add(floorplan, table_text(table, NAME), box, error) ||
           text_fail_here(table->reader, error);
}

/* Two blocks and the density of the wires between them, which only the floorplanner uses. */
static bool is_connection(const Table *table, const Floorplan *floorplan)
{
    return table->count == 3 && floorplan_find(floorplan, table_field(table, 0)) != NONE;
}

bool floorplan_read(TextReader *reader, Floorplan *floorplan, Warnings *warnings, Error *error)
{
    Table table = {.reader = reader, .warnings = warnings, .tabs_are_blanks = true};
    floorplan->own_material = NONE;
    bool ok = true;
    while (ok && table_next_row(&table, error)) {
        if (table.settled || table_is_data(&table, 1)) {
            table_settle(&table);
            ok = is_connection(&table, floorplan) || read_block(&table, floorplan, error);
        } else if (!table.comment && table_is_header(&table, columns)) {
            ok = table_take_header(&table, columns, error);
        } else {
            ok = table_pass_title(&table, error);
        }
    }
    table_free(&table);
    return ok && !reader->failed &&
           (floorplan_finish(floorplan, error) || fail_within(error, "%s", reader->name));
}

bool floorplan_read_file(const char *path, Floorplan *floorplan, Warnings *warnings, Error *error)
{
    TextReader reader;
    const bool ok =
        text_open(&reader, path, error) && floorplan_read(&reader, floorplan, warnings, error);
    text_close(&reader);
    return ok;
}
