/* The buffers that a tree may use, and the choice among them. */
#pragma once

#include "clock/rated_driver.h"

#define USUAL_SHARE 0.85 /* of each limit; the rest is left for balancing */

enum { MAX_BUFFER_DEPTH = 1000, MAX_BUFFERS = 1 << 22 };

typedef struct {
    Gate *items;
    size_t count;
} GateList;

/* A zeroed one asks for no buffers. */
typedef struct {
    GateList kinds;
    StageLimits limits;
} Buffering;

/* Gives the kinds and limits to a tree that has no gates. Fails if only one of the two is given. */
bool buffering_apply(const Buffering *buffering, Tree *tree, Error *error);

/* Chooses buffers for one tree. */
typedef struct {
    GateList kinds;
    StageLimits limits; /* as the user gave them */
    double heating;     /* the most by which heat lengthens a delay */
    double share;       /* of the limits, that stages are planned to */
} Sizer;

/* Raises `share` as far as a tree needs in order to branch at all. */
Sizer sizer_for(const Buffering *buffering, double heating, double share);

/* What is planned for a driver of `resistance` ohm. */
RatedDriver sizer_drive(const Sizer *sizer, double resistance);

/* Whether such a driver is within the limits themselves. */
bool sizer_allows(const Sizer *sizer, double resistance, Downstream downstream);

/* The kind around which stages are planned: of those that can drive a pin of `load` fF, and can
 * branch, the one with the most to spare. NONE, with an error, if there is none. */
int sizer_default_buffer(const Sizer *sizer, double load, Error *error);

/* What one level of buffers must do. */
typedef struct {
    int default_buffer;
    const Downstream *downstreams; /* one a buffer */
    size_t count;
    bool should_invert;
    double driver; /* ohm, where the tree's own driver comes next; else NAN */
} Duty;

/* Of the kinds that can do it, the one that takes least delay for its gain. */
int sizer_choose(const Sizer *sizer, const Duty *duty);

/* Fails unless a driver of `resistance` ohm can drive one of the kinds. */
bool sizer_check_driver(const Sizer *sizer, double resistance, Error *error);

/* Fails if a tree has grown past MAX_BUFFER_DEPTH or MAX_BUFFERS. */
bool check_buffer_count(size_t depth, double count, Error *error);
