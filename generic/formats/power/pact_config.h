/* PACT's configuration and its model parameters: NAME = VALUE lines under [SECTION] headings. */
#pragma once

#include "formats/power/hotspot_config.h"

/* Whether a file begins with such a heading, past any comments. Leaves that line to be read again.
 */
bool is_pact_config(TextReader *reader, Error *error);

/* Whether a section, or a block's label, is one of the kinds of cooling that are not modelled. */
bool is_pact_cooling(const char *label);

/* As hotspot_config_read, but that it adds the file's own materials. */
bool pact_config_read(TextReader *reader, Materials *materials, SolverSettings *settings,
                      Warnings *warnings, Error *error);
