/* Buffering a topology from the sinks up. Each level joins the roots into stages that one buffer
 * can drive, and gives each a buffer of one kind, which is a root of the next level. */
#include <string.h>

#include "base/memory.h"
#include "synthesis/buffer_sites.h"

#define EVEN_ENOUGH 0.8 /* the mean fill of a level's stages over the fullest's */
#define BUFFER_INPUTS 2 /* what a buffer costs, with its inside, in loads of its input */

enum { PATIENCE = 1 }; /* levels that may join nothing, before keepouts are taken to be the cause */

/* A sink with so much delay of its own that it needs fewer buffers than the rest. */
typedef struct {
    double delay;
    int32_t sink;
} Latecomer;

typedef struct {
    Topology *topology;
    const BufferPlan *plan;
    const Work *work;
    BufferSites sites;
    int default_buffer;
    size_t depth, buffer_count;
    int stalls;         /* levels in a row that have joined nothing */
    bool inverted;      /* between the roots and the sinks */
    Latecomer *waiting; /* the slowest first */
    size_t waiting_count;
    Downstream *downstreams; /* room for one a root */
} Levels;

static const Gate *kind_of(const Levels *levels, int kind)
{
    return &levels->plan->sizer.kinds.items[kind];
}

static RatedDriver drive_of(const Levels *levels, int kind)
{
    return sizer_drive(&levels->plan->sizer, kind_of(levels, kind)->resistance);
}

/* The delay of a typical level; of two, if they must come in pairs. */
static double level_delay(const Levels *levels)
{
    const Gate *kind = kind_of(levels, levels->default_buffer);
    const RatedDriver drive = drive_of(levels, levels->default_buffer);
    const MetalRC metal = levels->topology->metal;
    const Downstream input = {kind->capacitance};
    const Downstream full =
        downstream_behind_wire(input, metal, drive_reach(&drive, metal, input) / 2);
    return (1 + kind->inverting) * (larger(gate_delay(kind, kind->tref, full.load), 0) + full.lag);
}

static int slower_first(const void *left, const void *right)
{
    const Latecomer *a = left, *b = right;
    return a->delay > b->delay ? -1 : a->delay < b->delay ? 1 : a->sink - b->sink;
}

/* The most delay that a sink may have, if it is to join the roots at this level. */
static double admission(const Levels *levels)
{
    double fastest = INFINITY;
    for (size_t i = 0; i < levels->topology->root_count; i++) {
        fastest = smaller(fastest, topology_root(levels->topology, i)->delay);
    }
    return fastest + level_delay(levels);
}

static void hold_latecomers(Levels *levels)
{
    Topology *topology = levels->topology;
    const double most = admission(levels);
    size_t kept = 0;
    for (size_t i = 0; i < topology->root_count; i++) {
        const Latecomer sink = {topology_root(topology, i)->delay, topology->roots[i]};
        if (sink.delay > most) {
            levels->waiting[levels->waiting_count++] = sink;
        } else {
            topology->roots[kept++] = sink.sink;
        }
    }
    topology->root_count = kept;
    qsort(levels->waiting, levels->waiting_count, sizeof *levels->waiting, slower_first);
}

static void admit_latecomers(Levels *levels)
{
    Topology *topology = levels->topology;
    const double most = levels->inverted ? -INFINITY : admission(levels);
    while (levels->waiting_count > 0 && levels->waiting[levels->waiting_count - 1].delay <= most) {
        topology->roots[topology->root_count++] = levels->waiting[--levels->waiting_count].sink;
    }
}

static double source_distance(const Levels *levels, const DeferredTree *root)
{
    const Point source = levels->plan->source;
    const Region region = region_at(topology_point(levels->topology, source));
    return given(source.x) ? region_distance(&region, &root->region) : 0;
}

/* The headroom is given up only for a lone pin, where a buffer would not lighten the load.
 * `detours` are the um that the die's outline adds. */
static bool driver_suffices(const Levels *levels, double detours)
{
    const BufferPlan *plan = levels->plan;
    const DeferredTree *root = topology_root(levels->topology, 0);
    const double distance = source_distance(levels, root) + detours;
    const Downstream downstream =
        downstream_behind_wire(subtree_downstream(root), levels->topology->metal, distance);
    const RatedDriver drive = sizer_drive(&plan->sizer, plan->driver);
    const bool lone = levels->topology->nodes[levels->topology->roots[0]].children[1] == NONE;
    return drive_fill(&drive, downstream) <= 1 + 1e-9 ||
           (lone && drive_reach(&drive, levels->topology->metal, subtree_downstream(root)) == 0 &&
            sizer_allows(&plan->sizer, plan->driver, downstream));
}

