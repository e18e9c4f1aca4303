/* PACT's configuration and its model parameters: NAME = VALUE lines under [SECTION] headings. */
#pragma once

#include "formats/power/hotspot_config.h"

/* Whether a file begins with such a heading, past any comments. Leaves that line to be read again.
 */
bool is_pact_config(TextReader *reader, Error *error);

/* As hotspot_config_read. */
bool pact_config_read(TextReader *reader, SolverSettings *settings, Warnings *warnings,
                      Error *error);
