/* A scene as pixels. Tk's canvas neither smooths edges nor keeps up with many items, so the viewer
 * shows this, and sets only the labels itself. */
#pragma once

#include "view/scene.h"

static inline size_t raster_bytes(const Scene *scene)
{
    return 3 * (size_t)scene->width * (size_t)scene->height;
}

/* Paints all but the labels into red, green and blue bytes, row by row from the top. */
void raster_paint(const Scene *scene, uint8_t *pixels);
