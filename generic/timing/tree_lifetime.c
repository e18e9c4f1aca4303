#include "timing/tree_lifetime.h"

#include "base/memory.h"
#include "timing/tree_timing.h"

enum { WIRES_A_REPORT = 1024 };

static int worst_first(const void *first, const void *second)
{
    const WireLifetime *a = first, *b = second;
    if (a->lifetime.relative != b->lifetime.relative) {
        return a->lifetime.relative < b->lifetime.relative ? -1 : 1;
    }
    return (a->wire > b->wire) - (a->wire < b->wire);
}

static bool assess_wires(const Tree *tree, const WireStress *stress, const MigrationRule *rule,
                         TreeLifetimes *lifetimes, WorkSpan span, Error *error)
{
    for (size_t i = 0; i < tree->wire_count; i++) {
        if (!work_step(span, i, tree->wire_count, WIRES_A_REPORT, error)) {
            return false;
        }
        if (path_length(tree_path(tree, i)) == 0) {
            continue;
        }
        MigrationRule own = *rule;
        WireLifetime *entry = &lifetimes->wires[lifetimes->count++];
        entry->wire = i;
        if (!rule_complete(&own, tree_layer(tree, i), error) ||
            !stressed_lifetime(tree_layer(tree, i), &stress[i], &own, &entry->lifetime, error)) {
            return false;
        }
    }
    qsort(lifetimes->wires, lifetimes->count, sizeof *lifetimes->wires, worst_first);
    return lifetimes->count > 0 || fail(error, ERROR_VALUE, "the tree has no wire with a length");
}

bool tree_lifetimes(const Tree *tree, const Temperature *die, const Analysis *analysis,
                    const MigrationRule *rule, TreeLifetimes *lifetimes, Warnings *warnings,
                    Error *error)
{
    *lifetimes = (TreeLifetimes){0};
    TreeHeat heat = {0};
    double *load = NULL;
    bool ok = tree_check_temperature(tree, die, error) && ALLOCATE(load, tree->wire_count, error) &&
              ALLOCATE(heat.added, tree->wire_count, error) &&
              ALLOCATE(heat.stress, tree->wire_count, error) &&
              ALLOCATE(lifetimes->wires, tree->wire_count, error);
    if (ok) {
        temperature_warn(die, warnings);
        tree_loads(tree, load);
        const Analysis heating = analysis_part(*analysis, 0, 0.5);
        ok = tree_solve_heat(tree, everything_at(die), &heating, load, &heat, warnings, error) &&
             assess_wires(tree, heat.stress, rule, lifetimes, work_part(analysis->progress, 0.5, 1),
                          error);
        lifetimes->generated = heat.generated;
        lifetimes->to_die = heat.to_die;
    }
    free(load);
    free(heat.added);
    free(heat.stress);
    return ok;
}
