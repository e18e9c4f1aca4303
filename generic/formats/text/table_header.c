/* A table's columns: their names, order and units. */
#include <stdint.h>
#include <string.h>

#include "base/units.h"
#include "formats/text/table.h"

const Unit length_units[] = {
    {"um|micron|microns|micrometer|micrometers|micrometre|micrometres", 1},
    {"nm", 1e-3},
    {"mm|millimeter|millimeters|millimetre|millimetres", 1e3},
    {"cm", 1e4},
    {"m|meter|meters|metre|metres", 1e6},
    {NULL},
};

const Unit temperature_units[] = {
    {"c|degc|oc|celsius|degcelsius|degreesc|degreescelsius", 1},
    {"k|degk|kelvin", 1, -ZERO_CELSIUS},
    {"f|degf|fahrenheit", 5.0 / 9, -32 * 5.0 / 9},
    {NULL},
};

const Unit capacitance_units[] = {
    {"ff", 1}, {"af", 1e-3}, {"pf", 1e3}, {"nf", 1e6}, {"f|farad", 1e15}, {NULL},
};

const Unit time_units[] = {
    {"ps", 1}, {"fs", 1e-3}, {"ns", 1e3}, {"us", 1e6}, {"s|sec", 1e12}, {NULL},
};

const Unit power_units[] = {{"w|watt|watts", 1}, {"mw", 1e-3}, {"uw", 1e-6}, {NULL}};

typedef struct {
    char text[48];
} Key;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* The letters and digits of some text, in lower case, with a micro sign as u. A DOS code page's
 * micro sign arrives as an ae ligature; one lost altogether must not leave "um" as metres. */
static Key make_key(const char *text, const char *end)
{
    Key key = {""};
    for (size_t length = 0; text < end && length + 1 < sizeof key.text; text++) {
        const char lower = (char)(*text | 0x20);
        if (is_digit(*text)) {
            key.text[length++] = *text;
        } else if (lower >= 'a' && lower <= 'z') {
            key.text[length++] = lower;
        } else if (starts_with(text, "\u00b5") || starts_with(text, "\u03bc") ||
                   starts_with(text, "\u00e6m")) {
            key.text[length++] = 'u';
        } else if (starts_with(text, "\u2103")) {
            key.text[length++] = 'c';
        } else if (starts_with(text, "?m") || starts_with(text, "\ufffdm") ||
                   starts_with(text, "\u0192\u00cam")) {
            key.text[length++] = '?';
        } else if (*text == '%') {
            key.text[length++] = '%';
        }
    }
    return key;
}

/* Where a key stands among names between bars; SIZE_MAX if it is none of them. */
static size_t rank_among(const char *names, Key key)
{
    for (size_t rank = 0; *names; rank++) {
        const size_t length = strcspn(names, "|");
        if (strlen(key.text) == length && strncmp(names, key.text, length) == 0) {
            return rank;
        }
        names += length + (names[length] == '|');
    }
    return SIZE_MAX;
}

static const Unit *find_unit(const Unit *units, Key key)
{
    for (; units && units->names; units++) {
        if (rank_among(units->names, key) != SIZE_MAX) {
            return units;
        }
    }
    return NULL;
}

/* Where the unit begins in "x [mm]", "load_fF" or "T in K"; the end if there is none. */
static const char *find_unit_text(const char *text, const Unit *units)
{
    const char *end = text + strlen(text), *unit = text + strcspn(text, "([");
    for (const char *c = text; unit == end && c < end; c++) {
        if (strchr("_ /,", *c) && end - c < 32 && find_unit(units, make_key(c, end))) {
            unit = c;
        }
    }
    return unit;
}

const Unit *unit_stated_in(const char *text, const Unit *units)
{
    const char *in = strstr(text, " in "), *bracket = text + strcspn(text, "([");
    const char *unit = *bracket || !in ? bracket : in + strlen(" in ");
    return find_unit(units, make_key(unit, unit + strcspn(unit, ")]")));
}

/* A header's field, read as one column. */
typedef struct {
    size_t rank; /* of its name among the column's */
    Key unit;
} Heading;

/* A unit with nothing before it, as in "TempK" or "Xmm". */
static Heading read_joined_heading(const char *text, const char *end, const Column *column)
{
    for (const char *unit = text + 1; unit < end && end - text < 32; unit++) {
        const Heading heading = {rank_among(column->names, make_key(text, unit)),
                                 make_key(unit, end)};
        if (heading.rank != SIZE_MAX && find_unit(column->units, heading.unit)) {
            return heading;
        }
    }
    return (Heading){SIZE_MAX};
}

static Heading read_heading(const char *text, const Column *column)
{
    const char *end = text + strlen(text), *unit = find_unit_text(text, column->units);
    const char *name_end = unit - text > 3 && starts_with(unit - 3, " in") ? unit - 3 : unit;
    const Heading heading = {rank_among(column->names, make_key(text, name_end)),
                             make_key(unit, end)};
    return heading.rank == SIZE_MAX && unit == end && column->units
               ? read_joined_heading(text, end, column)
               : heading;
}

bool column_is_headed(const Column *column, const char *heading)
{
    return read_heading(heading, column).rank != SIZE_MAX;
}

/* The field with the best of a column's names, or SIZE_MAX. Units tell "T (C)" from "t (s)". */
static size_t find_column(const Table *table, const Column *column, bool *repeated)
{
    size_t place = SIZE_MAX, best = SIZE_MAX;
    for (size_t i = 0; i < table->count; i++) {
        const Heading heading = read_heading(table_field(table, i), column);
        const bool foreign = *heading.unit.text && !find_unit(column->units, heading.unit);
        if (heading.rank != SIZE_MAX && 2 * heading.rank + foreign <= best) {
            *repeated = 2 * heading.rank + foreign == best;
            best = 2 * heading.rank + foreign;
            place = i;
        }
    }
    return place;
}

