#include "thermal/raster.h"

/* One side of a box, measured in cells. */
typedef struct {
    double from, to;
    size_t first, last;
} CellSpan;

static CellSpan span_of(double from, double to, double low, double high, size_t count)
{
    const double cells = (double)count, scale = cells / (high - low);
    from = clamp((from - low) * scale, 0, cells);
    to = clamp((to - low) * scale, 0, cells);
    const double first = smaller(floor(from), cells - 1);
    return (CellSpan){from, to, (size_t)first, (size_t)larger(first, ceil(to) - 1)};
}

static double share_in(CellSpan span, size_t cell)
{
    const double low = (double)cell;
    return span.first == span.last
               ? 1
               : (smaller(span.to, low + 1) - larger(span.from, low)) / (span.to - span.from);
}

void raster_spread(const Raster *raster, Box box, double amount)
{
    const CellSpan x = span_of(box.x0, box.x1, raster->die.x0, raster->die.x1, raster->columns);
    const CellSpan y = span_of(box.y0, box.y1, raster->die.y0, raster->die.y1, raster->rows);
    for (size_t row = y.first; row <= y.last; row++) {
        const double in_row = amount * share_in(y, row);
        for (size_t column = x.first; column <= x.last; column++) {
            raster->cells[row * raster->columns + column] += in_row * share_in(x, column);
        }
    }
}
