/* A stack with its leakage, and the layer of it that is mapped. */
#pragma once

#include "thermal/leakage.h"

/* A zeroed ChipModel is empty. */
typedef struct {
    DieStack stack;
    Leakage leakage;
    Box die;            /* that maps are laid over, and in which boxes of power are given */
    size_t layer;       /* of the maps */
    size_t power_layer; /* that boxes and instances heat */
} ChipModel;

void chip_model_free(ChipModel *chip);

/* One layer's cells, over the die of the maps. */
Raster chip_raster(const ChipModel *chip, double *cells);

/* Gives a field the layers that a solve needs: those with power, and the one that is mapped. */
bool chip_add_layers(const ChipModel *chip, StackField *field, Error *error);

/* The map of the mapped layer's rise above the air. */
ThermalMap *chip_map(const ChipModel *chip, const double *rise, HeatBalance balance, WorkSpan span,
                     Error *error);
