#include "wire/resistance.h"

Resistance resistance_between(const Layer *layer, Path path, const Temperature *temperature,
                              double from, double to)
{
    const double length = to - from;
    if (temperature->kind == TEMPERATURE_REFERENCE) {
        return (Resistance){layer->resistance * length, layer->resistance * square(length) / 2};
    }
    return resistance_of(layer, length, temperature_integrate(temperature, path, from, to));
}

double path_heating(const Layer *layer, Path path, const Temperature *temperature)
{
    const double length = temperature->kind == TEMPERATURE_MAP ? path_length(path) : 0;
    return layer_heating(
        layer, length > 1e-6 ? temperature_integrate(temperature, path, 0, length).total / length
                             : temperature_at(temperature, path.points[0], layer->tref));
}
