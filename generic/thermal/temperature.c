#include "thermal/temperature.h"

#include "base/memory.h"

void temperature_free(Temperature *temperature)
{
    map_release(temperature->map);
    free(temperature->profile.samples);
    *temperature = (Temperature){0};
}

void scenarios_free(Scenarios *scenarios)
{
    for (size_t i = 0; i < scenarios->count; i++) {
        temperature_free(&scenarios->items[i]);
    }
    free(scenarios->items);
    *scenarios = (Scenarios){0};
}

bool scenarios_copy(Scenarios *copy, Scenarios scenarios, size_t more, Error *error)
{
    *copy = (Scenarios){0};
    if (!ALLOCATE(copy->items, scenarios.count + more, error)) {
        return false;
    }
    for (; copy->count < scenarios.count; copy->count++) {
        const Temperature *own = &scenarios.items[copy->count];
        copy->items[copy->count] =
            (Temperature){own->kind, own->uniform, own->map ? map_retain(own->map) : NULL};
    }
    return true;
}

bool scenarios_add_map(Scenarios *scenarios, ThermalMap *map)
{
    if (map) {
        scenarios->items[scenarios->count++] = (Temperature){TEMPERATURE_MAP, .map = map};
    }
    return map != NULL;
}

Range temperature_range(const Temperature *temperature, double reference)
{
    switch (temperature->kind) {
    case TEMPERATURE_UNIFORM:
        return (Range){temperature->uniform, temperature->uniform};
    case TEMPERATURE_MAP:
        return temperature->map->range;
    case TEMPERATURE_PROFILE:
        return profile_range(&temperature->profile);
    default:
        return (Range){reference, reference};
    }
}

double temperature_at(const Temperature *temperature, Point p, double reference)
{
    if (temperature->kind == TEMPERATURE_MAP) {
        return map_at(temperature->map, p);
    }
    return temperature->kind == TEMPERATURE_UNIFORM ? temperature->uniform : reference;
}

double temperature_along(const Temperature *temperature, Path path, double x, double reference)
{
    return temperature->kind == TEMPERATURE_PROFILE
               ? profile_at(&temperature->profile, path_length(path), x)
               : temperature_at(temperature, path_point(path, x), reference);
}

static HeatIntegral integrate_map(const ThermalMap *map, Path path, double from, double to)
{
    HeatIntegral sum = {0, 0};
    double start = 0;
    for (size_t i = 1; i < path.count && start < to; i++) {
        const Point a = path.points[i - 1], b = path.points[i];
        const double run = run_length(a, b), end = start + run;
        if (end > from && run > 0) {
            const HeatIntegral part =
                map_integrate(map, from > start ? point_between(a, b, (from - start) / run) : a,
                              to < end ? point_between(a, b, (to - start) / run) : b);
            sum.total += part.total;
            sum.moment += part.moment + part.total * larger(start - from, 0);
        }
        start = end;
    }
    return sum;
}

HeatIntegral temperature_integrate(const Temperature *temperature, Path path, double from,
                                   double to)
{
    if (temperature->kind == TEMPERATURE_MAP) {
        return integrate_map(temperature->map, path, from, to);
    }
    if (temperature->kind == TEMPERATURE_PROFILE) {
        return profile_integrate(&temperature->profile, path_length(path), from, to);
    }
    const double area = temperature->uniform * (to - from);
    return (HeatIntegral){area, area * (to - from) / 2};
}

void temperature_warn(const Temperature *temperature, Warnings *warnings)
{
    const double coolest = temperature_range(temperature, 0).low;
    if (coolest > 250) {
        warn(warnings, "the die is at %g C or more everywhere: is that in kelvin?", coolest);
    }
}
