/* The picture of a timed tree over its heat: what goes into the scene, and where. */
#pragma once

#include "view/scene.h"
#include "view/snapshot.h"

enum { MIN_PICTURE_SIDE = 200, MAX_PICTURE_SIDE = 8192 };

/* Pictures that are to be compared take the same view, temperatures and span. */
typedef struct {
    int width, height;  /* pixels; a height of NONE suits the view */
    Box view;           /* um that must be in sight; if x0 is NAN, everything */
    Range temperatures; /* C across the heat scale; if NAN, the map's own */
    double span;        /* ps across the arrival scale; if NAN, the skew */
    char *title;        /* or NULL */
    int selected;       /* a wire whose segment is picked out, or NONE */
    Point handle;       /* of a hot spot that can be dragged; none if x is NAN */
} Framing;

/* Fills an empty scene, which must be freed whether or not this succeeds. */
bool picture_compose(const Snapshot *snapshot, Framing framing, Scene *scene, Error *error);

/* The parts of that, for a framing with nothing left open. */
void draw_backdrop(Scene *scene, const Snapshot *snapshot, const Framing *framing);
void draw_tree(Scene *scene, const Snapshot *snapshot, const Framing *framing);
void draw_margins(Scene *scene, const Snapshot *snapshot, const Framing *framing);

/* The largest of 1, 2 and 5 times a power of ten that is at most `most`. */
double round_step(double most);
