#include "thermal/steady_state.h"

#include "base/limits.h"

#define AGREEMENT 1e-7 /* K, between one round and the next */
enum { MAX_ROUNDS = 1000, USUAL_ROUNDS = 4 };

bool check_not_molten(const StackField *rise, const DieStack *stack, double watts, Error *error)
{
    const double hottest = stack->package.ambient + field_peak(rise, stack);
    return hottest <= MAX_CELSIUS ||
           fail(error, ERROR_VALUE,
                "%g W would heat the die to %g C: check the units of the power, the die and the "
                "package",
                watts, hottest);
}

/* Each has the powered layers. */
typedef struct {
    StackField power; /* W, apart from leakage */
    StackField rise, last_step;
} Rounds;

typedef struct {
    double largest_step;
    bool quickening; /* every cell rose by more than in the round before */
} Progress;

static Progress take_round(Rounds *rounds, const DieStack *stack, const StackField *next)
{
    Progress progress = {0, true};
    for (size_t layer = 0; layer < stack->count; layer++) {
        double *rise = rounds->rise.layers[layer], *last_step = rounds->last_step.layers[layer];
        for (size_t i = 0; rise && i < stack_cells(stack); i++) {
            const double step = next->layers[layer][i] - rise[i];
            progress.largest_step = larger(progress.largest_step, fabs(step));
            progress.quickening = progress.quickening && step > last_step[i];
            last_step[i] = step;
            rise[i] = next->layers[layer][i];
        }
    }
    return progress;
}

/* From a cold start temperatures only rise, to the coolest steady state if there is one. Leakage is
 * convex, so once they rise ever faster there is none. */
static bool iterate(Rounds *rounds, StackSolver *solver, const DieStack *stack,
                    const Leakage *leakage, StackField *field, HeatBalance *balance, WorkSpan span,
                    Error *error)
{
    const double watts = balance->power;
    field_copy(&rounds->power, field, stack);
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        const WorkSpan part = work_open_part(span, round, USUAL_ROUNDS);
        field_copy(field, &rounds->power, stack);
        if (!leakage_add(leakage, stack, &rounds->rise, field, &balance->leakage,
                         work_part(part, 0, 0.1), error)) {
            return false;
        }
        balance->power = watts + balance->leakage;
        if (balance->leakage > MAX_MAGNITUDE) {
            break;
        }
        if (!stack_solver_solve(solver, field, &balance->heat_out, work_part(part, 0.1, 1),
                                error)) {
            return false;
        }
        const Progress progress = take_round(rounds, stack, field);
        if (stack->package.ambient + field_peak(field, stack) > MAX_CELSIUS ||
            (round > 0 && progress.quickening)) {
            break;
        }
        if (progress.largest_step < AGREEMENT) {
            return true;
        }
    }
    return leakage_fail_runaway(leakage, error);
}

bool steady_state(StackSolver *solver, const DieStack *stack, const Leakage *leakage,
                  StackField *field, HeatBalance *balance, WorkSpan span, Error *error)
{
    *balance = (HeatBalance){.power = field_sum(field, stack)};
    if (!(leakage->watts > 0)) {
        return stack_solver_solve(solver, field, &balance->heat_out, span, error) &&
               check_not_molten(field, stack, balance->power, error);
    }
    Rounds rounds = {0};
    const bool ok = field_add_powered(&rounds.power, stack, error) &&
                    field_add_powered(&rounds.rise, stack, error) &&
                    field_add_powered(&rounds.last_step, stack, error) &&
                    iterate(&rounds, solver, stack, leakage, field, balance, span, error);
    field_free(&rounds.power);
    field_free(&rounds.rise);
    field_free(&rounds.last_step);
    return ok;
}
