#include "wire/heat_line.h"

#include "base/memory.h"

#define REMOTE 50.0 /* healing lengths, past which one end of a piece does not feel the other */

bool heat_check_layer(const Layer *layer, Error *error)
{
    return layer_require(layer, NEED_COOLING | NEED_K_METAL, "self-heating", error);
}

void heat_warn(const Layer *layer, double peak, Warnings *warnings)
{
    layer_warn_cooling(layer, warnings);
    if (peak > given_or(layer->melting_point, 660)) {
        warn(warnings,
             "the metal is hot enough to melt, which the heat equation does not describe");
    }
}

bool heat_line_add(HeatLine *line, HeatNode node, Error *error)
{
    if (!RESERVE(line->nodes, line->capacity, line->count + 1, error)) {
        return false;
    }
    line->nodes[line->count++] = node;
    return true;
}

/* What a piece's solution integrates to, as functions of s = z^2, z being its length in healing
 * lengths. They pass smoothly through s = 0 into the oscillating regime, as far as s = -pi^2. */
typedef struct {
    double mean;    /* tanh(z/2) / (z/2) */
    double lever;   /* (1 / mean - 1) / s */
    double residue; /* (1/12 - lever) / s */
    double stretch; /* sinh(z) / z */
} PieceShape;

static PieceShape shape_of(double s)
{
    PieceShape shape;
    if (fabs(s) < 0.1) { /* the closed forms cancel */
        shape.residue = 1. / 720 - s * (1. / 30240 -
                                        s * (1. / 1209600 - s * (1. / 47900160 - s * 5.28419e-10)));
        shape.lever = 1. / 12 - s * shape.residue;
        shape.mean = 1 / (1 + s * shape.lever);
        shape.stretch = shape.mean / (1 - s * square(shape.mean) / 4);
        return shape;
    }
    const double z = sqrt(fabs(s));
    if (s > 0) {
        const double decay = exp(-smaller(z, REMOTE));
        shape.mean = 2 * (1 - decay) / ((1 + decay) * z);
        shape.stretch = (1 / decay - decay) / (2 * z);
    } else {
        shape.mean = tan(z / 2) / (z / 2);
        shape.stretch = sin(z) / z;
    }
    shape.lever = (1 / shape.mean - 1) / s;
    shape.residue = (1. / 12 - shape.lever) / s;
    return shape;
}

/* A stretch within one piece. */
typedef struct {
    double length;    /* um */
    double lateral;   /* W/(K um) */
    double source[2]; /* W/um at its ends */
    double s;         /* as in PieceShape */
} Stretch;

static double fraction_of_piece(const HeatNode *node, double x)
{
    return node[1].x > node->x ? (x - node->x) / (node[1].x - node->x) : 0;
}

static Stretch stretch_between(const HeatLine *line, const HeatNode *node, Sample from, Sample to)
{
    const double length = to.x - from.x;
    return (Stretch){
        length, node->lateral, {from.y, to.y}, node->lateral * square(length) / line->axial};
}

static Sample source_of(const HeatNode *node)
{
    return (Sample){node->x, node->source};
}

static Sample source_at(const HeatNode *node, double x)
{
    return (Sample){x, blend(node->source, node[1].source, fraction_of_piece(node, x))};
}

/* A stretch as a pi network. */
typedef struct {
    double series;     /* K/W */
    double span;       /* um over which a drift acts */
    HeatLoad sides[2]; /* at its start and its end */
} TwoPort;

static TwoPort two_port(const HeatLine *line, Stretch stretch)
{
    const PieceShape shape = shape_of(stretch.s);
    const double share = stretch.length * shape.mean / 2;
    const double even = share * (stretch.source[0] + stretch.source[1]) / 2;
    const double odd = stretch.length * shape.lever * (stretch.source[1] - stretch.source[0]);
    const double span = stretch.length * shape.stretch, shunt = stretch.lateral * share;
    return (TwoPort){span / line->axial, span, {{shunt, even - odd}, {shunt, even + odd}}};
}

/* Gaussian elimination, arranged so that nothing cancels in a short piece. A steady state is stable
 * just when every pivot is positive. */
bool heat_line_reduce(HeatLine *line, HeatLoad *load)
{
    for (size_t i = line->count - 1; i-- > 0;) {
        HeatNode *node = &line->nodes[i];
        const Stretch stretch = stretch_between(line, node, source_of(node), source_of(node + 1));
        if (stretch.s <= -square(M_PI)) {
            return false;
        }
        const TwoPort port = two_port(line, stretch);
        const HeatLoad beyond = heat_loads_joined(*load, port.sides[1]);
        const double pivot = 1 + port.series * beyond.conductance, step = node->drift * port.span;
        if (!(pivot > 0)) {
            return false;
        }
        node->gain = 1 / pivot;
        node->offset = node->gain * (step + port.series * beyond.supply);
        const HeatLoad through = {node->gain * beyond.conductance,
                                  node->gain * (beyond.supply - beyond.conductance * step)};
        *load = heat_loads_joined(through, port.sides[0]);
    }
    return true;
}

