/* A table's header: which field each column is in, and in what unit. */
#include <string.h>

#include "formats/text/table_headings.h"

static Key key_of_field(const Table *table, size_t index)
{
    const char *text = table_field(table, index);
    return make_key(text, text + strlen(text));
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
        if (rank_among("and|are|at|by|for|in|is|of|per|the|then|to|versus|vs|with",
                       key_of_field(table, i)) != SIZE_MAX) {
            return true;
        }
    }
    return table->count > named + MOST_OTHER_COLUMNS;
}

size_t table_place_of(const Table *table, const Column *column)
{
    bool repeated;
    return find_column(table, column, &repeated);
}

/* How many columns this row names. `lacking` is the first needed one that it does not, or NULL. */
static size_t count_named(const Table *table, const Column *columns, const Column **lacking)
{
    size_t named = 0;
    for (*lacking = NULL; columns->names; columns++) {
        const bool found = table_names(table, columns);
        *lacking = *lacking || found || columns->optional ? *lacking : columns;
        named += found;
    }
    return named;
}

bool table_is_header(const Table *table, const Column *columns)
{
    for (const Column *column = columns; column->names; column++) {
        if (!column->optional && !table_names(table, column)) {
            return false;
        }
    }
    const Column *lacking;
    return !is_prose(table, count_named(table, columns, &lacking));
}

const Column *table_header_lacks(const Table *table, const Column *columns)
{
    const Column *lacking;
    const size_t named = count_named(table, columns, &lacking);
    return named >= 2 && !is_prose(table, named) ? lacking : NULL;
}

bool table_names_out_of_order(const Table *table, const Column *columns)
{
    size_t named = 0, misplaced = 0;
    for (size_t i = 0; columns[i].names && !columns[i].named_only; i++) {
        const size_t place = table_place_of(table, &columns[i]);
        named += place != SIZE_MAX;
        misplaced += place != SIZE_MAX && place != i;
    }
    return named >= 2 && misplaced > 0 && !is_prose(table, named);
}

static bool take_column(Table *table, size_t index, Error *error)
{
    const Column *column = &table->columns[index];
    bool repeated = false;
    table->places[index] = find_column(table, column, &repeated);
    const char *text = table_field(table, table->places[index]);
    if (repeated && !column->named_only) {
        return text_fail(table->reader, error, "two columns are headed \"%.60s\"", text);
    }
    return column_unit(column, text, &table->units[index]) ||
           text_fail(table->reader, error, "the unit of \"%.60s\" is not one for a %.*s column",
                     text, (int)strcspn(column->names, "|"), column->names);
}

static const Unit *unit_in_field(const Table *table, size_t index, const Unit *units)
{
    return find_unit(units, key_of_field(table, index));
}

/* Instruments put the units in a row of their own, under the names. */
static bool take_row_of_units(Table *table)
{
    size_t taken = 0;
    for (size_t i = 0; table->columns[i].names; i++) {
        const Unit *unit = unit_in_field(table, table->places[i], table->columns[i].units);
        const bool stated = table->columns[i].units && *table_field(table, table->places[i]);
        if (stated && (!unit || (table->units[i] && table->units[i] != unit))) {
            return false;
        }
        table->units[i] = unit ? unit : table->units[i];
        taken += stated;
    }
    return taken > 0;
}

/* A column headed "unit" may hold that of the lengths, the loads or the temperatures. If its first
 * row holds none, it names a part of the chip. */
static bool take_column_of_units(Table *table, Error *error)
{
    for (size_t i = 0; table->columns[i].names; i++) {
        const Unit *unit = unit_in_field(table, table->unit_place, table->columns[i].units);
        if (!unit || table->places[i] == SIZE_MAX) {
            continue;
        }
        if (table->units[i] && table->units[i] != unit) {
            return text_fail(table->reader, error, "the unit \"%.40s\" contradicts the header's",
                             table_field(table, table->unit_place));
        }
        table->units[i] = table->row_unit = unit;
    }
    return true;
}

