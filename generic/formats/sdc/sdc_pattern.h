/* Naming an object in SDC, whose get_ commands take options and a list of patterns. */
#pragma once

#include "design/spelling.h"

typedef struct {
    char text[MAX_NAME_BYTES];
    bool wild; /* it may match other names too, so its lines must come before theirs */
} SdcPattern;

SdcPattern sdc_pattern(const char *plain);