void heat_line_spread(HeatLine *line, double rise)
{
    for (size_t i = 0; i < line->count; i++) {
        line->nodes[i].rise = rise;
        rise = line->nodes[i].gain * rise + line->nodes[i].offset;
    }
}

size_t heat_line_piece(const HeatLine *line, double x)
{
    size_t low = 0, high = line->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(line->nodes[middle].x <= x ? &low : &high) = middle;
    }
    return low;
}

/* Cuts the piece at `x` and solves for the node there. */
static double rise_at(const HeatLine *line, const HeatNode *node, double x)
{
    if (x <= node->x || x >= node[1].x) {
        return x <= node->x ? node->rise : node[1].rise;
    }
    const Sample cut = source_at(node, x);
    const TwoPort near = two_port(line, stretch_between(line, node, source_of(node), cut));
    const TwoPort far = two_port(line, stretch_between(line, node, cut, source_of(node + 1)));
    const HeatLoad here = heat_loads_joined(near.sides[1], far.sides[0]);
    const double both = near.series * far.series;
    return (node->rise * far.series + node[1].rise * near.series + here.supply * both) /
           (near.series + far.series + here.conductance * both);
}

double heat_line_at(const HeatLine *line, size_t piece, double x)
{
    const HeatNode *node = &line->nodes[piece];
    return blend(node->die, node[1].die, fraction_of_piece(node, x)) + rise_at(line, node, x);
}

HeatIntegral heat_line_integrate(const HeatLine *line, size_t piece, double x)
{
    const HeatNode *node = &line->nodes[piece];
    const Stretch part = stretch_between(line, node, source_of(node), source_at(node, x));
    const PieceShape shape = shape_of(part.s);
    const double scale = square(part.length) / line->axial;
    const double first = node->rise, last = rise_at(line, node, x);
    const double mean =
        shape.mean * (first + last + scale * shape.lever * (part.source[0] + part.source[1])) / 2;
    const double tilt =
        shape.lever * (last - first) + scale * shape.residue * (part.source[1] - part.source[0]);
    return (HeatIntegral){part.length * mean,
                          part.length * (mean * (node->x + x) / 2 + tilt * part.length)};
}

/* Where in a piece the temperature bends down: it changes its bend once at most. */
static Range concave_part(const HeatNode *node, double s, const double bend[2])
{
    if (bend[0] <= 0 && bend[1] <= 0) {
        return (Range){node->x, node[1].x};
    }
    const double z = sqrt(fabs(s)), ratio = (bend[0] + bend[1]) / (bend[0] - bend[1]);
    const double off_centre = s > 0   ? atanh(ratio * tanh(z / 2)) / z
                              : s < 0 ? atan(ratio * tan(z / 2)) / z
                                      : ratio / 2;
    const double turn = blend(node->x, node[1].x, clamp(0.5 + off_centre, 0, 1));
    return bend[0] < 0 ? (Range){node->x, turn} : (Range){turn, node[1].x};
}

typedef struct {
    const HeatLine *line;
    size_t piece;
} PieceOfLine;

static double coolness(double x, void *context)
{
    const PieceOfLine *where = context;
    return -heat_line_at(where->line, where->piece, x);
}

/* Returns `peak`, or a point of the piece that is above both it and `floor`. */
static Sample search_piece(const HeatLine *line, size_t piece, Sample peak, double floor)
{
    const HeatNode *node = &line->nodes[piece];
    const Stretch whole = stretch_between(line, node, source_of(node), source_of(node + 1));
    const double bend[2] = {node->lateral * node->rise - node->source,
                            node->lateral * node[1].rise - node[1].source};
    /* The bend falls away from the ends, or when oscillating swells by at most 1 / cos(z/2). */
    const double reach = whole.s > 8   ? 1 / whole.s
                         : whole.s < 0 ? 1 / (8 * cos(sqrt(-whole.s) / 2))
                                       : 1. / 8;
    const double bulge = -smaller(bend[0], bend[1]) * reach * square(whole.length) / line->axial;
    const double ends = larger(node->die + node->rise, node[1].die + node[1].rise);
    if (bulge <= 0 || ends + bulge <= larger(peak.y, floor)) {
        return peak;
    }
    const Range part = concave_part(node, whole.s, bend);
    const double x = find_minimum(coolness, &(PieceOfLine){line, piece}, part, 1e-8 * whole.length);
    const Sample found = {x, heat_line_at(line, piece, x)};
    return found.y > peak.y ? found : peak;
}

Sample heat_line_peak(const HeatLine *line, double floor)
{
    Sample peak = {0, -INFINITY};
    for (const HeatNode *node = line->nodes; node < line->nodes + line->count; node++) {
        peak = node->die + node->rise > peak.y ? (Sample){node->x, node->die + node->rise} : peak;
    }
    for (size_t piece = 0; piece + 1 < line->count; piece++) {
        peak = search_piece(line, piece, peak, floor);
    }
    /* On a plateau, rounding would choose the place. */
    const double middle = line->nodes[line->count - 1].x / 2;
    const Sample centre = {middle, heat_line_at(line, heat_line_piece(line, middle), middle)};
    return centre.y >= peak.y - 1e-13 * fabs(peak.y) ? centre : peak;
}
