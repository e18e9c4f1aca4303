#include "formats/power/floorplan_file.h"

#include "base/limits.h"
#include "formats/power/pact_config.h"
#include "formats/text/table_boxes.h"

/* HotSpot's fields, in m; specific heat and resistivity may follow. */
enum { BLOCK_FIELDS = 5, MATERIAL_FIELDS = BLOCK_FIELDS + 2 };

static const Column hotspot_columns[] = {
    {BLOCK_NAMES},
    {"width|w", length_units},
    {"height|h", length_units},
    {LEFT_NAMES "|" X_NAMES, length_units},
    {BOTTOM_NAMES "|" Y_NAMES, length_units},
    {NULL},
};

/* The columns under a header. PACT's label names a material of its configuration. */
enum {
    NAME,
    FIRST_OF_BOX,
    RESISTIVITY = FIRST_OF_BOX + BOX_COLUMNS,
    CONDUCTIVITY,
    HEAT_CAPACITY,
    LABEL,
    CONFIG_FILE,
    COLUMNS
};

typedef struct {
    Table table;
    const Materials *materials; /* or NULL */
    Floorplan *floorplan;
    Column columns[COLUMNS + 1];
    BoxForm form;
    size_t contrary_width; /* fields in a title that names columns out of HotSpot's order; or 0 */
    Error *error;
} BlockRows;

/* Rounded to the picometre, so that 0.016 m is 16000 um exactly. */
static double rounded(double microns)
{
    return round(microns * 1e6) / 1e6;
}

static bool has_hotspot_material(const Table *table)
{
    return table->count == MATERIAL_FIELDS &&
           (!table->columns ||
            (table_is_unread(table, BLOCK_FIELDS) && table_is_unread(table, BLOCK_FIELDS + 1) &&
             table_is_number(table, BLOCK_FIELDS) && table_is_number(table, BLOCK_FIELDS + 1)));
}

/* Leaves `value` if the field is empty or absent. */
static bool read_property(BlockRows *rows, size_t field, const char *what, double *value)
{
    Table *table = &rows->table;
    return field == SIZE_MAX || !*table_field(table, field) ||
           (table_number(table, field, value, rows->error) &&
            (*value >= 1 / MAX_MAGNITUDE ||
             text_fail(table->reader, rows->error, "a block's %s must be positive, not %g", what,
                       *value)));
}

/* Silicon is what a layer is made of unless its blocks say otherwise. */
static bool read_label(BlockRows *rows, Solid *solid)
{
    const Table *table = &rows->table;
    const char *label = table->places[CONFIG_FILE] == SIZE_MAX ? "" : table_text(table, LABEL);
    if (!*label || same_word(label, "Si") || same_word(label, "silicon")) {
        return true;
    }
    if (is_pact_cooling(label)) {
        return text_fail(table->reader, rows->error, "PACT's cooling by %s is not modelled", label);
    }
    return materials_find(rows->materials, label, solid, rows->error) ||
           text_fail(table->reader, rows->error,
                     "block \"%.100s\" is of %.60s, whose thermalresistivity must be under [%.60s] "
                     "in PACT's -config",
                     table_text(table, NAME), label, label);
}

static bool read_solid(BlockRows *rows, Solid *solid)
{
    const Table *table = &rows->table;
    const bool by_place = has_hotspot_material(table);
    double resistivity = NAN;
    *solid = LAYER_SOLID;
    if (!rows->materials || (!by_place && !table->columns)) {
        return true;
    }
    const bool ok = (by_place || (read_label(rows, solid) &&
                                  read_property(rows, table->places[CONDUCTIVITY], "conductivity",
                                                &solid->conductivity))) &&
                    read_property(rows, by_place ? BLOCK_FIELDS : table->places[HEAT_CAPACITY],
                                  "heat capacity", &solid->heat_capacity) &&
                    read_property(rows, by_place ? BLOCK_FIELDS + 1 : table->places[RESISTIVITY],
                                  "resistivity", &resistivity);
    solid->conductivity = given_or(1 / resistivity, solid->conductivity);
    return ok;
}

