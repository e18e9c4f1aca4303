/* A table's numbers, as spreadsheets show them. A file has one decimal mark, and the other of the
 * point and the comma parts thousands. */
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/text/table.h"

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* The mark before a number's decimals: the last of its points and commas, unless that repeats. */
static char find_decimal_mark(const char *text)
{
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    const char *last = !point || (comma && comma > point) ? comma : point;
    return (char)(last && strchr(text, *last) == last ? *last : '\0');
}

/* The bytes of a mark that parts thousands here; 0 if there is none. */
static size_t separator_length(const char *c)
{
    static const char *const separators[] = {".",      ",",      " ",      "'",
                                             "\u00a0", "\u2009", "\u2019", "\u202f"};
    for (size_t i = 0; i < COUNT_OF(separators); i++) {
        const size_t length = strlen(separators[i]);
        if (strncmp(c, separators[i], length) == 0) {
            return strspn(c + length, DIGITS) == 3 ? length : 0;
        }
    }
    return 0;
}

/* Reads "1,5", "1,234.5", "1.234,5", "1 234", or a number with a true minus. */
static bool parse_local_number(const char *text, char mark, double *value)
{
    char plain[64];
    size_t length = 0;
    for (const char *c = text; *c && length + 1 < sizeof plain; c++) {
        const size_t separator = c > text && is_digit(c[-1]) ? separator_length(c) : 0;
        if (*c == mark) {
            plain[length++] = '.';
        } else if (separator > 0) {
            c += separator - 1;
        } else if (strncmp(c, "\u2212", 3) == 0) {
            plain[length++] = '-';
            c += 2;
        } else if (strncmp(c, "\u00a0", 2) == 0) {
            c++;
        } else if (*c == '.') {
            return false;
        } else {
            plain[length++] = *c;
        }
    }
    plain[length] = '\0';
    return length + 1 < sizeof plain && parse_number(plain, value);
}

static bool parse_field(const char *text, char mark, double *value)
{
    return parse_number(text, value) || parse_local_number(text, mark, value);
}

bool table_is_number(const Table *table, size_t index)
{
    const char *text = table_field(table, index);
    double value;
    return parse_field(text, find_decimal_mark(text), &value);
}

static const char *skip_sign(const char *text)
{
    return text + (strncmp(text, "\u2212", 3) == 0 ? 3 : *text == '-' || *text == '+');
}

/* Whether a number reads as 1.2 or as 1200 with its one mark. Semicolons part fields where commas
 * mark decimals; commas and blanks do so where points do. */
static bool is_doubtful(const Table *table, const char *text, char mark)
{
    const char delimiter = table->delimiter, *digits = skip_sign(text);
    if (mark == ',' ? delimiter == ';' : mark != '.' || delimiter == ',' || delimiter == ' ') {
        return false;
    }
    const size_t before = strspn(digits, DIGITS);
    return before >= 1 && before <= 3 && *digits != '0' && digits[before] == mark &&
           strspn(digits + before + 1, DIGITS) == 3 && !digits[before + 4];
}

/* A bit for the field of a whole number such as 800, and otherwise 0. */
static uint64_t whole_field_bit(const char *text, size_t index)
{
    const char *digits = skip_sign(text);
    const size_t count = strspn(digits, DIGITS);
    return count >= 1 && count <= 3 && !digits[count] ? (uint64_t)1 << index % 64 : 0;
}

/* What the rows ahead show of the decimal mark. */
typedef struct {
    char proven;           /* or 0 */
    bool doubtful_point;   /* there is a number such as 1.200 */
    uint64_t whole, round; /* fields that hold such as 800, and such as 1,200 with a final 0 */
} MarkEvidence;

static const Column *column_at(const Table *table, size_t index)
{
    for (size_t i = 0; table->columns && table->columns[i].names; i++) {
        if (table->places[i] == index) {
            return &table->columns[i];
        }
    }
    return NULL;
}

static void weigh_field(const Table *table, const Table *row, size_t index, MarkEvidence *evidence)
{
    const Column *column = column_at(table, index);
    if ((column && !column->units) || !table_is_number(row, index)) {
        return;
    }
    const char *text = table_field(row, index), *separator = strpbrk(text, ".,");
    const char mark = find_decimal_mark(text);
    const bool under_thousand = column && column->units == temperature_units;
    if (!separator) {
        evidence->whole |= whole_field_bit(text, index);
    } else if (under_thousand || !is_doubtful(table, text, mark)) {
        evidence->proven = (char)(mark ? mark : other_mark(*separator));
    } else {
        evidence->doubtful_point = evidence->doubtful_point || mark == '.';
        evidence->round |= (uint64_t)(separator[3] == '0') << index % 64;
    }
}

