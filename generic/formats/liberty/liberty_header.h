/* The statements of a Liberty file that stand before its cells. */
#pragma once

#include "formats/liberty/liberty_scaling.h"

/* The bits at the two ends of a bus, as Verilog's [left:right]. */
typedef struct {
    int32_t left, right;
} BusType;

/* Liberty's generic_cmos model of a delay, by the output's edge; NAN where it is not given. */
typedef struct {
    double intrinsic[EDGE_COUNT], resistance[EDGE_COUNT];
} LinearDelay;

typedef enum { DELAYS_UNSTATED, DELAYS_LINEAR, DELAYS_OTHER } DelayModelName;

/* But for the library, its values are in the file's units. */
typedef struct {
    Library library;
    double femtofarads, volts, ohms; /* in those units */
    LibertyScaling scaling;
    DelayModelName delay_model;
    Names type_names;
    BusType *types;
    size_t type_capacity;

    /* The defaults of a pin or an arc. */
    double pin_capacitance[PIN_INOUT + 1]; /* by direction */
    PinLimits limits;
    double fanout_load;
    LinearDelay linear;
} LibertyHeader;

/* With Liberty's defaults. */
LibertyHeader liberty_header_blank(const char *name);
void liberty_header_free(LibertyHeader *header);

/* Reads or skips one statement of the library. */
void liberty_read_header(LibertyFile *file, const Statement *statement, LibertyHeader *header);

/* The body of a type group, which a cell may have too. */
void liberty_read_type(LibertyFile *file, LibertyHeader *header);

/* The library's temperature is NAN if the file gives none. */
bool liberty_header_finish(const LibertyHeader *header, Library *library, Warnings *warnings,
                           Error *error);