static bool read_block(BlockRows *rows)
{
    static const size_t hotspot_places[BOX_COLUMNS] = {3, 4, 1, 2};
    Table *table = &rows->table;
    Floorplan *floorplan = rows->floorplan;
    const bool headed = table->columns != NULL;
    if (!headed && table->count != BLOCK_FIELDS && table->count != MATERIAL_FIELDS) {
        return text_fail(
            table->reader, rows->error,
            "expected a block's name, width, height, left and bottom, found %zu fields",
            table->count);
    }
    double um[BOX_COLUMNS];
    for (size_t i = 0; i < BOX_COLUMNS; i++) {
        const Unit *unit = table->units[FIRST_OF_BOX + i];
        if (!table_number(table, headed ? table->places[FIRST_OF_BOX + i] : hotspot_places[i],
                          &um[i], rows->error)) {
            return false;
        }
        um[i] *= unit ? unit->scale : 1e6;
    }
    Solid solid;
    if (!read_solid(rows, &solid)) {
        return false;
    }
    if (headed && *table_text(table, CONFIG_FILE)) {
        warn(table->warnings, "%s: the files under ConfigFile are not read", table->reader->name);
    }
    const Box box = box_in_form(headed ? rows->form : BOX_BY_CORNER_AND_SIZE, um);
    return floorplan_add(floorplan, table_text(table, NAME),
                         (Box){rounded(box.x0), rounded(box.y0), rounded(box.x1), rounded(box.y1)},
                         solid, rows->error) ||
           text_fail_here(table->reader, rows->error);
}

/* Two blocks and the density of the wires between them, which only the floorplanner uses. */
static bool is_connection(const Table *table, const Floorplan *floorplan)
{
    return table->count == 3 && floorplan_find(floorplan, table_field(table, 0)) != NONE;
}

/* HotSpot's own files describe their format in comments, so a comment is a header only if it holds
 * nothing else and gives another order. */
static bool is_header(BlockRows *rows)
{
    const Table *table = &rows->table;
    return table_names_box(table, rows->columns + FIRST_OF_BOX, &rows->form) &&
           table_is_header(table, rows->columns) &&
           (!table->comment ||
            (table->count == BLOCK_FIELDS && table_names_out_of_order(table, hotspot_columns)));
}

static bool pass_title(BlockRows *rows)
{
    static const Column layer_file = {"floorplanfile"};
    Table *table = &rows->table;
    if (!table->comment && table_names(table, &layer_file)) {
        return text_fail(table->reader, rows->error,
                         "this is PACT's layer file: give it as -stack");
    }
    const bool contrary = !table->comment && table_names_out_of_order(table, hotspot_columns);
    rows->contrary_width = contrary ? table->count : 0;
    return table_pass_title(table, rows->error);
}

static bool read_row(BlockRows *rows)
{
    Table *table = &rows->table;
    if (!table->settled && is_header(rows)) {
        return table_take_header(table, rows->columns, rows->error);
    }
    if (!table->settled && !table_is_data(table, 1)) {
        return pass_title(rows);
    }
    if (!table->settled && table->count == rows->contrary_width) {
        return text_fail(table->reader, rows->error,
                         "the header above is not in HotSpot's order, and does not name each of "
                         "name, x, y, width and height");
    }
    table_settle(table);
    return is_connection(table, rows->floorplan) || read_block(rows);
}

bool floorplan_read(TextReader *reader, const Materials *materials, Floorplan *floorplan,
                    Warnings *warnings, Error *error)
{
    BlockRows rows = {
        .table = {reader, warnings, .tabs_are_blanks = true,
                  .telling = "rotat|orient|angle|height|thick|layer|tier|material"},
        .materials = materials,
        .floorplan = floorplan,
        .columns = {[NAME] = {BLOCK_NAMES},
                    [RESISTIVITY] = {"resistivity|thermalresistivity", .optional = true},
                    [CONDUCTIVITY] = {"conductivity|thermalconductivity", .optional = true},
                    [HEAT_CAPACITY] = {"heatcapacity|specificheat|specificheatcapacity",
                                       .optional = true},
                    [LABEL] = {"label", .optional = true},
                    [CONFIG_FILE] = {"configfile", .optional = true}},
        .error = error};
    bool ok = true;
    while (ok && table_next_row(&rows.table, error)) {
        ok = read_row(&rows);
    }
    table_free(&rows.table);
    return ok && !reader->failed &&
           (floorplan_finish(floorplan, reader->work, error) ||
            fail_within(error, "%s", reader->name));
}

bool floorplan_read_file(const char *path, const Materials *materials, Floorplan *floorplan,
                         const Work *work, Warnings *warnings, Error *error)
{
    TextReader reader;
    const bool ok = text_open_within(&reader, path, work_quietly(work), error) &&
                    floorplan_read(&reader, materials, floorplan, warnings, error);
    text_close(&reader);
    return ok;
}
