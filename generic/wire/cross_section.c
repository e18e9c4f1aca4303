/* Finite volumes on the half to the right of the line's middle. Cells grow geometrically away from
 * each edge, which keeps the error of second order despite the metal's corners. */
#include "wire/cross_section.h"

#include "base/band_matrix.h"
#include "base/memory.h"

#define ISOTHERMAL 1e6     /* the metal's links over the best that the dielectric offers */
#define FAR 100.0          /* where space ends, in sizes of the structure */
#define FINEST 0.005       /* where cells stop shrinking, in sizes of the least feature */
#define MAX_SPREAD 1e6     /* of the greatest length over the least */
#define MAX_CONTRAST 1e4   /* likewise of conductivities */
#define MAX_BAND 4e7       /* numbers in the matrix */
#define MAX_HEAT_LOST 0.01 /* to rounding, over the heat that the lines make */
#define SAME_EDGE 1e-9     /* relative */

enum { CELLS_A_MESH_REPORT = 2048 };

/* Rising coordinates (um) at which the material changes, from 0 to the boundary. */
typedef struct {
    double at[MAX_SLABS + 2 * MAX_NEIGHBOURS + 4];
    size_t count;
} Breaks;

typedef struct {
    double *edges;
    size_t cells, capacity, stride;
} GridAxis;

typedef struct {
    const CrossSection *section;
    Stack stack;
    Breaks x_breaks, y_breaks;
    double finest, metal_resistance;
} Problem;

typedef struct {
    GridAxis x, y;
    size_t cells;
    double *vertical, *lateral; /* resistances from a cell's middle to its faces */
    BandMatrix links;
    double *rise; /* each cell's heat, until it is solved for */
    double heat;  /* in all */
} Mesh;

static void add_break(Breaks *breaks, double at)
{
    size_t place = 0;
    while (place < breaks->count && breaks->at[place] < at * (1 - SAME_EDGE)) {
        place++;
    }
    if (place == breaks->count || breaks->at[place] > at * (1 + SAME_EDGE)) {
        for (size_t i = breaks->count++; i > place; i--) {
            breaks->at[i] = breaks->at[i - 1];
        }
        breaks->at[place] = at;
    }
}

static double last_break(const Breaks *breaks)
{
    return breaks->at[breaks->count - 1];
}

static Range with_gaps(Range range, const Breaks *breaks)
{
    for (size_t i = 1; i < breaks->count; i++) {
        range = range_with(range, breaks->at[i] - breaks->at[i - 1]);
    }
    return range;
}

static bool check_section(const CrossSection *section, Error *error)
{
    const Layer *layer = &section->layer;
    const unsigned filling = section->stack.count == 0 ? NEED_K_DIELECTRIC : 0;
    if (!layer_require(layer, NEED_AREA | NEED_HEIGHT | filling, "a cross-section", error)) {
        return false;
    }
    double top = 0;
    for (size_t i = 0; i < section->stack.count; i++) {
        top += section->stack.slabs[i].thickness;
    }
    const double metal_top = layer->height + layer->thickness;
    if (section->top == TOP_COOLED && top <= metal_top * (1 + SAME_EDGE)) {
        return fail(error, ERROR_USAGE,
                    "-top cooled needs -dielectrics that reach above the metal, at %g um",
                    metal_top);
    }
    return section->stack.count == 0 || top >= metal_top * (1 - SAME_EDGE) ||
           fail(error, ERROR_VALUE, "-dielectrics reach %g um, short of the metal's top at %g um",
                top, metal_top);
}

static void find_breaks(Problem *problem)
{
    const CrossSection *section = problem->section;
    const Layer *layer = &section->layer;
    const double half = layer->width / 2, pitch = layer->width + section->spacing;
    Breaks *x = &problem->x_breaks, *y = &problem->y_breaks;
    add_break(x, 0);
    add_break(x, half);
    if (section->neighbours == ENDLESS) {
        add_break(x, pitch / 2);
    }
    for (int i = 1; i <= section->neighbours; i++) {
        add_break(x, i * pitch - half);
        add_break(x, i * pitch + half);
    }
    add_break(y, 0);
    add_break(y, layer->height);
    add_break(y, layer->height + layer->thickness);
    double top = 0;
    for (size_t i = 0; i < section->stack.count; i++) {
        top += section->stack.slabs[i].thickness;
        add_break(y, top);
    }
}

