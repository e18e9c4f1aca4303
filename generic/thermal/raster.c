#include "thermal/raster.h"

static CellSpan span_of(double from, double to, double low, double high, size_t count)
{
    const double cells = (double)count, scale = cells / (high - low);
    from = clamp((from - low) * scale, 0, cells);
    to = clamp((to - low) * scale, 0, cells);
    const double first = smaller(floor(from), cells - 1);
    return (CellSpan){from, to, (size_t)first, (size_t)larger(first, ceil(to) - 1)};
}

Footprint raster_footprint(const Raster *raster, Box box)
{
    return (Footprint){span_of(box.x0, box.x1, raster->die.x0, raster->die.x1, raster->columns),
                       span_of(box.y0, box.y1, raster->die.y0, raster->die.y1, raster->rows)};
}

static double cover_of(CellSpan span, size_t cell)
{
    const double low = (double)cell;
    return smaller(span.to, low + 1) - larger(span.from, low);
}

double footprint_cover(const Footprint *footprint, size_t row, size_t column)
{
    return cover_of(footprint->y, row) * cover_of(footprint->x, column);
}

static double share_in(CellSpan span, size_t cell)
{
    return span.first == span.last ? 1 : cover_of(span, cell) / (span.to - span.from);
}

void raster_spread(const Raster *raster, Box box, double amount)
{
    const Footprint footprint = raster_footprint(raster, box);
    const CellSpan x = footprint.x, y = footprint.y;
    for (size_t row = y.first; row <= y.last; row++) {
        const double in_row = amount * share_in(y, row);
        for (size_t column = x.first; column <= x.last; column++) {
            raster->cells[row * raster->columns + column] += in_row * share_in(x, column);
        }
    }
}
