/* A floorplan: HotSpot's (.flp), or a table whose header names its columns, as PACT's does. */
#pragma once

#include "formats/text/text.h"
#include "thermal/floorplan.h"

/* The headings of a column of blocks, as a table takes them. */
#define BLOCK_NAMES "name|unitname|blockname|unit|block|module|instance|id"

/* Each fills a zeroed Floorplan, which is to be freed whether or not it succeeds. */
bool floorplan_read(TextReader *reader, Floorplan *floorplan, Warnings *warnings, Error *error);
bool floorplan_read_file(const char *path, Floorplan *floorplan, Warnings *warnings, Error *error);
