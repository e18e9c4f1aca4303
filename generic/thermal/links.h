/* Conductances between numbered nodes, where they follow no grid. */
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef struct {
    uint32_t from, to;
    double conductance; /* W/K; negative where it corrects a grid's */
} Link;

/* A zeroed one is empty. */
typedef struct {
    Link *items;
    size_t count, capacity;
} Links;

bool links_add(Links *links, size_t from, size_t to, double conductance, Error *error);

/* Adds to `heat` the W that the links take from each node at these temperatures. */
void links_conduct(const Links *links, const double *rise, double *heat);
