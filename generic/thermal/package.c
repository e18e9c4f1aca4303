#include "thermal/package.h"

#define METRES_PER_UM 1e-6

void slab_complete(PackageSlab *slab, PackageSlab usual)
{
    *slab = (PackageSlab){given_or(slab->thickness, usual.thickness),
                          given_or(slab->conductivity, usual.conductivity),
                          given_or(slab->heat_capacity, usual.heat_capacity)};
}

/* The spreader and the sink become films that do not resist heat, spread it or hold it. */
void package_leave_bare(Package *package, Box die, PackageSlab coating, double htc)
{
    const PackageSlab film = {0.1, 10, 1};
    slab_complete(&coating, film);
    slab_complete(&package->interface, coating);
    slab_complete(&package->spreader, film);
    slab_complete(&package->sink, film);
    package->c_convec = given_or(package->c_convec, 0);
    package->spreader_side =
        given_or(package->spreader_side, larger(die.x1 - die.x0, die.y1 - die.y0));
    package->sink_side = given_or(package->sink_side, package->spreader_side);
    package->r_convec =
        given_or(package->r_convec, 1 / (htc * square(package->sink_side * METRES_PER_UM)));
}

void package_complete(Package *package)
{
    slab_complete(&package->chip, (PackageSlab){150, 100, 1.75e6});
    slab_complete(&package->interface, (PackageSlab){20, 4, 4e6});
    slab_complete(&package->spreader, (PackageSlab){1000, 400, 3.55e6});
    slab_complete(&package->sink, (PackageSlab){6900, 400, 3.55e6});
    package->c_convec = given_or(package->c_convec, 140.4);
    package->lumping = given_or(package->lumping, HOTSPOT_LUMPING);
    package->spreader_side = given_or(package->spreader_side, 30000);
    package->sink_side = given_or(package->sink_side, 60000);
    package->r_convec = given_or(package->r_convec, 0.1);
    package->ambient = given_or(package->ambient, 45);
}

bool package_check(const Package *package, Box die, Error *error)
{
    const double width = die.x1 - die.x0, height = die.y1 - die.y0, rounding = 1 + 1e-9;
    if (larger(width, height) > rounding * package->spreader_side) {
        return fail(error, ERROR_VALUE,
                    "the die, %g x %g um, is wider than its spreader, %g um: check the die's unit, "
                    "or give -spreader_side",
                    width, height, package->spreader_side);
    }
    return package->spreader_side <= rounding * package->sink_side ||
           fail(error, ERROR_VALUE,
                "the spreader, %g um, is wider than its sink, %g um: give -sink_side",
                package->spreader_side, package->sink_side);
}

void package_warn(const Package *package, Warnings *warnings)
{
    const double thinnest = smaller(smaller(package->chip.thickness, package->interface.thickness),
                                    smaller(package->spreader.thickness, package->sink.thickness));
    if (thinnest < 0.1) {
        warn(warnings, "a layer of the package is %g um thick: options are in um, not m", thinnest);
    }
    if (fabs(package->ambient) > 170) {
        warn(warnings, "the air is at %g C: -ambient is in C, but kelvin in a -config file",
             package->ambient);
    }
}

double slab_sheet_conductance(PackageSlab slab)
{
    return slab.conductivity * slab.thickness * METRES_PER_UM;
}

double slab_conductance(PackageSlab slab, double area)
{
    return slab.conductivity * area / slab.thickness * METRES_PER_UM;
}

double package_to_air(const Package *package, double area)
{
    return 1 / slab_conductance(package->sink, area) +
           package->r_convec * square(package->sink_side) / area;
}

double package_capacity(const Package *package, PackageSlab slab, double area)
{
    return package->lumping * slab.heat_capacity * slab.thickness * area * pow(METRES_PER_UM, 3);
}

double package_sink_capacity(const Package *package, double area)
{
    return package_capacity(package, package->sink, area) +
           package->lumping * package->c_convec * area / square(package->sink_side);
}

/* A quarter of the ring between two rectangles. */
typedef struct {
    double inner, outer, depth; /* um: its parallel sides, and the distance between them */
} Trapezoid;

/* A ring of no depth would cut its node off, so it keeps a depth too small to tell. */
static Trapezoid ring_quarter(double along, double across, double side)
{
    return (Trapezoid){along, side, larger(side - across, 1e-10 * side) / 2};
}

static double trapezoid_area(Trapezoid shape)
{
    return (shape.inner + shape.outer) / 2 * shape.depth;
}

/* K/W across half the depth, at the width found `fraction` of the way out. */
static double half_resistance(Trapezoid shape, PackageSlab slab, double fraction)
{
    return shape.depth / 2 /
           (slab_sheet_conductance(slab) * blend(shape.inner, shape.outer, fraction));
}

Overhang package_overhang(const Package *package, double along, double across)
{
    const double side = package->spreader_side;
    const Trapezoid near = ring_quarter(along, across, side);
    const Trapezoid far = ring_quarter(side, side, package->sink_side);
    return (Overhang){
        .spreader_in = half_resistance(near, package->spreader, 0.25),
        .sink_in = half_resistance(near, package->sink, 0.25),
        .between = 1 / slab_conductance(package->spreader, trapezoid_area(near)),
        .outward =
            half_resistance(near, package->sink, 0.75) + half_resistance(far, package->sink, 0.25),
        .sink_to_air = package_to_air(package, trapezoid_area(near)),
        .ring_to_air = package_to_air(package, trapezoid_area(far)),
        .capacities = {package_capacity(package, package->spreader, trapezoid_area(near)),
                       package_sink_capacity(package, trapezoid_area(near)),
                       package_sink_capacity(package, trapezoid_area(far))},
    };
}

EdgeLeads package_edge_leads(const Package *package, double along, double across, size_t count,
                             size_t steps)
{
    const Overhang overhang = package_overhang(package, along, across);
    const double cells = (double)count, half_cell = across / (double)steps / 2 / along;
    return (EdgeLeads){
        cells * (half_cell / slab_sheet_conductance(package->spreader) + overhang.spreader_in),
        cells * (half_cell / slab_sheet_conductance(package->sink) + overhang.sink_in)};
}