static bool pose(Problem *problem, const CrossSection *section, Error *error)
{
    *problem = (Problem){section, section->stack};
    find_breaks(problem);
    if (section->stack.count == 0) {
        problem->stack = (Stack){{{INFINITY, section->layer.k_dielectric}}, 1};
    }
    Range k = EMPTY_RANGE;
    for (size_t i = 0; i < problem->stack.count; i++) {
        k = range_with(k, problem->stack.slabs[i].conductivity);
    }
    const Layer *layer = &section->layer;
    Range gaps = with_gaps(with_gaps(EMPTY_RANGE, &problem->x_breaks), &problem->y_breaks);
    gaps = range_with(range_with(gaps, layer->thickness), given_or(section->spacing, gaps.low));
    if (gaps.high > MAX_SPREAD * gaps.low || k.high > MAX_CONTRAST * k.low) {
        return fail(error, ERROR_LIMIT,
                    "the cross-section's lengths (%g to %g um) may differ by %g times, and its "
                    "conductivities (%g to %g) by %g times",
                    gaps.low, gaps.high, MAX_SPREAD, k.low, k.high, MAX_CONTRAST);
    }
    problem->finest = FINEST * gaps.low;
    problem->metal_resistance = 1 / (ISOTHERMAL * k.high * (1 + layer->width / layer->height));
    const double size = last_break(&problem->x_breaks) + last_break(&problem->y_breaks);
    if (section->neighbours != ENDLESS) {
        /* A good conductor over a poor one spreads heat far. */
        add_break(&problem->x_breaks, FAR * size * sqrt(k.high / k.low));
    }
    if (section->stack.count == 0) {
        add_break(&problem->y_breaks, FAR * size);
    }
    return true;
}

/* Adds cells up to `to`, finest at the axis's present end or at `to`. */
static bool grade(GridAxis *axis, double to, bool finest_at_start, double finest, int resolution,
                  Error *error)
{
    const double from = axis->edges[axis->cells], folds = log1p((to - from) / finest);
    const size_t count = (size_t)ceil(folds) * (size_t)resolution;
    if (!RESERVE(axis->edges, axis->capacity, axis->cells + count + 1, error)) {
        return false;
    }
    for (size_t i = 1; i <= count; i++) {
        const double part = (double)i / (double)count;
        axis->edges[++axis->cells] = finest_at_start ? from + finest * expm1(folds * part)
                                                     : to - finest * expm1(folds * (1 - part));
    }
    return true;
}

/* The field is smooth at both boundaries, so only the breaks between them need fine cells. */
static bool divide_axis(GridAxis *axis, const Breaks *breaks, double finest, int resolution,
                        Error *error)
{
    bool ok = ALLOCATE(axis->edges, axis->capacity = 1, error);
    for (size_t i = 1; ok && i < breaks->count; i++) {
        const bool first = i == 1, last = i + 1 == breaks->count;
        const double to = breaks->at[i], middle = last ? to : (breaks->at[i - 1] + to) / 2;
        ok = (first || grade(axis, middle, true, finest, resolution, error)) &&
             (last || grade(axis, to, false, finest, resolution, error));
    }
    return ok;
}

static double cell_size(const GridAxis *axis, size_t i)
{
    return axis->edges[i + 1] - axis->edges[i];
}

static double cell_middle(const GridAxis *axis, size_t i)
{
    return (axis->edges[i] + axis->edges[i + 1]) / 2;
}

static size_t cell_index(const Mesh *mesh, size_t column, size_t row)
{
    return column * mesh->x.stride + row * mesh->y.stride;
}

/* The line whose metal holds a cell, counted from the middle one; -1 in the dielectric. */
static int line_at(const CrossSection *section, const Mesh *mesh, size_t column, size_t row)
{
    const Layer *layer = &section->layer;
    const double x = cell_middle(&mesh->x, column), y = cell_middle(&mesh->y, row);
    const double pitch = layer->width + given_or(section->spacing, 0);
    const double line = smaller(round(x / pitch), larger(section->neighbours, 0));
    const bool inside = fabs(x - line * pitch) < layer->width / 2 && y > layer->height &&
                        y < layer->height + layer->thickness;
    return inside ? (int)line : -1;
}

static double dielectric_at(const Stack *stack, double y)
{
    size_t i = 0;
    for (; i + 1 < stack->count && y > stack->slabs[i].thickness; i++) {
        y -= stack->slabs[i].thickness;
    }
    return stack->slabs[i].conductivity;
}

static void join(const Mesh *mesh, size_t earlier, size_t later, const double *halves)
{
    const double resistance = halves[earlier] + halves[later];
    *band_column(&mesh->links, earlier) += 1 / resistance;
    *band_column(&mesh->links, later) += 1 / resistance;
    band_column(&mesh->links, earlier)[later - earlier] = -1 / resistance;
}

/* The middle line makes a unit of heat in each um^2. Cells to the left and below come first. */
static void add_cell(const Problem *problem, const Mesh *mesh, size_t column, size_t row)
{
    const CrossSection *section = problem->section;
    const size_t cell = cell_index(mesh, column, row);
    const int line = line_at(section, mesh, column, row);
    const double across = cell_size(&mesh->x, column), up = cell_size(&mesh->y, row);
    if (line < 0) {
        const double k = dielectric_at(&problem->stack, cell_middle(&mesh->y, row));
        mesh->vertical[cell] = up / (2 * k * across);
        mesh->lateral[cell] = across / (2 * k * up);
    } else {
        /* Whatever the cell's shape: a sliver of metal would drown its neighbours in rounding. */
        mesh->vertical[cell] = mesh->lateral[cell] = problem->metal_resistance;
        mesh->rise[cell] = across * up * (line == 0 ? 1 : section->neighbour_heat);
    }
    if (column > 0) {
        join(mesh, cell - mesh->x.stride, cell, mesh->lateral);
    }
    if (row > 0) {
        join(mesh, cell - mesh->y.stride, cell, mesh->vertical);
    }
    if (row == 0 || (row + 1 == mesh->y.cells && section->top == TOP_COOLED)) {
        *band_column(&mesh->links, cell) += 1 / mesh->vertical[cell];
    }
}

