#include "timing/branch_ranking.h"

#include "base/memory.h"

static SubtreeShift gather(const Tree *tree, const SubtreeShift *subtrees, size_t wire)
{
    SubtreeShift all = {0, 0};
    FOR_CHILDREN (child, tree, wire) {
        all.sinks += subtrees[child].sinks;
        all.shift += subtrees[child].shift * (double)subtrees[child].sinks;
    }
    all.shift /= larger((double)all.sinks, 1);
    return all;
}

/* False unless two children have sinks. */
static bool compare_children(const Tree *tree, const SubtreeShift *subtrees, BranchPoint *point)
{
    size_t count = 0;
    FOR_CHILDREN (child, tree, point->wire) {
        if (subtrees[child].sinks == 0) {
            continue;
        }
        const double shift = subtrees[child].shift;
        point->early = count == 0 || shift < subtrees[point->early].shift ? child : point->early;
        point->late = count == 0 || shift >= subtrees[point->late].shift ? child : point->late;
        count++;
    }
    point->skew = subtrees[point->late].shift - subtrees[point->early].shift;
    return count > 1;
}

static int by_falling_skew(const void *first, const void *second)
{
    const BranchPoint *a = first, *b = second;
    if (a->skew != b->skew) {
        return a->skew > b->skew ? -1 : 1;
    }
    return (a->wire > b->wire) - (a->wire < b->wire);
}

bool rank_branches(const Tree *tree, const Timing *before, const Timing *after,
                   BranchRanking *ranking, Error *error)
{
    *ranking = (BranchRanking){0};
    if (!ALLOCATE(ranking->subtrees, tree->wire_count, error) ||
        !ALLOCATE(ranking->points, tree->sinks->count, error)) {
        return false;
    }
    for (size_t i = tree->wire_count; i-- > 0;) {
        ranking->subtrees[i] = tree_sink(tree, i)
                                   ? (SubtreeShift){1, after->arrival[i] - before->arrival[i]}
                                   : gather(tree, ranking->subtrees, i);
        BranchPoint point = {i};
        if (compare_children(tree, ranking->subtrees, &point)) {
            ranking->points[ranking->count++] = point;
        }
    }
    qsort(ranking->points, ranking->count, sizeof *ranking->points, by_falling_skew);
    return true;
}

void ranking_free(BranchRanking *ranking)
{
    free(ranking->subtrees);
    free(ranking->points);
}