/* A fault in those rows ends the search, and is reported when the table comes to it. */
static bool weigh_rows_ahead(Table *table, MarkEvidence *evidence, Error *error)
{
    if (!lines_ahead_fill(&table->ahead, table->reader, error)) {
        return false;
    }
    TextReader reader = {0};
    Table rows = {.reader = &reader, .delimiter = table->delimiter, .settled = true};
    Error fault = {ERROR_NONE};
    if (text_open_memory(&reader, "", table->ahead.text, table->ahead.size, &fault)) {
        while (!evidence->proven && table_next_row(&rows, &fault)) {
            for (size_t i = 0; i < rows.count && !evidence->proven; i++) {
                weigh_field(table, &rows, i, evidence);
            }
        }
    }
    table_free(&rows);
    text_close(&reader);
    return (fault.kind != ERROR_MEMORY || fail(error, ERROR_MEMORY, "%s", fault.message)) &&
           lines_ahead_next(&table->ahead, table->reader, error);
}

static void warn_of_mark(Table *table, const char *text, char mark)
{
    if (!table->warned_of_mark) {
        warn(table->warnings, "%s:%zu: the %s in %.40s is read as %s", table->reader->name,
             table->reader->number, mark == ',' ? "comma" : "point", text,
             mark == table->decimal_mark ? "a decimal mark, not for thousands"
                                         : "parting thousands, not as a decimal mark");
    }
    table->warned_of_mark = true;
}

/* Finds the file's decimal mark, when the first number with a mark leaves it in doubt. */
static bool settle_decimal_mark(Table *table, const char *text, char mark, Error *error)
{
    MarkEvidence evidence = {.whole = table->whole_fields};
    if (!weigh_rows_ahead(table, &evidence, error)) {
        return false;
    }
    if (evidence.proven) {
        table->decimal_mark = evidence.proven;
        return true;
    }
    /* No format of decimals writes both 800 and 1,200: it would be 800,000 or else 1,2. */
    const bool mixed = (evidence.whole & evidence.round) != 0;
    const char delimiter = table->delimiter;
    const bool thousands =
        mark == '.' ? mixed && delimiter == ';'
                    : mixed || evidence.doubtful_point || (delimiter == ',' && table->columns);
    const bool plain = mark == '.' ? !mixed && delimiter != ';' : mixed && delimiter == ',';
    table->decimal_mark = (char)(thousands ? other_mark(mark) : mark);
    if (!plain) {
        warn_of_mark(table, text, mark);
    }
    return true;
}

/* Holds a file to one decimal mark. */
static bool check_decimal_mark(Table *table, const char *text, char mark, Error *error)
{
    if (!table->decimal_mark) {
        table->decimal_mark = mark;
    }
    return !mark || mark == table->decimal_mark ||
           text_fail(table->reader, error,
                     "\"%.40s\" follows numbers with a decimal %s: use one decimal mark", text,
                     mark == ',' ? "point" : "comma");
}

bool table_number(Table *table, size_t index, double *value, Error *error)
{
    const char *text = table_field(table, index);
    if (table->decimal_mark == '.' && parse_number(text, value) && fabs(*value) <= MAX_MAGNITUDE) {
        return true;
    }
    const char mark = find_decimal_mark(text);
    if (!parse_field(text, mark, value) || fabs(*value) > MAX_MAGNITUDE) {
        return text_fail(table->reader, error, "expected a number in field %zu, found \"%.40s\"%s",
                         index + 1, text, table->reader->unfinished ? ": is the file cut?" : "");
    }
    if (!is_doubtful(table, text, mark)) {
        table->whole_fields |= whole_field_bit(text, index);
        return check_decimal_mark(table, text, mark, error);
    }
    if (!table->decimal_mark && !settle_decimal_mark(table, text, mark, error)) {
        return false;
    }
    if (mark == table->decimal_mark) {
        return true;
    }
    /* Only between commas is there no chance that someone typed the other decimal mark. */
    if (table->delimiter != ',') {
        warn_of_mark(table, text, mark);
    }
    return parse_local_number(text, table->decimal_mark, value);
}