/* No tree over the roots is lighter than their loads and a wire across them. */
static bool driver_might_suffice(const Levels *levels)
{
    const Topology *topology = levels->topology;
    double load = 0, span = 0;
    for (size_t i = 0; i < topology->root_count; i++) {
        const DeferredTree *root = topology_root(topology, i);
        load += root->load;
        span = larger(span, region_distance(&root->region, &topology_root(topology, 0)->region));
    }
    const Downstream least = {load + topology->metal.c * span,
                              metal_delay(topology->metal, span / 2, 0)};
    return sizer_allows(&levels->plan->sizer, levels->plan->driver, least);
}

static bool merge_level(const Levels *levels, const char *what, RatedDriver drive, Error *error)
{
    char stage[64];
    format_text(stage, sizeof stage, "level %zu %s", levels->depth + 1, what);
    const Point source = drive_is_limited(&drive) ? (Point){NAN, NAN} : levels->plan->source;
    const Merging merging = {drive, source, levels->plan->effort, stage};
    return topology_merge(levels->topology, &merging, levels->work, error);
}

/* Roots that were set aside. Nodes are only ever added, so theirs are still there. */
typedef struct {
    int32_t *roots;
    size_t count;
} Bookmark;

static bool set_bookmark(Bookmark *bookmark, const Topology *topology, Error *error)
{
    *bookmark =
        (Bookmark){duplicate(topology->roots, topology->root_count, sizeof *topology->roots, error),
                   topology->root_count};
    return bookmark->roots != NULL;
}

static void return_to(Bookmark bookmark, Topology *topology)
{
    memcpy(topology->roots, bookmark.roots, bookmark.count * sizeof *topology->roots);
    topology->root_count = bookmark.count;
}

/* Joins all the roots under the tree's own driver, if it can drive them; else leaves them. */
static bool try_to_close(const Levels *levels, bool *closed, Error *error)
{
    if (levels->inverted || levels->waiting_count > 0 || !driver_might_suffice(levels)) {
        return true;
    }
    Bookmark apart;
    double detours;
    const bool ok =
        set_bookmark(&apart, levels->topology, error) &&
        merge_level(levels, "trunk", UNLIMITED_DRIVE, error) &&
        buffer_sites_detours(&levels->sites, levels->topology, levels->topology->roots[0],
                             levels->plan->source, &detours, error);
    *closed = ok && driver_suffices(levels, detours);
    if (ok && !*closed) {
        return_to(apart, levels->topology);
    }
    free(apart.roots);
    return ok;
}

typedef struct {
    double mean, most;
} Fills;

static Fills fills_of(const Topology *topology, const RatedDriver *drive)
{
    Fills fills = {0};
    for (size_t i = 0; i < topology->root_count; i++) {
        const double fill =
            smaller(drive_fill(drive, subtree_downstream(topology_root(topology, i))), 1);
        fills = (Fills){fills.mean + fill / (double)topology->root_count, larger(fills.most, fill)};
    }
    return fills;
}

/* Of a level's buffers, in fills: output wires will make each stage as slow as the fullest. */
static double level_cost(const Levels *levels, const RatedDriver *drive)
{
    const double input =
        drive_fill(drive, (Downstream){kind_of(levels, levels->default_buffer)->capacitance});
    return (double)levels->topology->root_count *
           (fills_of(levels->topology, drive).most + BUFFER_INPUTS * input);
}

/* Where heavy pins leave most stages far emptier than a few, smaller stages all round may cost less
 * than the output wires would. */
static bool form_stages(const Levels *levels, RatedDriver drive, Error *error)
{
    Topology *topology = levels->topology;
    Bookmark apart, joined = {0};
    bool ok = set_bookmark(&apart, topology, error) && merge_level(levels, "stages", drive, error);
    const Fills fills = ok ? fills_of(topology, &drive) : (Fills){0};
    if (fills.mean < EVEN_ENOUGH * fills.most && 2 * topology->root_count < apart.count) {
        const double cost = level_cost(levels, &drive), share = 1.05 * fills.mean;
        const RatedDriver tighter = {drive.resistance,
                                     {share * drive.most.load, share * drive.most.lag}};
        ok = set_bookmark(&joined, topology, error);
        return_to(apart, topology);
        ok = ok && merge_level(levels, "smaller stages", tighter, error);
        if (ok && level_cost(levels, &drive) >= cost) {
            return_to(joined, topology);
        }
    }
    free(apart.roots);
    free(joined.roots);
    return ok;
}

