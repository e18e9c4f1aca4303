/* A scene as an SVG 1.1 file that stands alone. */
#pragma once

#include "view/scene.h"
#include "view/snapshot.h"

/* `snapshot` is what the scene was composed of: a browser shows a sink's name and arrival. */
bool svg_write(const char *path, const Scene *scene, const Snapshot *snapshot, WorkSpan span,
               Error *error);
