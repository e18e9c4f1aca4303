/* Near neighbours in three dimensions, by the largest difference of a coordinate. The exactly
 * nearest take longer to find, and give no shorter trees. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SITE_AXES = 3, MAX_NEIGHBOURS = 12 };

typedef struct {
    double at[SITE_AXES];
    int32_t id;
    int32_t axis; /* on which the k-d tree divides at this site */
} Site;

typedef struct {
    size_t count;
    int32_t ids[MAX_NEIGHBOURS]; /* nearest first */
    double distances[MAX_NEIGHBOURS];
} Neighbours;

/* Puts the median along the widest axis at count / 2, with the lower sites before it. */
void sites_halve(Site *sites, size_t count);

/* Orders the sites as a k-d tree. */
void sites_arrange(Site *sites, size_t count);

/* `wanted` others near one of the arranged sites. Ties go to those close in the array,
 * so that coincident sites do not all choose the same few. */
void sites_nearest(const Site *sites, size_t count, size_t site, size_t wanted, Neighbours *found);
