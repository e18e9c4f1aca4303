/* The saved form of a tree: docs/formats.md describes it. */
#pragma once

#include "clock/tree.h"
#include "formats/text/output.h"
#include "formats/text/text.h"

#define TREE_FILE_SIGNATURE "thermoclock-tree"

enum { TREE_FILE_VERSION = 2 };

void tree_file_write(const Tree *tree, Output *output);
Tree *tree_file_read(TextReader *reader, Error *error);
