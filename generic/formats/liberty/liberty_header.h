/* The statements of a Liberty file that stand before its cells. */
#pragma once

#include "formats/liberty/liberty_syntax.h"

typedef struct {
    Library library;
    double femtofarads, volts; /* in the file's units */
    double pin_capacitance[PIN_INOUT +
                           1]; /* by direction, of a pin that gives none; in the file's unit */
    PinLimits limits;   /* of a pin that gives none, in the file's units */
    double fanout_load; /* likewise */
    double condition_temperature, condition_voltage; /* of the first operating conditions */
    size_t condition_count;
} LibertyHeader;

/* With Liberty's defaults. */
LibertyHeader liberty_header_blank(const char *name);

/* Reads or skips one statement of the library. */
void liberty_read_header(LibertyFile *file, const Statement *statement, LibertyHeader *header);

/* The library's temperature is NAN if the file gives none. */
bool liberty_header_finish(const LibertyHeader *header, Library *library, Error *error);

/* Whether the library's only operating conditions are at another temperature than its nominal. */
static inline bool liberty_conditions_differ(const LibertyHeader *header)
{
    return header->condition_count == 1 &&
           fabs(header->condition_temperature - header->library.temperature) > 0;
}
