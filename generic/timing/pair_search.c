/* Branch and bound over two copies of one hierarchy of groups. Sinks that are near in depth-first
 * order share most of their path, and so most of their slopes. The box around a group's slopes thus
 * bounds it closely, and few pairs of groups are ever opened. */
#include "timing/pair_search.h"

#include <string.h>

#include "base/memory.h"

#define ROUNDING 1e-13 /* of the latency: a skew that is not worth a search */

enum { GROUP_SINKS = 24, PART_LEVELS = 3 };

/* Each split leaves at most 3/4 on one side, so this is more than two hierarchies are deep. */
enum { MOST_WAITING = 256 };

/* The sinks from `first` on. A lone sink is a group too, whose box is its own slopes. */
typedef struct {
    size_t first, count;
    size_t halves; /* the first of its two, or 0 if it is not split */
    Range arrivals;
    const double *lows, *highs; /* ps/W */
} SinkGroup;

typedef struct {
    SinkGroup late, early;
    double bound; /* ps */
} GroupPair;

typedef struct {
    const Sensitivities *sensitivities;
    const PowerBudget *budget;
    SinkGroup *groups; /* each before its halves */
    size_t count, capacity;
    double *boxes;
    double *down, *up; /* W from the sensitivities' point to each end of a block's range */
    double margin;     /* ps */
    size_t opened;     /* pairs so far */
    const Work *work;
    Error *error;
} PairSearch;

/* How unlike each sink is to the one before, in ps. */
static void find_gaps(const PairSearch *search, double *gaps)
{
    const Sensitivities *of = search->sensitivities;
    for (size_t sink = 1; sink < of->sinks; sink++) {
        const double *before = sink_slopes(of, sink - 1), *own = sink_slopes(of, sink);
        double gap = fabs(of->arrivals[sink] - of->arrivals[sink - 1]);
        for (size_t i = 0; i < of->blocks; i++) {
            gap += fabs(own[i] - before[i]) * (search->up[i] - search->down[i]);
        }
        gaps[sink] = gap;
    }
}

/* A group is split at the widest gap in its middle half. */
static bool split_groups(PairSearch *search, const double *gaps)
{
    if (!RESERVE(search->groups, search->capacity, 1, search->error)) {
        return false;
    }
    search->groups[search->count++] = (SinkGroup){0, search->sensitivities->sinks};
    for (size_t i = 0; i < search->count; i++) {
        const size_t first = search->groups[i].first, count = search->groups[i].count;
        if (count <= (i < (1U << PART_LEVELS) - 1 ? 1 : GROUP_SINKS)) {
            continue;
        }
        size_t cut = first + count / 2;
        for (size_t sink = first + (count + 3) / 4; sink <= first + 3 * count / 4; sink++) {
            cut = gaps[sink] > gaps[cut] ? sink : cut;
        }
        if (!RESERVE(search->groups, search->capacity, search->count + 2, search->error)) {
            return false;
        }
        search->groups[i].halves = search->count;
        search->groups[search->count++] = (SinkGroup){first, cut - first};
        search->groups[search->count++] = (SinkGroup){cut, first + count - cut};
    }
    return true;
}

static size_t member_count(const SinkGroup *group)
{
    return group->halves ? 2 : group->count;
}

/* One of a group's halves or, if it has none, of its sinks. */
static SinkGroup member(const PairSearch *search, const SinkGroup *group, size_t index)
{
    if (group->halves) {
        return search->groups[group->halves + index];
    }
    const size_t sink = group->first + index;
    const double arrival = search->sensitivities->arrivals[sink];
    const double *slopes = sink_slopes(search->sensitivities, sink);
    return (SinkGroup){sink, 1, 0, {arrival, arrival}, slopes, slopes};
}

static void find_box(const PairSearch *search, SinkGroup *group, double *lows, double *highs)
{
    const size_t blocks = search->sensitivities->blocks;
    group->arrivals = EMPTY_RANGE;
    for (size_t k = 0; k < member_count(group); k++) {
        const SinkGroup part = member(search, group, k);
        group->arrivals =
            range_with(range_with(group->arrivals, part.arrivals.low), part.arrivals.high);
        if (k == 0) {
            memcpy(lows, part.lows, blocks * sizeof *lows);
            memcpy(highs, part.highs, blocks * sizeof *highs);
        }
#pragma omp simd
        for (size_t i = 0; i < blocks; i++) {
            lows[i] = smaller(lows[i], part.lows[i]);
            highs[i] = larger(highs[i], part.highs[i]);
        }
    }
    group->lows = lows;
    group->highs = highs;
}

static bool prepare(PairSearch *search)
{
    const Sensitivities *of = search->sensitivities;
    const size_t blocks = of->blocks;
    double *gaps = NULL;
    bool ok = ALLOCATE(search->down, 2 * blocks, search->error) &&
              ALLOCATE(gaps, of->sinks, search->error);
    if (ok) {
        search->up = search->down + blocks;
        for (size_t i = 0; i < blocks; i++) {
            const PowerRange range = search->budget->envelope->blocks[i];
            search->down[i] = range.watts.low - of->watts[i];
            search->up[i] = search->down[i] + range.reach;
        }
        find_gaps(search, gaps);
        ok = split_groups(search, gaps) &&
             ALLOCATE(search->boxes, 2 * blocks * search->count, search->error);
    }
    free(gaps);
    for (size_t i = search->count; ok && i-- > 0;) {
        double *lows = search->boxes + 2 * blocks * i;
        find_box(search, &search->groups[i], lows, lows + blocks);
        ok = work_check_at(search->work, i, search->error);
    }
    return ok;
}

