/* The electromigration lifetime of each wire of a tree. */
#pragma once

#include "timing/self_heating.h"

typedef struct {
    size_t wire;
    Lifetime lifetime;
} WireLifetime;

typedef struct {
    WireLifetime *wires; /* those that have a length, worst first */
    size_t count;
    double generated, to_die; /* W, as in TreeHeat */
} TreeLifetimes;

/* Where the rule has no j0, each layer's own limit stands in. Free lifetimes->wires whether or not
 * this succeeds. */
bool tree_lifetimes(const Tree *tree, const Temperature *die, const Analysis *analysis,
                    const MigrationRule *rule, TreeLifetimes *lifetimes, Warnings *warnings,
                    Error *error);
