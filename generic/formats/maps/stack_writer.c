/* A transient has millions of lines, so their digits are set down directly. */
#include "formats/maps/stack_writer.h"

#include <string.h>

#include "base/limits.h"
#include "base/units.h"

enum { INDEX_SIZE = 16, LINE_SIZE = 2 * INDEX_SIZE, TEXT_SIZE = 1 << 13 };

/* A count in decimal, from the left. */
typedef struct {
    char digits[INDEX_SIZE];
    size_t length;
} CellIndex;

static void count_on(CellIndex *index)
{
    size_t place = index->length;
    while (place > 0 && index->digits[place - 1] == '9') {
        index->digits[--place] = '0';
    }
    if (place > 0) {
        index->digits[place - 1]++;
    } else {
        index->digits[0] = '1';
        index->digits[index->length++] = '0';
    }
}

/* Returns the end of what it writes. */
static char *put_kelvin(char *text, double kelvin)
{
    const unsigned hundredths =
        (unsigned)(100 * clamp(kelvin, 0, MAX_CELSIUS + ZERO_CELSIUS) + 0.5);
    const unsigned whole = hundredths / 100, part = hundredths % 100;
    if (whole >= 1000) {
        *text++ = (char)('0' + whole / 1000);
    }
    if (whole >= 100) {
        *text++ = (char)('0' + whole / 100 % 10);
    }
    if (whole >= 10) {
        *text++ = (char)('0' + whole / 10 % 10);
    }
    *text++ = (char)('0' + whole % 10);
    *text++ = '.';
    *text++ = (char)('0' + part / 10);
    *text++ = (char)('0' + part % 10);
    return text;
}

static void write_layer(const double *rise, const DieStack *stack, Output *output)
{
    const size_t columns = (size_t)stack->grid.columns;
    const double air = stack->package.ambient + ZERO_CELSIUS;
    char text[TEXT_SIZE + LINE_SIZE], *end = text;
    CellIndex index = {"0", 1};
    for (size_t row = (size_t)stack->grid.rows; row-- > 0;) {
        for (size_t column = 0; column < columns; column++) {
            memcpy(end, index.digits, INDEX_SIZE);
            end += index.length;
            count_on(&index);
            *end++ = '\t';
            end = put_kelvin(end, air + rise[row * columns + column]);
            *end++ = '\n';
            if (end >= text + TEXT_SIZE) {
                output_bytes(output, text, (size_t)(end - text));
                end = text;
            }
        }
    }
    output_bytes(output, text, (size_t)(end - text));
}

void stack_write_hotspot(const StackField *rise, const DieStack *stack, Output *output)
{
    for (size_t layer = 0; layer < stack_depth(stack); layer++) {
        output_format(output, "Layer %zu:\n", layer);
        write_layer(rise->layers[layer], stack, output);
    }
}

/* HotSpot's six decimals would round an interval of microseconds, so more follow where they must.
 */
void stack_write_time(double start, Output *output)
{
    const double micro = start * 1e6;
    output_format(output, fabs(micro - round(micro)) < 1e-6 ? "t = %.6f\n" : "t = %.12f\n", start);
}
