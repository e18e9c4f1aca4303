#include "synthesis/neighbours.h"

#include "base/numeric.h"
#include "base/random.h"

#define SEARCHED_SHARE                                                                             \
    0.35 /* of the distance to the last neighbour, within which none is missed                     \
          */

enum { BUCKET = 7, MAX_DEPTH = 64 };

typedef struct {
    size_t first, count;
} SiteRun;

static SiteRun lower_half(SiteRun span)
{
    return (SiteRun){span.first, span.count / 2};
}

static SiteRun upper_half(SiteRun span)
{
    return (SiteRun){span.first + span.count / 2 + 1, span.count - span.count / 2 - 1};
}

static int32_t widest_axis(const Site *sites, size_t count)
{
    Range extents[SITE_AXES] = {EMPTY_RANGE, EMPTY_RANGE, EMPTY_RANGE};
    for (size_t i = 0; i < count; i++) {
        extents[0] = range_with(extents[0], sites[i].at[0]);
        extents[1] = range_with(extents[1], sites[i].at[1]);
        extents[2] = range_with(extents[2], sites[i].at[2]);
    }
    const int32_t wider = range_width(extents[1]) > range_width(extents[0]);
    return range_width(extents[2]) > range_width(extents[wider]) ? 2 : wider;
}

/* Moves the sites below `limit` to the front, with no branch to mispredict, and counts them. */
static size_t gather_below(Site *sites, size_t count, int32_t axis, double limit)
{
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const Site site = sites[i];
        sites[i] = sites[below];
        sites[below] = site;
        below += site.at[axis] < limit;
    }
    return below;
}

/* Quickselect. Random pivots keep it linear on sorted input, and passing a least pivot's equals in
 * one step keeps it so on repeats. */
void sites_halve(Site *sites, size_t count)
{
    const int32_t axis = widest_axis(sites, count);
    const size_t middle = count / 2;
    Random random = {count};
    for (size_t low = 0, high = count; low <= middle && high - low > 1;) {
        const double pivot = sites[low + random_below(&random, high - low)].at[axis];
        const size_t split = low + gather_below(sites + low, high - low, axis, pivot);
        if (split == low) {
            low += gather_below(sites + low, high - low, axis, nextafter(pivot, INFINITY));
        } else if (split > middle) {
            high = split;
        } else {
            low = split;
        }
    }
    sites[middle].axis = axis;
}

void sites_arrange(Site *sites, size_t count)
{
    SiteRun stack[MAX_DEPTH] = {{0, count}};
    for (size_t depth = 1; depth > 0;) {
        for (SiteRun span = stack[--depth]; span.count > BUCKET; span = lower_half(span)) {
            sites_halve(sites + span.first, span.count);
            stack[depth++] = upper_half(span);
        }
    }
}

typedef struct {
    const Site *from;
    size_t wanted;
    double radius; /* within which a site is still of use */
    Neighbours *found;
} Query;

static inline void consider(Query *query, const Site *site)
{
    const double *a = query->from->at, *b = site->at;
    const double distance = larger(larger(fabs(a[0] - b[0]), fabs(a[1] - b[1])), fabs(a[2] - b[2]));
    if (distance >= query->radius || site == query->from) {
        return;
    }
    Neighbours *found = query->found;
    found->count += found->count < query->wanted;
    size_t place = found->count - 1;
    for (; place > 0 && found->distances[place - 1] > distance; place--) {
        found->distances[place] = found->distances[place - 1];
        found->ids[place] = found->ids[place - 1];
    }
    found->distances[place] = distance;
    found->ids[place] = site->id;
    if (found->count == query->wanted) {
        query->radius = found->distances[found->count - 1];
    }
}

static void consider_all(Query *query, const Site *sites, SiteRun span)
{
    for (size_t i = 0; i < span.count; i++) {
        consider(query, &sites[span.first + i]);
    }
}

static const Site *divider_of(const Site *sites, SiteRun span)
{
    return &sites[span.first + span.count / 2];
}

static double offset_from(const Query *query, const Site *divider)
{
    return query->from->at[divider->axis] - divider->at[divider->axis];
}

/* Half of a span, and the site that divides it from the other. */
typedef struct {
    SiteRun span;
    const Site *divider;
} Half;

static bool is_in_range(const Query *query, Half half)
{
    return fabs(offset_from(query, half.divider)) < SEARCHED_SHARE * query->radius;
}

static void explore(Query *query, const Site *sites, Half start)
{
    Half stack[MAX_DEPTH];
    stack[0] = start;
    for (size_t depth = 1; depth > 0;) {
        const Half half = stack[--depth];
        if (!is_in_range(query, half)) {
            continue;
        }
        SiteRun span = half.span;
        while (span.count > BUCKET) {
            const Site *divider = divider_of(sites, span);
            const bool above = offset_from(query, divider) > 0;
            stack[depth++] = (Half){above ? lower_half(span) : upper_half(span), divider};
            span = above ? upper_half(span) : lower_half(span);
        }
        consider(query, half.divider);
        consider_all(query, sites, span);
    }
}

/* A site's own bucket is found by its place in the array, and the search works outward from it. */
void sites_nearest(const Site *sites, size_t count, size_t site, size_t wanted, Neighbours *found)
{
    Half others[MAX_DEPTH];
    size_t depth = 0;
    SiteRun span = {0, count};
    while (span.count > BUCKET) {
        const size_t middle = span.first + span.count / 2;
        if (site >= middle) {
            others[depth++] = (Half){lower_half(span), &sites[middle]};
        }
        if (site <= middle) {
            others[depth++] = (Half){upper_half(span), &sites[middle]};
        }
        span = site < middle ? lower_half(span) : site > middle ? upper_half(span) : (SiteRun){0};
    }
    Query query = {&sites[site], wanted, INFINITY, found};
    found->count = 0;
    consider_all(&query, sites, span);
    while (depth-- > 0) {
        if (is_in_range(&query, others[depth])) {
            explore(&query, sites, others[depth]);
        }
    }
}
