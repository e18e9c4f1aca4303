/* What the writers of new SPEF files share. Their units are ps, fF and ohm. */
#pragma once

#include "design/spelling.h"
#include "formats/text/output.h"

/* Up to the ports. */
void spef_write_header(Output *output, const char *design);

/* The names here are escaped, as design/spelling.h describes. One that SPEF's syntax cannot hold,
 * such as a number, stands quoted in the *NAME_MAP, so each name comes with an index of its own. */

/* Adds a name to the map if it needs that. `*opened` says that the map has begun. */
void spef_map_name(Output *output, const char *name, size_t index, bool *opened);

/* After a blank. */
void spef_write_name(Output *output, const char *name, size_t index);

/* After its instance. */
void spef_write_pin(Output *output, const char *pin);

/* With another file's divider and brackets, and with no map. */
void spef_write_spelled(Output *output, const char *name, Spelling spelling);
