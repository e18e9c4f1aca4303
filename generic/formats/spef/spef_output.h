/* What the writers of new SPEF files share. Their units are ps, fF and ohm. */
#pragma once

#include "design/design.h"
#include "formats/text/output.h"

/* Up to the ports. */
void spef_write_header(Output *output, const char *design);

/* After a blank. */
void spef_write_name(Output *output, const char *name, Escapes escapes);
void spef_write_pin(Output *output, const char *instance, Escapes escapes, const char *pin);
