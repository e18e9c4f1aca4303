/* A floorplan: HotSpot's (.flp), or a table whose header names its columns, as PACT's does. */
#pragma once

#include "formats/power/materials_file.h"

/* The headings of a column of blocks, as a table takes them. */
#define BLOCK_NAMES "name|unitname|blockname|unit|block|module|instance|id"

/* Each fills a zeroed Floorplan, which is to be freed whether or not it succeeds. Without
 * `materials`, what the blocks are made of is passed over. */
bool floorplan_read(TextReader *reader, const Materials *materials, Floorplan *floorplan,
                    Warnings *warnings, Error *error);
bool floorplan_read_file(const char *path, const Materials *materials, Floorplan *floorplan,
                         const Work *work, Warnings *warnings, Error *error);
