/* A library's operating conditions, and the k-factors that scale its nominal values to them. */
#pragma once

#include "formats/liberty/liberty_syntax.h"

typedef enum { PVT_PROCESS, PVT_VOLTAGE, PVT_TEMPERATURE, PVT_COUNT } PvtAxis;

/* In the file's units; NAN where it gives none. */
typedef struct {
    double at[PVT_COUNT];
} Pvt;

/* A delay and a slew each have one for either edge. */
typedef enum {
    SCALED_DELAY,
    SCALED_SLEW = SCALED_DELAY + EDGE_COUNT,
    SCALED_PIN_CAPACITANCE = SCALED_SLEW + EDGE_COUNT,
    SCALED_COUNT
} ScaledValue;

typedef struct {
    double k[PVT_COUNT][SCALED_COUNT];
} KFactors;

typedef struct {
    Pvt nominal;
    KFactors factors; /* the library's own */
    char default_name[NAME_SIZE];
    Names condition_names, group_names;
    Pvt *conditions;
    KFactors *groups; /* which a cell may name instead */
    size_t condition_capacity, group_capacity;
} LibertyScaling;

#define BLANK_SCALING ((LibertyScaling){.nominal = {{NAN, NAN, NAN}}})

void scaling_free(LibertyScaling *scaling);

/* Reads a statement of the library, and is true, if it is about conditions or k-factors. */
bool scaling_read(LibertyFile *file, const Statement *statement, LibertyScaling *scaling);

/* Where the library's values hold once they are scaled, as a timer scales them. */
Pvt scaling_conditions(const LibertyScaling *scaling, const char *library, Warnings *warnings);

/* Of the named scaling_factors group, or with no such group the library's. */
const KFactors *scaling_group(const LibertyScaling *scaling, const char *name);

/* What a nominal value is multiplied by at the default operating conditions. */
double scaling_factor(const LibertyScaling *scaling, const KFactors *factors, ScaledValue value);
