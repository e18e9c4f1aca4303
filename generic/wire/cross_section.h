/* Steady conduction through the cross-section of a line, alone or among its neighbours. */
#pragma once

#include "base/work_span.h"
#include "wire/layer.h"

enum { MAX_SLABS = 32, MAX_NEIGHBOURS = 32, MAX_RESOLUTION = 64, ENDLESS = -1 };

typedef struct {
    double thickness;    /* um */
    double conductivity; /* W/(m K) */
} Slab;

/* Dielectrics from the die up. */
typedef struct {
    Slab slabs[MAX_SLABS];
    size_t count;
} Stack;

typedef enum { TOP_INSULATED, TOP_COOLED } TopSurface;

typedef struct {
    Layer layer;
    Stack stack; /* if empty, the layer's dielectric fills all space above the die */
    TopSurface top;
    double spacing;        /* um between lines; NAN for a line alone */
    int neighbours;        /* on each side, or ENDLESS */
    double neighbour_heat; /* in each, over the line's own */
    int resolution;        /* cells across each e-fold of distance from an edge; even */
} CrossSection;

typedef struct {
    double to_die, to_top; /* W/(K m^3) of metal: g and g_top */
    double correction;     /* the fraction by which extrapolation changed their sum */
    size_t cells;
} Conductance;

/* Solves at the given resolution and at half of it, and extrapolates. */
bool cross_section_solve(const CrossSection *section, Conductance *result, WorkSpan span,
                         Error *error);
