#include "thermal/row_length.h"

#include "base/numeric.h"

typedef struct {
    const double *t;
    size_t count;
} CellValues;

/* How far the slope along a row changes from one row to the next, were rows `length` long. Heat is
 * smooth, so this is least for the true length, or for the period of a tiled die. */
static double roughness(CellValues cells, size_t length)
{
    const double *t = cells.t;
    double sum = 0;
    for (size_t i = length + 1; i < cells.count; i++) {
        sum += fabs(t[i] - t[i - 1] - t[i - length] + t[i - length - 1]);
    }
    return sum / (double)(cells.count - length - 1);
}

/* The mean difference from the cell `distance` before, over every `stride`th cell from `first`. */
static double mean_step(CellValues cells, size_t distance, size_t first, size_t stride)
{
    double sum = 0, terms = 0;
    for (size_t i = first; i < cells.count; i += stride, terms++) {
        sum += fabs(cells.t[i] - cells.t[i - distance]);
    }
    return sum / terms;
}

/* Rows that are really longer make stripes in a square, and shorter ones a seam down it. */
static bool mars_square(CellValues cells, size_t side, size_t length)
{
    enum { LEAST_STRIPES = 8, LEAST_SEAM = 32 }; /* short of these, a die's tiles look the same */
    if (length > side) {
        return cells.count / length >= LEAST_STRIPES &&
               1.2 * mean_step(cells, length, length, 1) < mean_step(cells, side, side, 1);
    }
    return side >= LEAST_SEAM &&
           mean_step(cells, 1, length, side) >
               2 * (mean_step(cells, 1, length - 1, side) + mean_step(cells, 1, length + 1, side));
}

/* Whether, in the square, every `length`th column is a seam that no other column comes near. */
static bool has_lone_seam(CellValues cells, size_t side, size_t length)
{
    const double seam = mean_step(cells, 1, length, side);
    for (size_t column = 1; column < side; column++) {
        if (column % length != 0 && 2 * mean_step(cells, 1, column, side) > seam) {
            return false;
        }
    }
    return true;
}

/* With the wrong length, the cell "above" is far off on the die, and differs more than either of
 * the true neighbours. A repeating pattern may match itself at some distance, but it changes as
 * fast along a row as across. */
static bool is_plain(CellValues cells, size_t side, size_t length)
{
    const double above = mean_step(cells, side, side, 1);
    const double true_above = mean_step(cells, length, length, 1);
    if (length < side) {
        return true_above < above && has_lone_seam(cells, side, length);
    }
    return above > 2 * true_above && above > 4 * mean_step(cells, 1, 1, 1) &&
           mean_step(cells, 1, side, side) < above;
}

ApparentRows apparent_rows(const double *cells, size_t side)
{
    enum { LEAST_TELLING_SIDE = 16 };
    const CellValues all = {cells, side * side};
    if (side < LEAST_TELLING_SIDE) {
        return (ApparentRows){0};
    }
    const double own = roughness(all, side);
    double least = INFINITY, least_marring = own / 1.3 - 1e-9;
    size_t rival = 0;
    for (size_t length = side / 4; length <= 8 * side && length <= all.count / 3; length++) {
        const bool likely = all.count % length == 0 || (length & (length - 1)) == 0;
        const double rough = likely && length != side ? roughness(all, length) : INFINITY;
        least = smaller(least, rough);
        if (rough < least_marring && mars_square(all, side, length)) {
            least_marring = rough;
            rival = length;
        }
    }
    return rival ? (ApparentRows){rival, is_plain(all, side, rival)}
                 : (ApparentRows){1.2 * own < least ? side : 0};
}