bool table_check_constants(Table *table, Error *error)
{
    if (table->row_unit &&
        rank_among(table->row_unit->names, key_of_field(table, table->unit_place)) == SIZE_MAX) {
        return text_fail(table->reader, error, "the unit changes to \"%.40s\": give all rows one",
                         table_field(table, table->unit_place));
    }
    for (size_t i = 0; table->columns[i].names && table->change.kind == ERROR_NONE; i++) {
        const Column *column = &table->columns[i];
        char *first = table->constants[i];
        const char *text = column->constant ? table_text(table, i) : "";
        if (*text && !*first) {
            format_text(first, sizeof table->constants[i], "%s", text);
        } else if (*text && strncmp(text, first, sizeof table->constants[i] - 1) != 0) {
            (void)text_fail(table->reader, &table->change,
                            "the %.*s changes from \"%s\" to \"%.60s\"",
                            (int)strcspn(column->names, "|"), column->names, first, text);
        }
    }
    return true;
}

bool table_is_unread(const Table *table, size_t index)
{
    for (size_t i = 0; table->columns[i].names; i++) {
        if (table->places[i] == index) {
            return false;
        }
    }
    return true;
}

void table_warn_of_unread(const Table *table, size_t index)
{
    warn(table->warnings, "%s:%zu: the column \"%.60s\" is not read", table->reader->name,
         table->reader->number, table_field(table, index));
}

static bool is_telling(const Table *table, size_t index)
{
    const Key heading = key_of_field(table, index);
    for (const char *parts = table->telling; parts && *parts;) {
        const char *end = parts + strcspn(parts, "|");
        if (strstr(heading.text, make_key(parts, end).text)) {
            return true;
        }
        parts = end + (*end == '|');
    }
    return false;
}

static void look_over_unread(Table *table)
{
    static const Column unit_column = {"units|unit"};
    const size_t place = table_place_of(table, &unit_column);
    table->unit_place = table_is_unread(table, place) ? place : SIZE_MAX;
    for (size_t i = 0; i < table->count; i++) {
        if (table_is_unread(table, i) && is_telling(table, i)) {
            table_warn_of_unread(table, i);
        }
    }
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
    look_over_unread(table);
    if (!table_next_row(table, error)) {
        return !table->reader->failed;
    }
    /* A script may print its header with one delimiter, and its numbers with another. */
    if (table->count == 1 && !strchr(table->reader->line, '"') && !table_resettle(table, error)) {
        return false;
    }
    if (take_row_of_units(table)) {
        memset(table->constants, 0, sizeof table->constants);
        return true;
    }
    table_keep_row(table);
    return take_column_of_units(table, error);
}

void table_assume_header(Table *table, const Column *columns)
{
    table->columns = columns;
    for (size_t i = 0; columns[i].names; i++) {
        table->places[i] = columns[i].named_only ? SIZE_MAX : i;
        table->width = columns[i].named_only ? table->width : i + 1;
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

/* What the titles so far say against taking the columns in their given order. */
typedef struct {
    size_t width;       /* of the last title, if it may be a header of other names or order */
    size_t least_width; /* that a row needs, to hold the column that a header lacks */
    Error lack;         /* the refusal of that header; or ERROR_NONE */
} HeaderDoubt;

static void weigh_title(const Table *table, const Column *columns, HeaderDoubt *doubt)
{
    const Column *lacking = table_header_lacks(table, columns);
    const bool delimited = !table->comment && table->delimiter != ' ';
    doubt->width = delimited || table_names_out_of_order(table, columns) ? table->count : 0;
    if (lacking) {
        const int length = (int)strcspn(lacking->names, "|");
        doubt->least_width = (size_t)(lacking - columns) + 1;
        (void)text_fail(table->reader, &doubt->lack,
                        "the header has no %.*s column: add one, or rename the one that holds it",
                        length, lacking->names);
    }
}

bool table_start(Table *table, const Column *columns, Error *error)
{
    size_t total = 0, required = 0;
    for (; columns[total].names && !columns[total].named_only; total++) {
        required += !columns[total].optional;
    }
    HeaderDoubt doubt = {0};
    while (table_next_row(table, error)) {
        if (table_is_header(table, columns)) {
            return table_take_header(table, columns, error);
        }
        const bool headed = table->count == doubt.width && doubt.lack.kind != ERROR_NONE;
        if ((table->count >= required || headed) && table_is_data(table, !columns[0].units)) {
            if (table->count > total || table->count == doubt.width ||
                table->count < doubt.least_width) {
                break;
            }
            table_assume_header(table, columns);
            return true;
        }
        if (!table_pass_title(table, error)) {
            return false;
        }
        weigh_title(table, columns, &doubt);
    }
    if (table->reader->failed) {
        return false;
    }
    return doubt.lack.kind == ERROR_NONE ? fail_without_header(table, columns, error)
                                         : fail(error, ERROR_FORMAT, "%s", doubt.lack.message);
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
