/* A built tree as a SPICE deck, which prints each sink's arrival. */
#pragma once

#include "timing/timing.h"

typedef struct {
    Temperature temperature;
    Analysis analysis; /* its model is ignored */
    double fineness;   /* as in network_cut */
    double step;       /* ps, the simulator's longest; NAN to choose it */
} DeckPlan;

bool spice_write(const char *path, const Tree *tree, const DeckPlan *plan, Warnings *warnings,
                 Error *error);
