/* The one place that turns a path over a temperature into resistance. */
#pragma once

#include "thermal/temperature.h"
#include "wire/layer.h"

/* Resistance of a stretch of wire, and its first moment about the stretch's start. */
typedef struct {
    double total;  /* ohm */
    double moment; /* ohm um */
} Resistance;

/* Of `length` um of wire whose temperature integrates to `heat`. */
static inline Resistance resistance_of(const Layer *layer, double length, HeatIntegral heat)
{
    const double at_zero = layer->resistance * layer_heating(layer, 0);
    const double slope = layer->resistance * layer->tcr;
    return (Resistance){at_zero * length + slope * heat.total,
                        at_zero * square(length) / 2 + slope * heat.moment};
}

/* The same stretch, seen from its other end. */
static inline Resistance resistance_reversed(Resistance r, double length)
{
    return (Resistance){r.total, r.total * length - r.moment};
}

/* Of the stretch between two distances along a path, from <= to <= its length. */
Resistance resistance_between(const Layer *layer, Path path, const Temperature *temperature,
                              double from, double to);

static inline Resistance path_resistance(const Layer *layer, Path path,
                                         const Temperature *temperature)
{
    return resistance_between(layer, path, temperature, 0, path_length(path));
}

/* The resistance of a path over what it would be at tref. One with no length takes the temperature
 * of its point, as a via does. */
double path_heating(const Layer *layer, Path path, const Temperature *temperature);

/* What a further rise in temperature, which integrates to `rise`, adds to a stretch. */
static inline Resistance resistance_added(const Layer *layer, HeatIntegral rise)
{
    return resistance_of(layer, 0, rise);
}

/* A stretch of `length` um, and then another. */
static inline Resistance resistance_joined(Resistance first, double length, Resistance second)
{
    return (Resistance){first.total + second.total,
                        first.moment + second.moment + second.total * length};
}