static int choose_kind(const Levels *levels, bool last)
{
    const Topology *topology = levels->topology;
    for (size_t i = 0; i < topology->root_count; i++) {
        const DeferredTree *stage = topology_root(topology, i);
        levels->downstreams[i] =
            downstream_behind_wire(subtree_downstream(stage), topology->metal,
                                   buffer_sites_escape(&levels->sites, topology, stage));
    }
    /* Latecomers, too, wait for the true polarity. */
    const bool annealed = last || (levels->inverted && topology->root_count == 1);
    const Duty duty = {levels->default_buffer, levels->downstreams, topology->root_count,
                       levels->inverted, annealed ? levels->plan->driver : NAN};
    return sizer_choose(&levels->plan->sizer, &duty);
}

static bool add_level(Levels *levels, Error *error)
{
    Topology *topology = levels->topology;
    const BufferPlan *plan = levels->plan;
    const RatedDriver default_buffer = drive_of(levels, levels->default_buffer);
    const size_t pins = topology->root_count;
    const double half_headroom = (1 + 1 / plan->sizer.share) / 2;
    if (!form_stages(levels, default_buffer, error) ||
        !buffer_sites_split(&levels->sites, topology, &default_buffer, half_headroom, levels->work,
                            error)) {
        return false;
    }
    const bool last = topology->root_count == 1 && levels->waiting_count == 0;
    const int kind = choose_kind(levels, last);
    const Gate *gate = kind_of(levels, kind);
    BufferLevel buffer_level = {gate, (int16_t)kind, drive_of(levels, kind),
                                .sites = &levels->sites};
    buffer_level.span =
        drive_reach(&default_buffer, topology->metal, (Downstream){2 * gate->capacitance}) / 2;
    if (last) {
        const RatedDriver driver = sizer_drive(&plan->sizer, plan->driver);
        buffer_level.errand =
            source_distance(levels, topology_root(topology, 0)) -
            drive_reach(&driver, topology->metal, (Downstream){gate->capacitance}) / 2;
    } else {
        buffer_level.errand = buffer_level.span; /* a delay line toward a latecomer */
    }
    /* A lone buffer has its errand, unless the outline hides how far that is. */
    levels->stalls = topology->root_count == pins ? levels->stalls + 1 : 0;
    buffer_level.hurried =
        buffer_sites_are_limited(&levels->sites) && levels->stalls > PATIENCE &&
        (pins > 1 || (last && buffer_level.errand <= 0 && plan->keepouts->notches.count > 0));
    levels->inverted ^= gate->inverting;
    levels->buffer_count += topology->root_count;
    return check_buffer_count(++levels->depth, (double)levels->buffer_count, error) &&
           topology_add_buffers(topology, &buffer_level, levels->work, error);
}

static bool prepare(Levels *levels, Error *error)
{
    const Topology *topology = levels->topology;
    const Sizer *sizer = &levels->plan->sizer;
    double heaviest = 0;
    for (size_t i = 0; i < topology->root_count; i++) {
        heaviest = larger(heaviest, topology_root(topology, i)->load);
    }
    levels->default_buffer = sizer_default_buffer(sizer, heaviest, error);
    if (levels->default_buffer == NONE || !sizer_check_driver(sizer, levels->plan->driver, error) ||
        !buffer_sites_prepare(&levels->sites, levels->plan->source, error) ||
        !ALLOCATE(levels->waiting, topology->root_count, error) ||
        !ALLOCATE(levels->downstreams, topology->root_count, error)) {
        return false;
    }
    hold_latecomers(levels);
    return true;
}

bool topology_buffer(Topology *topology, const BufferPlan *plan, const Work *work, Error *error)
{
    Levels levels = {topology, plan, work, {plan->keepouts, plan->room}};
    bool closed = false;
    bool ok = try_to_close(&levels, &closed, error) && (closed || prepare(&levels, error));
    while (ok && !closed) {
        ok = add_level(&levels, error);
        admit_latecomers(&levels);
        ok = ok && try_to_close(&levels, &closed, error);
    }
    if (!ok && levels.depth > MAX_BUFFER_DEPTH && plan->keepouts->blockages.count > 0) {
        error_set(error, ERROR_UNSOLVED,
                  "no chain of buffers gets past -blockages within -max_load and -max_slew");
    }
    maze_free(&levels.sites.to_hub);
    free(levels.waiting);
    free(levels.downstreams);
    return ok;
}
