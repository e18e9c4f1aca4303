/* The power that a report gives a design's instances and modules, and its spreading over the die.
 */
#pragma once

#include "design/design.h"
#include "formats/text/text.h"
#include "thermal/raster.h"

/* Messages name the reader's file, and its line where one is at fault. */
typedef struct {
    const TextReader *reader;
    const Design *design;
    const Raster *power;

    /* The rest is private. */
    double *watts;             /* of each instance; NAN until it is listed */
    Names modules;             /* the levels of the hierarchy; found when first needed */
    double *module_watts;      /* of each of those; 0 unless it is listed */
    size_t count;              /* of the instances and modules listed */
    double positive, negative; /* W, summed */
    double least;              /* W, of the instance with least */
    int32_t lowest;
} InstancePowers;

/* Free `powers` whether or not this succeeds. */
bool instance_powers_start(InstancePowers *powers, Error *error);
void instance_powers_free(InstancePowers *powers);

/* Takes one line of the report. A leaf instance's power goes over its box. */
bool instance_powers_add(InstancePowers *powers, const char *name, double watts, Error *error);

/* Shares what is left of each module's power among its unlisted instances, and warns of those
 * that still have none. */
bool instance_powers_finish(InstancePowers *powers, Warnings *warnings, Error *error);
