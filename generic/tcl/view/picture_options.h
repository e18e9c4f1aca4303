/* What `$tree write svg` and the viewer's snapshots share. */
#pragma once

#include "tcl/trees/tree_commands.h"
#include "view/picture.h"

/* -width, -height, -view, -temperature_range, -arrival_span and -title, into a Framing. */
extern const Option framing_options[];

/* Composes the picture and writes it as SVG. */
bool write_picture(Call *call, const char *path, const Snapshot *snapshot, Framing framing);

/* snapshot_create for a call. */
Snapshot *call_snapshot(Call *call, Tree *tree, TimingQuery query, Warnings *warnings);

extern const Command snapshot_command;
