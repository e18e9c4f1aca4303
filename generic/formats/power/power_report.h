/* What OpenSTA prints for report_power -instances: under a heading, each instance's internal,
 * switching, leakage and total watts, and its name. The same as -format json is read too. */
#pragma once

#include "design/design.h"
#include "formats/text/text.h"
#include "thermal/raster.h"

/* Adds each instance's total, over its box. Unless it is NULL, `by_instance` receives those W. */
bool power_report_read(TextReader *reader, const Design *design, const Raster *power,
                       double *by_instance, Warnings *warnings, Error *error);
