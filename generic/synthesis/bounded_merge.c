/* A tap that stands s um along a way of length l from region A to region B is
 *     max(0, distance(A, T) - s, distance(B, T) - (l - s))
 * from a region T, because boxes that meet in pairs have a common point. So the stops that bring
 * two taps nearest follow from the four distances between their ends. */
#include "synthesis/bounded_merge.h"

/* The places that a root may take. */
typedef struct {
    const Region *ends[2];
    double length;
    Range stops;
    double rest;
} Track;

/* The distances (um) from the two ends of a track to something else. */
typedef struct {
    double first, second;
} EndDistances;

static inline Track track_of(SlidingTree tree)
{
    const Leeway *leeway = tree.leeway;
    if (leeway->stops.low == leeway->stops.high) {
        /* The root's own region serves as both ends, so that it has no distance to cover. */
        return (Track){{&tree.subtree->region, &tree.subtree->region}};
    }
    return (Track){{&leeway->ends[0].region, &leeway->ends[1].region},
                   leeway->length,
                   leeway->stops,
                   leeway->rest};
}

static inline EndDistances distances_to(const Track *track, const Region *target)
{
    return (EndDistances){region_distance(track->ends[0], target),
                          region_distance(track->ends[1], target)};
}

/* The least distance from any stop. It is negative where the track passes through the target. */
static inline double closest_approach(const Track *track, EndDistances to)
{
    return larger(
        larger(to.first - track->stops.high, to.second - track->length + track->stops.low),
        (to.first + to.second - track->length) / 2);
}

/* The stop nearest to rest that comes as close as any, or else within `enough` um. */
static inline double best_stop(const Track *track, EndDistances to, double enough)
{
    const double gap = larger(closest_approach(track, to), enough);
    return clamp(clamp(track->rest, to.first - gap, track->length - to.second + gap),
                 track->stops.low, track->stops.high);
}

/* Where there is a choice, `heavy` stays nearer to rest, since its sliding costs more skew. */
static inline void choose_stops(SlidingTree heavy, SlidingTree light, double *heavy_stop,
                                double *light_stop)
{
    const Track one = track_of(heavy), other = track_of(light);
    const EndDistances first = distances_to(&other, one.ends[0]);
    const EndDistances second = distances_to(&other, one.ends[1]);
    const double crosswise = larger(first.first + second.second, first.second + second.first);
    *heavy_stop = best_stop(
        &one, (EndDistances){closest_approach(&other, first), closest_approach(&other, second)},
        larger(crosswise - one.length - other.length, 0) / 2);
    const double back = *heavy_stop, ahead = one.length - back;
    *light_stop = best_stop(&other,
                            (EndDistances){larger(first.first - back, second.first - ahead),
                                           larger(first.second - back, second.second - ahead)},
                            0);
}

static inline DeferredTree tap_at(MetalRC metal, const Leeway *leeway, double stop)
{
    const DeferredTree *a = &leeway->ends[0], *b = &leeway->ends[1];
    const double to_b = leeway->length - stop;
    const Region from_a = region_grown(a->region, stop), from_b = region_grown(b->region, to_b);
    const double late_a = a->delay + metal_delay(metal, stop, a->load);
    const double late_b = b->delay + metal_delay(metal, to_b, b->load);
    const double latest = larger(late_a, late_b);
    return (DeferredTree){{range_shared(from_a.u, from_b.u), range_shared(from_a.v, from_b.v)},
                          a->load + b->load + metal.c * leeway->length,
                          latest,
                          smaller(a->pin_delay, b->pin_delay),
                          latest - smaller(late_a - a->skew, late_b - b->skew)};
}

DeferredTree sliding_tree_at(MetalRC metal, SlidingTree tree, double stop)
{
    return stop == tree.leeway->rest ? *tree.subtree : tap_at(metal, tree.leeway, stop);
}

/* A root that cannot slide has a track of its own, whose stops are not those of its leeway. */
static inline double allowed_stop(const Leeway *leeway, double stop)
{
    return clamp(stop, leeway->stops.low, leeway->stops.high);
}

double sliding_tree_stop_near(SlidingTree tree, const Region *target)
{
    const Track track = track_of(tree);
    return allowed_stop(tree.leeway, best_stop(&track, distances_to(&track, target), 0));
}

/* Fills in the length and the stops of a leeway that has its ends. */
static inline void find_stops(MetalRC metal, double bound, Leeway *leeway)
{
    const DeferredTree *a = &leeway->ends[0], *b = &leeway->ends[1];
    const double gap = region_distance(&a->region, &b->region);
    /* By how much (ps) the arm to a may be slower than the arm to b. */
    const double least = b->delay - a->delay - larger(bound - a->skew, 0);
    const double most = b->delay - a->delay + larger(bound - b->skew, 0);
    const double across = metal_delay(metal, gap, b->load);
    if (least >= metal_delay(metal, gap, a->load)) {
        leeway->length = leeway->rest = larger(metal_length(metal, 0, a->load, least), gap);
        leeway->stops = (Range){leeway->rest, leeway->rest};
    } else if (-most >= across || gap == 0) {
        leeway->length = larger(metal_length(metal, 0, b->load, -most), gap);
        leeway->rest = 0;
        leeway->stops = (Range){0, 0};
    } else {
        const double um_a_ps = 1 / (metal.r * (a->load + b->load + metal.c * gap));
        const double centred = b->delay - a->delay + (a->skew - b->skew) / 2;
        leeway->length = gap;
        leeway->stops = (Range){clamp((least + across) * um_a_ps, 0, gap),
                                clamp((most + across) * um_a_ps, 0, gap)};
        leeway->rest = allowed_stop(leeway, (centred + across) * um_a_ps);
    }
}

void bounded_merge(MetalRC metal, double bound, SlidingTree a, SlidingTree b, DeferredTree *joined,
                   Leeway *leeway)
{
    const SlidingTree trees[] = {a, b};
    const size_t heavy = b.subtree->load > a.subtree->load;
    double stops[2];
    choose_stops(trees[heavy], trees[!heavy], &stops[heavy], &stops[!heavy]);
    stops[0] = allowed_stop(a.leeway, stops[0]);
    stops[1] = allowed_stop(b.leeway, stops[1]);
    const DeferredTree first = sliding_tree_at(metal, a, stops[0]);
    const DeferredTree second = sliding_tree_at(metal, b, stops[1]);
    leeway->ends[0] = first;
    leeway->ends[1] = second;
    leeway->end_stops[0] = stops[0];
    leeway->end_stops[1] = stops[1];
    find_stops(metal, bound, leeway);
    *joined = tap_at(metal, leeway, leeway->rest);
}
