/* Under constant power, each of the network's own modes decays by exp(-z) in an interval, where z
 * is the interval over its time constant. A backward Euler step of STEP intervals multiplies it by
 * w = 1 / (1 + STEP z) instead, and a weighted sum of several such steps by a polynomial in w. With
 * these weights that polynomial is within 0.031 % of 1 - exp(-z) of the exponential, for every z.
 * So an interval of any length takes the same few solves, all with one matrix. */
#include "thermal/heat_march.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/vector.h"
#include "thermal/steady_state.h"

#define STEP 0.136

/* A minimax fit. They sum to 1, and with the steps' times to one interval, so heat is conserved. */
static const double weights[] = {-0.0198200983544, 0.558301261962, -4.98640421537,   19.8430810193,
                                 -38.4492760404,   34.2893989882,  -10.2352809153376};

bool heat_march_start(HeatMarch *march, const StackField *rise, WorkSpan span, Error *error)
{
    const DieStack *stack = march->stack;
    if (!forward_march_create(&march->forward, stack, march->interval, rise,
                              work_part(span, 0, 0.2), error)) {
        return false;
    }
    if (march->forward) {
        return true;
    }
    march->solver =
        stack_solver_create(stack, STEP * march->interval, work_part(span, 0.2, 0.5), error);
    if (!march->solver || !field_add_all(&march->rise, stack, error) ||
        !field_add_all(&march->trial, stack, error)) {
        return false;
    }
    field_copy(&march->rise, rise, stack);
    return stack_solver_to_modes(march->solver, &march->rise, work_part(span, 0.5, 0.8), error) &&
           stack_solver_heat_held(march->solver, &march->rise, &march->held,
                                  work_part(span, 0.8, 1), error);
}

void heat_march_free(HeatMarch *march)
{
    forward_march_free(march->forward);
    stack_solver_free(march->solver);
    field_free(&march->rise);
    field_free(&march->trial);
}

/* Makes the rise the sum of `keep` times itself and `weight` times the trial. */
static void mix_trial(HeatMarch *march, double keep, double weight)
{
    for (size_t layer = 0; layer < stack_depth(march->stack); layer++) {
        vector_mix(march->rise.layers[layer], keep, weight, march->trial.layers[layer],
                   stack_cells(march->stack));
    }
    for (size_t side = 0; side < DIE_SIDES; side++) {
        vector_mix(march->rise.overhangs[side], keep, weight, march->trial.overhangs[side],
                   OVERHANG_NODES);
    }
}

/* Gives the mean of the W that reach the air. */
static bool take_steps(HeatMarch *march, const StackField *power, double *heat_out, WorkSpan span,
                       Error *error)
{
    double lost = 0; /* since the interval began, in W intervals */
    *heat_out = 0;
    field_copy(&march->trial, &march->rise, march->stack);
    for (size_t i = 0; i < COUNT_OF(weights); i++) {
        double watts;
        if (!stack_solver_step(march->solver, power, &march->trial, &watts,
                               work_share(span, i, COUNT_OF(weights)), error)) {
            return false;
        }
        lost += STEP * watts;
        *heat_out += weights[i] * lost;
        mix_trial(march, i > 0, weights[i]);
    }
    return true;
}

static bool advance_by_modes(HeatMarch *march, const StackField *power, StackField *cells,
                             HeatBalance *balance, WorkSpan span, Error *error)
{
    const double held = march->held;
    if (!stack_solver_to_modes(march->solver, power, work_part(span, 0, 0.05), error) ||
        !take_steps(march, power, &balance->heat_out, work_part(span, 0.05, 0.85), error) ||
        !stack_solver_heat_held(march->solver, &march->rise, &march->held,
                                work_part(span, 0.85, 0.9), error)) {
        return false;
    }
    balance->stored = (march->held - held) / march->interval;
    field_copy(cells, &march->rise, march->stack);
    return stack_solver_to_cells(march->solver, cells, work_part(span, 0.9, 1), error);
}

bool heat_march_advance(HeatMarch *march, const StackField *power, StackField *cells,
                        HeatBalance *balance, WorkSpan span, Error *error)
{
    const DieStack *stack = march->stack;
    const WorkSpan rest = work_part(span, 0.05, 1);
    if (!leakage_add(march->leakage, stack, cells, power, &balance->leakage,
                     work_part(span, 0, 0.05), error)) {
        return false;
    }
    if (balance->leakage > MAX_MAGNITUDE) {
        return leakage_fail_runaway(march->leakage, error);
    }
    balance->power = field_sum(power, stack);
    if (!(march->forward ? forward_march_advance(march->forward, power, cells, balance, rest, error)
                         : advance_by_modes(march, power, cells, balance, rest, error))) {
        return false;
    }
    const bool mostly_leakage = 2 * balance->leakage > balance->power;
    return check_not_molten(cells, stack, balance->power, error) ||
           (mostly_leakage && leakage_fail_runaway(march->leakage, error));
}
