#include "synthesis/search_schedule.h"

#include "base/memory.h"
#include "synthesis/topology_search.h"

#define FIRST_TEMPERATURE 1.2
#define OVERFILL 1.25 /* pairing fills stages unevenly, and the search then evens them out */

enum { QUENCHES = 3, SHORT_SCHEDULE = 50, STAGE_SWEEPS = 3 };

/* Half the wire lies above a quarter of the nodes, so those are swept more often. */
static const Sweep quick_sweeps[] = {{16, 12}, {4, 6}, {1, 4}, {8, 8}};

int search_steps(Effort effort, size_t leaves)
{
    static const struct {
        double leaf_steps; /* leaves times steps */
        Range steps;
    } budgets[] = {[EFFORT_NORMAL] = {3e3, {1, 8}}, [EFFORT_HIGH] = {1e6, {8, 400}}};
    const Range steps = budgets[effort].steps;
    return (int)clamp(budgets[effort].leaf_steps / (double)leaves, steps.low, steps.high);
}

static void keep_cheaper(Clusters *clusters)
{
    if (clusters_cost(clusters) > clusters->saved_cost) {
        clusters_restore(clusters);
    }
}

static void grow_one_tree(Clusters *clusters)
{
    clusters_bisect(clusters);
    clusters_save(clusters, clusters_cost(clusters));
    clusters_clear(clusters);
    clusters_pair(clusters, 1);
    for (size_t i = 0; i < COUNT_OF(quick_sweeps); i++) {
        clusters_search_topology(clusters, quick_sweeps[i]);
    }
    keep_cheaper(clusters);
}

static void grow_stages(Clusters *clusters, double fill)
{
    clusters_pair(clusters, fill);
    for (int i = 0; i < STAGE_SWEEPS; i++) {
        clusters_search_topology(clusters, (Sweep){1, 8});
    }
    clusters_split_overfull(clusters);
}

/* The temperature falls steadily to none, from less in a short schedule, which has less time to
 * recover.
 */
static void anneal(Clusters *clusters, int step, int steps)
{
    if (step == 1) {
        clusters_save(clusters, clusters_cost(clusters));
    }
    const double temperature =
        FIRST_TEMPERATURE * larger(steps - QUENCHES - step, 0) / (steps + SHORT_SCHEDULE);
    clusters_search_topology(clusters, (Sweep){1, MAX_NEIGHBOURS, temperature});
    if (step == steps - 1) {
        clusters_split_overfull(clusters);
        keep_cheaper(clusters);
    }
}

void search_advance(Clusters *clusters, int step, int steps)
{
    if (step > 0) {
        anneal(clusters, step, steps);
    } else if (drive_is_limited(&clusters->rules.drive)) {
        grow_stages(clusters, OVERFILL);
        grow_stages(clusters, 1);
    } else {
        grow_one_tree(clusters);
    }
}
