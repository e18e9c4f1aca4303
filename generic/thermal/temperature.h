/* The interface's TEMP: the temperature of the die under a wire. */
#pragma once

#include "thermal/profile.h"

typedef enum {
    TEMPERATURE_REFERENCE, /* none given: each layer and gate is at its own tref */
    TEMPERATURE_UNIFORM,
    TEMPERATURE_MAP,
    TEMPERATURE_PROFILE, /* along one segment only */
} TemperatureKind;

/* A zeroed Temperature is the reference. */
typedef struct {
    TemperatureKind kind;
    double uniform;  /* C */
    ThermalMap *map; /* retained */
    Profile profile; /* owns its samples */
} Temperature;

typedef struct {
    Temperature *items;
    size_t count;
} Scenarios;

void temperature_free(Temperature *temperature);

/* For a list that owns its items. */
void scenarios_free(Scenarios *scenarios);

/* Makes such a list of some numbers and maps, with room for `more`. */
bool scenarios_copy(Scenarios *copy, Scenarios scenarios, size_t more, Error *error);

/* Takes over a map, into a list that has room. NULL stands for a failure, and gives false. */
bool scenarios_add_map(Scenarios *scenarios, ThermalMap *map);

/* Bounds on its values; `reference` stands where none is given. */
Range temperature_range(const Temperature *temperature, double reference);

/* At a point of the die; not for a profile. */
double temperature_at(const Temperature *temperature, Point p, double reference);

/* At `x` um along a path. */
double temperature_along(const Temperature *temperature, Path path, double x, double reference);

/* Exact, between two distances along a path. Not for the reference. */
HeatIntegral temperature_integrate(const Temperature *temperature, Path path, double from,
                                   double to);

/* Warns of a temperature so high that it is probably in kelvin. */
void temperature_warn(const Temperature *temperature, Warnings *warnings);
