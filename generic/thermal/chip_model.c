#include "thermal/chip_model.h"

void chip_model_free(ChipModel *chip)
{
    stack_free(&chip->stack);
    field_free(&chip->leakage.shares);
}

Raster chip_raster(const ChipModel *chip, double *cells)
{
    Raster raster = stack_raster(&chip->stack, cells);
    raster.die = chip->die;
    return raster;
}

bool chip_add_layers(const ChipModel *chip, StackField *field, Error *error)
{
    return field_add_powered(field, &chip->stack, error) &&
           field_add_layer(field, &chip->stack, chip->layer, error);
}

ThermalMap *chip_map(const ChipModel *chip, const double *rise, HeatBalance balance, WorkSpan span,
                     Error *error)
{
    const DieStack *stack = &chip->stack;
    ThermalMap *map =
        map_create(chip->die, (size_t)stack->grid.rows, (size_t)stack->grid.columns, error);
    if (!map) {
        return NULL;
    }
    map->balance = balance;
    for (size_t i = 0; i < stack_cells(stack); i++) {
        map->celsius[i] = stack->package.ambient + rise[i];
    }
    if (!map_finish_within(map, span, error)) {
        map_release(map);
        return NULL;
    }
    return map;
}
