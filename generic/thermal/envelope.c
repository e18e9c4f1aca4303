#include "thermal/envelope.h"

#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "thermal/power_budget.h"
#include "thermal/steady_state.h"

Envelope *envelope_create(Error *error)
{
    Envelope *envelope;
    if (ALLOCATE(envelope, 1, error)) {
        envelope->references = 1;
        envelope->total = INFINITY;
    }
    return envelope;
}

int32_t envelope_add_block(Envelope *envelope, const char *name, Error *error)
{
    const size_t count = envelope_size(envelope);
    const int32_t known = names_find(&envelope->names, name);
    if (known != NONE) {
        return known;
    }
    if (count == MAX_ENVELOPE_BLOCKS ||
        (count + 1) * stack_cells(&envelope->chip.stack) > MAX_ENVELOPE_CELLS) {
        error_set(error, ERROR_LIMIT,
                  "an envelope has at most %d blocks, and %d cells in the maps of them all: join "
                  "blocks, or give a coarser -grid",
                  MAX_ENVELOPE_BLOCKS, MAX_ENVELOPE_CELLS);
        return NONE;
    }
    if (!RESERVE(envelope->blocks, envelope->block_capacity, count + 1, error)) {
        return NONE;
    }
    envelope->blocks[count] = (PowerRange){0};
    return names_intern(&envelope->names, name, error);
}

bool envelope_add_patch(Envelope *envelope, HeatPatch patch, Error *error)
{
    if (!RESERVE(envelope->patches, envelope->patch_capacity, envelope->patch_count + 1, error)) {
        return false;
    }
    envelope->patches[envelope->patch_count++] = patch;
    return true;
}

Envelope *envelope_retain(Envelope *envelope)
{
    envelope->references++;
    return envelope;
}

void envelope_release(Envelope *envelope)
{
    if (envelope && --envelope->references == 0) {
        chip_model_free(&envelope->chip);
        names_free(&envelope->names);
        free(envelope->blocks);
        free(envelope->patches);
        map_release(envelope->centre);
        free(envelope->responses);
        free(envelope);
    }
}

/* Solves of an envelope's chip. The envelope holds none, so that any thread or callback may use it.
 */
typedef struct {
    const Envelope *envelope;
    StackSolver *solver;
    StackField field;
    HeatBalance balance;
} BlockSolver;

static bool start_solver(BlockSolver *solver, WorkSpan span, Error *error)
{
    const ChipModel *chip = &solver->envelope->chip;
    solver->solver = stack_solver_create(&chip->stack, INFINITY, span, error);
    return solver->solver && chip_add_layers(chip, &solver->field, error);
}

static void free_solver(BlockSolver *solver)
{
    stack_solver_free(solver->solver);
    field_free(&solver->field);
}

/* The rise above the air of the mapped layer, valid until the next solve; NULL on failure. */
static const double *solve_blocks(BlockSolver *solver, const double *watts, WorkSpan span,
                                  Error *error)
{
    const Envelope *envelope = solver->envelope;
    const ChipModel *chip = &envelope->chip;
    field_fill(&solver->field, &chip->stack, 0);
    for (size_t i = 0; i < envelope->patch_count; i++) {
        const HeatPatch patch = envelope->patches[i];
        if (watts[patch.block] > 0) {
            const Raster cells = stack_raster(&chip->stack, solver->field.layers[patch.layer]);
            raster_spread(&cells, patch.box, patch.share * watts[patch.block]);
        }
    }
    return steady_state(solver->solver, &chip->stack, &chip->leakage, &solver->field,
                        &solver->balance, span, error)
               ? solver->field.layers[chip->layer]
               : NULL;
}

static ThermalMap *solve_map(BlockSolver *solver, const double *watts, WorkSpan span, Error *error)
{
    const double *rise = solve_blocks(solver, watts, work_part(span, 0, 0.9), error);
    return rise ? chip_map(&solver->envelope->chip, rise, solver->balance, work_part(span, 0.9, 1),
                           error)
                : NULL;
}

ThermalMap *envelope_map(const Envelope *envelope, const double *watts, WorkSpan span, Error *error)
{
    BlockSolver solver = {envelope};
    ThermalMap *map = start_solver(&solver, work_part(span, 0, 0.2), error)
                          ? solve_map(&solver, watts, work_part(span, 0.2, 1), error)
                          : NULL;
    free_solver(&solver);
    return map;
}

/* The centre takes the same share of each block's reach, and at most half of what is spare. */
static bool settle_ranges(Envelope *envelope, Error *error)
{
    const double rounding = 1e-12;
    double lows = 0, widths = 0, reaches = 0;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        lows += envelope->blocks[i].watts.low;
        widths += range_width(envelope->blocks[i].watts);
    }
    if (envelope->total < lows * (1 - rounding)) {
        return fail(error, ERROR_VALUE, "-total %g W is below the sum of the blocks' lows, %g W",
                    envelope->total, lows);
    }
    envelope->spare = clamp(envelope->total - lows, 0, widths);
    envelope->bounded = envelope->spare < widths;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        PowerRange *block = &envelope->blocks[i];
        reaches += block->reach = smaller(range_width(block->watts), envelope->spare);
    }
    const double share = reaches > 0 ? envelope->spare / reaches / 2 : 0;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        PowerRange *block = &envelope->blocks[i];
        block->centre = block->watts.low + share * block->reach;
    }
    return true;
}

