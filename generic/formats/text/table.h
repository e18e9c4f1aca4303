/* The one table reader, for CSV and its kin as people save them: commas, semicolons, tabs or blanks
 * between fields, quotes, decimal commas, titles, comments, empty rows, and a header in any case
 * and order with units in it.
 *
 *     Table table = {.reader = reader, .warnings = warnings};
 *     bool ok = table_start(&table, columns, error);
 *     while (ok && table_next_row(&table, error)) {
 *         ok = table_value(&table, COLUMN_X, &x, error) && ...;
 *     }
 *     ok = ok && !reader->failed;
 *     table_free(&table);
 *
 * Every error names the file and line. */
#pragma once

#include "formats/text/text.h"

/* A number in this unit, times `scale`, plus `offset`, is in the interface's unit. */
typedef struct {
    const char *names; /* lower case, between bars, as "um|micron" */
    double scale, offset;
} Unit;

/* Each list begins with the interface's unit, and ends with NULL names. */
extern const Unit length_units[], temperature_units[], capacitance_units[], time_units[],
    power_units[];

/* The unit that a heading or title states, as "T (K)" or "lengths in mm" do; or NULL. */
const Unit *unit_stated_in(const char *text, const Unit *units);

/* A column that a parser wants. A list of them ends with NULL names. */
typedef struct {
    const char *names; /* lower-case letters and digits, between bars, the best first */
    const Unit *units; /* NULL for text */
    bool optional;
} Column;

enum { MAX_COLUMNS = 8, MAX_TITLE_ROWS = 10000 };

typedef struct {
    TextReader *reader;   /* its line stays whole */
    Warnings *warnings;   /* or NULL */
    bool tabs_are_blanks; /* for formats that align their fields with either */

    size_t count;   /* fields in this row, without the empty ones at its end */
    bool comment;   /* this row began with # or %; only before table_settle */
    bool after_gap; /* an empty row came before this one */
    char delimiter; /* ' ' for any run of blanks */
    bool settled;   /* the delimiter is fixed; until then each row has its own */

    const Column *columns;
    size_t width;                   /* fields in the header; 0 if there is none */
    size_t places[MAX_COLUMNS];     /* each column's field; SIZE_MAX if absent */
    const Unit *units[MAX_COLUMNS]; /* as the header states, or NULL; a parser may set them */

    /* The rest is private. */
    char *text; /* the fields end to end */
    size_t *starts, text_capacity, start_capacity;
    size_t titles;                 /* rows passed over */
    size_t decimals, decimal_rows; /* of the rows' last fields, and how many rows in turn agree */
    bool padded;       /* one of those ends in 0, as only a fixed number of decimals makes it */
    char decimal_mark; /* the first seen, or 0 */
    bool keep;
} Table;

void table_free(Table *table);

/* Rows and fields. */

/* Moves to the next row that holds anything. False at the end or, with the reader's `failed` set,
 * on an error. A file that stops inside its last number is such an error. */
bool table_next_row(Table *table, Error *error);

/* Makes the next table_next_row give this row again. */
void table_keep_row(Table *table);

/* Says that the titles are over: this row's delimiter is the file's. */
void table_settle(Table *table);

/* Splits this row by the delimiter that it shows itself, which becomes the file's. */
bool table_resettle(Table *table, Error *error);

/* For a row that is passed over as a title: warns if it may be data with a slip in it, and fails
 * once there are so many that the file is no table. */
bool table_pass_title(Table *table, Error *error);

/* Without quotes and outer blanks; "" past the last. Valid until the next row. */
const char *table_field(const Table *table, size_t index);

bool table_number(Table *table, size_t index, double *value, Error *error);
bool table_is_number(const Table *table, size_t index);

/* Whether this row is data, not a title, where data may begin with `names` fields of text. */
bool table_is_data(const Table *table, size_t names);

/* Columns by name. */

/* Passes any titles and reads the header. A file with none has its columns in the order given. */
bool table_start(Table *table, const Column *columns, Error *error);

/* Whether a heading is one of a column's names, with or without a unit. */
bool column_is_headed(const Column *column, const char *heading);

/* The parts of table_start, for a parser that tells several kinds of table apart. */
bool table_is_header(const Table *table, const Column *columns);
bool table_take_header(Table *table, const Column *columns, Error *error);
void table_assume_header(Table *table, const Column *columns);

/* A column's field in this row; "" if it is empty or the file lacks the column. */
const char *table_text(const Table *table, size_t column);

/* A column's number in the interface's unit. An optional one that is absent leaves `value`. */
bool table_value(Table *table, size_t column, double *value, Error *error);