/* Whether a row that names the columns is a sentence about them. */
static bool is_prose(const Table *table, size_t named)
{
    enum { MOST_OTHER_COLUMNS = 4 };
    if (!table->comment && table->delimiter != ' ') {
        return false;
    }
    for (size_t i = 0; i < table->count; i++) {
        const char *word = table_field(table, i);
        if (rank_among("and|are|at|by|for|in|is|of|per|the|then|to|versus|vs|with",
                       make_key(word, word + strlen(word))) != SIZE_MAX) {
            return true;
        }
    }
    return table->count > named + MOST_OTHER_COLUMNS;
}

bool table_is_header(const Table *table, const Column *columns)
{
    size_t named = 0;
    for (bool repeated; columns->names; columns++) {
        const bool found = find_column(table, columns, &repeated) != SIZE_MAX;
        if (!found && !columns->optional) {
            return false;
        }
        named += found;
    }
    return !is_prose(table, named);
}

static bool take_column(Table *table, size_t index, Error *error)
{
    const Column *column = &table->columns[index];
    bool repeated = false;
    table->places[index] = find_column(table, column, &repeated);
    const char *text = table_field(table, table->places[index]);
    const Key unit = read_heading(text, column).unit;
    table->units[index] = find_unit(column->units, unit);
    if (repeated) {
        return text_fail(table->reader, error, "two columns are headed \"%.60s\"", text);
    }
    return table->units[index] || !column->units || !*unit.text ||
           text_fail(table->reader, error, "the unit of \"%.60s\" is not one for a %.*s column",
                     text, (int)strcspn(column->names, "|"), column->names);
}

static const Unit *unit_in_row(const Table *table, size_t column)
{
    const char *text = table_field(table, table->places[column]);
    return find_unit(table->columns[column].units, make_key(text, text + strlen(text)));
}

/* Instruments put the units in a row of their own, under the names. */
static bool take_row_of_units(Table *table)
{
    size_t taken = 0;
    for (size_t i = 0; table->columns[i].names; i++) {
        const Unit *unit = unit_in_row(table, i);
        const bool stated = table->columns[i].units && *table_field(table, table->places[i]);
        if (stated && (!unit || (table->units[i] && table->units[i] != unit))) {
            return false;
        }
        table->units[i] = unit ? unit : table->units[i];
        taken += stated;
    }
    return taken > 0;
}

bool table_take_header(Table *table, const Column *columns, Error *error)
{
    table->columns = columns;
    table->width = table->count;
    table_settle(table);
    for (size_t i = 0; columns[i].names; i++) {
        if (!take_column(table, i, error)) {
            return false;
        }
    }
    if (!table_next_row(table, error)) {
        return !table->reader->failed;
    }
    /* A script may print its header with one delimiter, and its numbers with another. */
    if (table->count == 1 && !strchr(table->reader->line, '"') && !table_resettle(table, error)) {
        return false;
    }
    if (!take_row_of_units(table)) {
        table_keep_row(table);
    }
    return true;
}

void table_assume_header(Table *table, const Column *columns)
{
    table->columns = columns;
    for (size_t i = 0; columns[i].names; i++) {
        table->places[i] = i;
        table->width = i + 1;
    }
    table_settle(table);
    table_keep_row(table);
}

static bool fail_without_header(const Table *table, const Column *columns, Error *error)
{
    char names[MESSAGE_SIZE / 4] = "";
    for (size_t used = 0; columns->names && used < sizeof names; columns++) {
        if (!columns->optional) {
            used += format_text(names + used, sizeof names - used, "%s%.*s", used ? ", " : "",
                                (int)strcspn(columns->names, "|"), columns->names);
        }
    }
    return text_fail(table->reader, error, "found no header that names the columns %s", names);
}

bool table_start(Table *table, const Column *columns, Error *error)
{
    size_t total = 0, required = 0, heading_width = 0;
    for (; columns[total].names; total++) {
        required += !columns[total].optional;
    }
    while (table_next_row(table, error)) {
        if (table_is_header(table, columns)) {
            return table_take_header(table, columns, error);
        }
        if (table->count >= required && table_is_data(table, !columns[0].units)) {
            /* Under a header of other names, the order would be a guess. */
            if (table->count > total || table->count == heading_width) {
                break;
            }
            table_assume_header(table, columns);
            return true;
        }
        if (!table_pass_title(table, error)) {
            return false;
        }
        heading_width = table->comment || table->delimiter == ' ' ? 0 : table->count;
    }
    return !table->reader->failed && fail_without_header(table, columns, error);
}

const char *table_text(const Table *table, size_t column)
{
    /* An apostrophe is how CSV keeps a name from being a spreadsheet's formula. */
    const char *text = table_field(table, table->places[column]);
    return text + (text[0] == '\'' && strspn(text + 1, "=+-@\t\r") > 0);
}

bool table_value(Table *table, size_t column, double *value, Error *error)
{
    const size_t place = table->places[column];
    if (table->columns[column].optional && !*table_field(table, place)) {
        return true;
    }
    if (!table_number(table, place, value, error)) {
        return false;
    }
    const Unit *unit = table->units[column];
    *value = unit ? *value * unit->scale + unit->offset : *value;
    return true;
}