/* No sink of `late` can be later than one of `early` by more than this, which for two lone sinks is
 * reached. The total is passed over if the bound is below `enough` without it. */
static GroupPair bound_pair(const PairSearch *search, SinkGroup late, SinkGroup early,
                            double enough)
{
    const Envelope *envelope = search->budget->envelope;
    double *gains = search->budget->gains;
    double at_lows = late.arrivals.high - early.arrivals.low, unbounded = 0;
    for (size_t i = 0; i < search->sensitivities->blocks; i++) {
        const double at_low = (late.lows[i] - early.highs[i]) * search->down[i];
        gains[i] = (late.highs[i] - early.lows[i]) * search->up[i] - at_low;
        at_lows += at_low;
        unbounded += larger(gains[i], 0);
    }
    if (!envelope->bounded || at_lows + unbounded <= enough) {
        return (GroupPair){late, early, at_lows + unbounded};
    }
    for (size_t i = 0; i < search->sensitivities->blocks; i++) {
        gains[i] = gains[i] > 0 ? gains[i] / envelope->blocks[i].reach : 0;
    }
    return (GroupPair){late, early, at_lows + power_budget_spend(search->budget, NULL)};
}

/* Adds the pairs that the larger group's members make, the most promising last. */
static size_t open_pair(const PairSearch *search, const GroupPair *pair, double enough,
                        GroupPair *waiting)
{
    const bool by_late = pair->late.count >= pair->early.count;
    const SinkGroup *opened = by_late ? &pair->late : &pair->early;
    size_t count = 0;
    for (size_t k = 0; k < member_count(opened); k++) {
        const SinkGroup part = member(search, opened, k);
        const GroupPair next =
            bound_pair(search, by_late ? part : pair->late, by_late ? pair->early : part, enough);
        if (next.bound > enough) {
            size_t place = count++;
            for (; place > 0 && waiting[place - 1].bound > next.bound; place--) {
                waiting[place] = waiting[place - 1];
            }
            waiting[place] = next;
        }
    }
    return count;
}

static bool search_parts(PairSearch *search, SinkGroup late, SinkGroup early, SinkPair *worst)
{
    GroupPair waiting[MOST_WAITING];
    size_t count = 0;
    *worst = (SinkPair){late.first, early.first, -INFINITY};
    waiting[count++] = bound_pair(search, late, early, worst->skew);
    while (count > 0) {
        const GroupPair pair = waiting[--count];
        if (!work_check_at(search->work, search->opened++, search->error)) {
            return false;
        }
        if (!(pair.bound > worst->skew + search->margin)) {
            continue;
        }
        if (pair.late.count == 1 && pair.early.count == 1) {
            *worst = (SinkPair){pair.late.first, pair.early.first, pair.bound};
        } else {
            count += open_pair(search, &pair, worst->skew + search->margin, waiting + count);
        }
    }
    return true;
}

static int compare_pairs(const void *first, const void *second)
{
    const SinkPair *a = first, *b = second;
    return a->skew != b->skew   ? (a->skew < b->skew) - (a->skew > b->skew)
           : a->late != b->late ? (a->late > b->late) - (a->late < b->late)
                                : (a->early > b->early) - (a->early < b->early);
}

/* The groups after so many of the first splits, which together hold every sink once. */
static size_t list_parts(const PairSearch *search, size_t splits, SinkGroup *parts)
{
    const size_t made = 2 * splits + 1 < search->count ? 2 * splits + 1 : search->count;
    size_t count = 0;
    for (size_t i = 0; i < made; i++) {
        if (search->groups[i].halves == 0 || search->groups[i].halves >= made) {
            parts[count++] = search->groups[i];
        }
    }
    return count;
}

bool sink_pairs_find(const Sensitivities *sensitivities, const PowerBudget *budget, bool many,
                     SinkPair *pairs, size_t *count, const Work *work, Error *error)
{
    PairSearch search = {sensitivities, budget, .work = work, .error = error};
    bool ok = prepare(&search);
    if (ok) {
        SinkGroup parts[1 << PART_LEVELS];
        const size_t side = list_parts(&search, many ? COUNT_OF(parts) - 1 : 0, parts);
        const Range arrivals = search.groups[0].arrivals;
        search.margin = ROUNDING * larger(fabs(arrivals.low), fabs(arrivals.high));
        *count = side * side;
        for (size_t i = 0; ok && i < *count; i++) {
            ok = search_parts(&search, parts[i / side], parts[i % side], &pairs[i]);
        }
    }
    if (ok) {
        qsort(pairs, *count, sizeof *pairs, compare_pairs);
    }
    free(search.groups);
    free(search.boxes);
    free(search.down);
    return ok;
}

void sink_pair_powers(const Sensitivities *sensitivities, const PowerBudget *budget, SinkPair pair,
                      double *watts)
{
    const double *late = sink_slopes(sensitivities, pair.late);
    const double *early = sink_slopes(sensitivities, pair.early);
    for (size_t i = 0; i < sensitivities->blocks; i++) {
        budget->gains[i] = late[i] - early[i];
    }
    power_budget_spend(budget, watts);
}
