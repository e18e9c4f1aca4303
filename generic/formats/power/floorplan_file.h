/* HotSpot's floorplan (.flp). */
#pragma once

#include "formats/text/text.h"
#include "thermal/floorplan.h"

/* Each fills a zeroed Floorplan, which is to be freed whether or not it succeeds. */
bool floorplan_read(TextReader *reader, Floorplan *floorplan, Warnings *warnings, Error *error);
bool floorplan_read_file(const char *path, Floorplan *floorplan, Warnings *warnings, Error *error);
