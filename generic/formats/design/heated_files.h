/* The two files with which a timer times a design at a temperature. */
#pragma once

#include "extraction/design_heat.h"
#include "formats/text/output.h"

/* Copies the design's SPEF file with each resistor times its factor, unless `factors` is NULL. The
 * estimates of rerouted nets, at `temperature`, replace what the file has for them. Fails if that
 * file is no longer the one that was read. */
bool heated_spef_write(const Design *design, const double *factors, const Temperature *temperature,
                       Output *output, Factors *estimated, WorkSpan span, Error *error);

/* For a design that has no SPEF file. */
bool estimated_spef_write(const Design *design, const Temperature *temperature, Output *output,
                          Factors *factors, WorkSpan span, Warnings *warnings, Error *error);

/* The flow's own derates, which one on an instance would otherwise replace. */
typedef struct {
    double early, late;
} Margins;

void heated_sdc_write(const Design *design, const Derate *derates, Margins margins, Output *output,
                      Warnings *warnings);
