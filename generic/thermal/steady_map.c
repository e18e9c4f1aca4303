#include "thermal/steady_map.h"

#include "base/limits.h"
#include "base/memory.h"

#define AGREEMENT 1e-7 /* K, between one round and the next */
enum { MAX_ROUNDS = 1000, USUAL_ROUNDS = 4, CELLS_A_REPORT = 1 << 17 };

typedef struct {
    DieSolver *solver;
    const double *power; /* W, apart from leakage */
    Leakage leakage;
    double ambient;
    ThermalMap *map;
    size_t count;
    double *next, *last_step;
} Rounds;

/* Solves, into `next`, with the leakage at the map's present temperatures. */
static bool solve_round(Rounds *rounds, WorkSpan span, Error *error)
{
    const Leakage leakage = rounds->leakage;
    const double *celsius = rounds->map->celsius;
    const WorkSpan adding = work_part(span, 0, 0.05);
    HeatBalance balance = {0};
    for (size_t i = 0; i < rounds->count; i++) {
        if (!work_step(adding, i, rounds->count, CELLS_A_REPORT, error)) {
            return false;
        }
        const double watts =
            leakage.watts * (leakage.shares ? leakage.shares[i] : 1 / (double)rounds->count);
        const double leak =
            watts > 0 ? watts * exp(leakage.growth * (celsius[i] - leakage.tref)) : 0;
        rounds->next[i] = rounds->power[i] + leak;
        balance.power += rounds->next[i];
        balance.leakage += leak;
    }
    rounds->map->balance = balance;
    return balance.leakage > MAX_MAGNITUDE ||
           die_solver_solve(rounds->solver, rounds->next, &rounds->map->balance.heat_out,
                            work_part(span, 0.05, 1), error);
}

typedef struct {
    double largest_step, hottest;
    bool quickening; /* every cell rose by more than in the round before */
} Progress;

static Progress take_round(Rounds *rounds)
{
    Progress progress = {0, rounds->ambient, true};
    for (size_t i = 0; i < rounds->count; i++) {
        const double celsius = rounds->ambient + rounds->next[i];
        const double step = celsius - rounds->map->celsius[i];
        progress.largest_step = larger(progress.largest_step, fabs(step));
        progress.hottest = larger(progress.hottest, celsius);
        progress.quickening = progress.quickening && step > rounds->last_step[i];
        rounds->last_step[i] = step;
        rounds->map->celsius[i] = celsius;
    }
    return progress;
}

/* From a cold start temperatures only rise, to the coolest steady state if there is one. Leakage is
 * convex, so once they rise ever faster there is none. */
static bool iterate(Rounds *rounds, WorkSpan span, Error *error)
{
    const Leakage leakage = rounds->leakage;
    const WorkSpan start = work_part(span, 0, 0.02), rest = work_part(span, 0.02, 1);
    for (size_t i = 0; i < rounds->count; i++) {
        if (!work_step(start, i, rounds->count, CELLS_A_REPORT, error)) {
            return false;
        }
        rounds->map->celsius[i] = rounds->ambient;
        rounds->last_step[i] = INFINITY;
    }
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        const WorkSpan part = leakage.watts > 0 ? work_open_part(rest, round, USUAL_ROUNDS) : rest;
        if (!solve_round(rounds, part, error)) {
            return false;
        }
        const Progress progress = take_round(rounds);
        if (!(leakage.watts > 0) && progress.hottest > MAX_CELSIUS) {
            return fail(
                error, ERROR_VALUE,
                "%g W would heat the die to %g C: check the units of the power, the die and "
                "the package",
                rounds->map->balance.power, progress.hottest);
        }
        if (progress.hottest > MAX_CELSIUS || progress.quickening) {
            break;
        }
        if (!(leakage.watts > 0) || progress.largest_step < AGREEMENT) {
            return true;
        }
    }
    return fail(error, ERROR_RUNAWAY,
                "thermal runaway: a -leakage of %g W at %g C grows faster with temperature than "
                "the package can cool it",
                leakage.watts, leakage.tref);
}

ThermalMap *steady_map(DieSolver *solver, const Raster *power, Leakage leakage, double ambient,
                       WorkSpan span, Error *error)
{
    Rounds rounds = {solver,
                     power->cells,
                     leakage,
                     ambient,
                     map_create(power->die, power->rows, power->columns, error),
                     power->rows * power->columns};
    if (!rounds.map || !ALLOCATE(rounds.next, rounds.count, error) ||
        !ALLOCATE(rounds.last_step, rounds.count, error) ||
        !iterate(&rounds, work_part(span, 0, 0.9), error) ||
        !map_finish_within(rounds.map, work_part(span, 0.9, 1), error)) {
        map_release(rounds.map);
        rounds.map = NULL;
    }
    free(rounds.next);
    free(rounds.last_step);
    return rounds.map;
}