static bool build_mesh(const Problem *problem, int resolution, Mesh *mesh, WorkSpan span,
                       Error *error)
{
    if (!divide_axis(&mesh->x, &problem->x_breaks, problem->finest, resolution, error) ||
        !divide_axis(&mesh->y, &problem->y_breaks, problem->finest, resolution, error)) {
        return false;
    }
    const bool wide = mesh->x.cells > mesh->y.cells;
    mesh->cells = mesh->x.cells * mesh->y.cells;
    mesh->links = (BandMatrix){mesh->cells, wide ? mesh->y.cells : mesh->x.cells};
    mesh->x.stride = wide ? mesh->links.diagonals : 1;
    mesh->y.stride = wide ? 1 : mesh->links.diagonals;
    if ((double)mesh->cells * (double)mesh->links.diagonals > MAX_BAND) {
        return fail(error, ERROR_LIMIT,
                    "a mesh of %zu by %zu cells is too large: lower -resolution, or give fewer "
                    "-neighbours or -dielectrics",
                    mesh->x.cells, mesh->y.cells);
    }
    if (!ALLOCATE(mesh->vertical, mesh->cells, error) ||
        !ALLOCATE(mesh->lateral, mesh->cells, error) || !ALLOCATE(mesh->rise, mesh->cells, error) ||
        !ALLOCATE(mesh->links.entries, mesh->cells * (mesh->links.diagonals + 1), error)) {
        return false;
    }
    for (size_t column = 0, done = 0; column < mesh->x.cells; column++) {
        for (size_t row = 0; row < mesh->y.cells; row++, done++) {
            if (!work_step(span, done, mesh->cells, CELLS_A_MESH_REPORT, error)) {
                return false;
            }
            add_cell(problem, mesh, column, row);
            mesh->heat += mesh->rise[cell_index(mesh, column, row)];
        }
    }
    return true;
}

static double heat_leaving(const Mesh *mesh, size_t row)
{
    double sum = 0;
    for (size_t column = 0; column < mesh->x.cells; column++) {
        const size_t cell = cell_index(mesh, column, row);
        sum += mesh->rise[cell] / mesh->vertical[cell];
    }
    return sum;
}

static bool measure(const CrossSection *section, const Mesh *mesh, Conductance *result,
                    Error *error)
{
    size_t row = 0;
    while (line_at(section, mesh, 0, row) != 0) {
        row++;
    }
    const double total = 1e12 / mesh->rise[cell_index(mesh, 0, row)];
    const double up = section->top == TOP_COOLED ? heat_leaving(mesh, mesh->y.cells - 1) : 0;
    const double out = up + heat_leaving(mesh, 0), share = up / out;
    *result = (Conductance){total * (1 - share), total * share, .cells = mesh->cells};
    return fabs(out / mesh->heat - 1) <= MAX_HEAT_LOST ||
           fail(error, ERROR_UNSOLVED, "rounding loses %.2g %% of the heat",
                100 * fabs(out / mesh->heat - 1));
}

static bool solve_at(const Problem *problem, int resolution, Conductance *result, WorkSpan span,
                     Error *error)
{
    Mesh mesh = {0};
    const bool ok = build_mesh(problem, resolution, &mesh, work_part(span, 0, 0.05), error) &&
                    band_solve(&mesh.links, mesh.rise, work_part(span, 0.05, 1), error) &&
                    measure(problem->section, &mesh, result, error);
    if (!ok && error->kind == ERROR_UNSOLVED) {
        error_prefix(error, "the cross-section is too extreme to solve");
    }
    free(mesh.x.edges);
    free(mesh.y.edges);
    free(mesh.vertical);
    free(mesh.lateral);
    free(mesh.links.entries);
    free(mesh.rise);
    return ok;
}

bool cross_section_solve(const CrossSection *section, Conductance *result, WorkSpan span,
                         Error *error)
{
    Problem problem;
    Conductance fine, coarse;
    if (!check_section(section, error) || !pose(&problem, section, error) ||
        !solve_at(&problem, section->resolution, &fine, work_part(span, 0, 0.9), error) ||
        !solve_at(&problem, section->resolution / 2, &coarse, work_part(span, 0.9, 1), error)) {
        return false;
    }
    *result = (Conductance){blend(coarse.to_die, fine.to_die, 4.0 / 3),
                            blend(coarse.to_top, fine.to_top, 4.0 / 3), .cells = fine.cells};
    result->correction = 1 - (fine.to_die + fine.to_top) / (result->to_die + result->to_top);
    return true;
}