/* With leakage, a response is the slope of the chord from the centre to the block's greatest power.
 * `watts` is the centre, or else all 0, and is left so. */
static bool find_response(BlockSolver *solver, size_t index, double *watts, double *response,
                          WorkSpan span, Error *error)
{
    const Envelope *envelope = solver->envelope;
    const PowerRange block = envelope->blocks[index];
    const size_t cells = stack_cells(&envelope->chip.stack);
    const double from = watts[index], to = block.watts.low + block.reach;
    if (!(to > block.centre)) {
        return true;
    }
    watts[index] = to;
    const double *rise = solve_blocks(solver, watts, span, error);
    watts[index] = from;
    const double ambient = envelope->chip.stack.package.ambient;
    for (size_t i = 0; rise && i < cells; i++) {
        const double base =
            envelope_is_linear(envelope) ? 0 : envelope->centre->celsius[i] - ambient;
        response[i] = (rise[i] - base) / (to - from);
    }
    return rise || (error->kind != ERROR_CANCELLED &&
                    fail_within(error, "block \"%.100s\"", names_text(&envelope->names, index)));
}

bool envelope_finish(Envelope *envelope, WorkSpan span, Error *error)
{
    const size_t count = envelope_size(envelope), cells = stack_cells(&envelope->chip.stack);
    BlockSolver solver = {envelope};
    double *watts = NULL;
    bool ok = settle_ranges(envelope, error) && ALLOCATE(watts, count, error) &&
              ALLOCATE(envelope->responses, count * cells, error) &&
              start_solver(&solver, work_share(span, 0, count + 2), error);
    for (size_t i = 0; ok && i < count; i++) {
        watts[i] = envelope->blocks[i].centre;
    }
    ok =
        ok && (envelope->centre = solve_map(&solver, watts, work_share(span, 1, count + 2), error));
    if (ok && envelope_is_linear(envelope)) {
        memset(watts, 0, count * sizeof *watts);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = find_response(&solver, i, watts, envelope->responses + i * cells,
                           work_share(span, i + 2, count + 2), error);
    }
    free_solver(&solver);
    free(watts);
    return ok;
}

/* An unfinished copy of a map's cells. */
static ThermalMap *copy_cells(const ThermalMap *map, Error *error)
{
    ThermalMap *copy = map_create(map->die, map->y.count, map->x.count, error);
    if (copy) {
        memcpy(copy->celsius, map->celsius, map->y.count * map->x.count * sizeof *map->celsius);
    }
    return copy;
}

static ThermalMap *finished(ThermalMap *map, bool drawn, Error *error)
{
    if (!drawn || !map_finish(map, error)) {
        map_release(map);
        return NULL;
    }
    return map;
}

ThermalMap *envelope_shifted_map(const Envelope *envelope, const ThermalMap *map, size_t block,
                                 double watts, Error *error)
{
    ThermalMap *shifted = copy_cells(map, error);
    if (shifted) {
        vector_mix(shifted->celsius, 1, watts, envelope_response(envelope, block),
                   stack_cells(&envelope->chip.stack));
    }
    return finished(shifted, shifted != NULL, error);
}

ThermalMap *envelope_bound(const Envelope *envelope, bool highest, WorkSpan span, Error *error)
{
    const size_t cells = stack_cells(&envelope->chip.stack);
    ThermalMap *map = copy_cells(envelope->centre, error);
    PowerBudget budget = {0};
    bool ok = map && power_budget_start(&budget, envelope, error);
    for (size_t cell = 0; ok && cell < cells; cell++) {
        for (size_t i = 0; i < envelope_size(envelope); i++) {
            const PowerRange block = envelope->blocks[i];
            budget.gains[i] = envelope_response(envelope, i)[cell];
            map->celsius[cell] += budget.gains[i] * (block.watts.low - block.centre);
        }
        map->celsius[cell] += highest ? power_budget_spend(&budget, NULL) : 0;
        ok = work_step(span, cell, cells, 1024, error);
    }
    power_budget_free(&budget);
    return finished(map, ok, error);
}

void envelopes_release(Envelopes *envelopes)
{
    while (envelopes->count > 0) {
        envelope_release(envelopes->items[--envelopes->count]);
    }
}

bool envelopes_bounds(const Envelopes *envelopes, Scenarios plain, Scenarios *bounds, WorkSpan span,
                      Error *error)
{
    const size_t maps = 2 * envelopes->count;
    bool ok = scenarios_copy(bounds, plain, maps, error);
    for (size_t i = 0; ok && i < maps; i++) {
        ok = scenarios_add_map(bounds, envelope_bound(envelopes->items[i / 2], i % 2,
                                                      work_share(span, i, maps), error));
    }
    return ok;
}
