/* HotSpot's configuration and materials files. */
#pragma once

#include "base/names.h"
#include "formats/text/text.h"
#include "thermal/package.h"

/* The conductivities of named materials. A zeroed Materials is empty. */
typedef struct {
    Names names;
    double *conductivities; /* W/(m K), numbered as the names */
    size_t capacity;
} Materials;

bool materials_read(TextReader *reader, Materials *materials, Error *error);
void materials_free(Materials *materials);

/* A setting not yet made is NAN, or a side of 0 cells. */
typedef struct {
    Package package;
    GridShape grid;
    bool leaks;          /* by HotSpot's own model */
    bool from_pact;      /* the configuration is PACT's */
    double htc;          /* W/(m^2 K), from a die with no package to the air; 0 if it has one */
    PackageSlab coating; /* on such a die */
} SolverSettings;

/* Makes those settings that are not yet made, and refuses any that the solver does not model. */
bool hotspot_config_read(TextReader *reader, const Materials *materials, SolverSettings *settings,
                         Warnings *warnings, Error *error);

/* Reads a count of cells, into a side that is still 0. */
bool config_read_side(const char *text, int *side, Error *error);

/* HotSpot's leakage model, for a whole die. */
Leakage hotspot_leakage(Box die);
