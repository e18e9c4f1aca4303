/* Power that rises with the temperature of each cell of a stack's powered layers. */
#pragma once

#include "thermal/stack_field.h"

/* Power that rises as exp(growth (T - tref)). With no watts there is none. */
typedef struct {
    double watts;      /* at tref */
    double tref;       /* C */
    double growth;     /* 1/C */
    StackField shares; /* of `watts`, for each cell; with no layers they are equal */
} Leakage;

/* As in HotSpot, makes `watts` that of one whole die, of which only the blocks leak. */
bool leakage_keep_to_blocks(Leakage *leakage, const DieStack *stack, Error *error);

/* Adds to the powered layers of `power` the leakage at a rise above the air, and gives its W. */
bool leakage_add(const Leakage *leakage, const DieStack *stack, const StackField *rise,
                 const StackField *power, double *watts, WorkSpan span, Error *error);

/* False, with the error of leakage that the package cannot cool. */
bool leakage_fail_runaway(const Leakage *leakage, Error *error);
