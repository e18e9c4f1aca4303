/* Uniformization. A forward Euler step no longer than any node's own time constant is stable. The
 * mean of the states after 0, 1, 2 ... such steps, weighted by the Poisson distribution whose mean
 * is the interval over the step, is the exact state at the end of the interval. */
#include "thermal/forward_march.h"

#include <string.h>

#include "base/memory.h"
#include "base/vector.h"

#define NEGLIGIBLE 1e-6 /* share of the interval */

/* A row by cosine modes costs about so many steps, and with inclusions MOST_FORWARD_STEPS. */
enum { MOST_STEPS_IF_UNIFORM = 36 };

/* A step's flows count for as long as the chance that it is taken. The shares are made to sum to 1,
 * so that heat is conserved. Returns how many steps there are, or 0 if that is over `most`. */
static size_t find_shares(double mean, size_t most, double *shares)
{
    double exactly = exp(-mean), more = -expm1(-mean), sum = 0; /* chances of `count` steps */
    size_t count = 0;
    for (; more > NEGLIGIBLE * smaller(mean, 1); count++) {
        if (count == most) {
            return 0;
        }
        sum += shares[count] = more;
        exactly *= mean / (double)(count + 1);
        more -= exactly;
    }
    for (size_t i = 0; i < count; i++) {
        shares[i] /= sum;
    }
    return count;
}

static bool plan_steps(ForwardMarch *march, Error *error)
{
    const CellNetwork *network = &march->network;
    if (!ALLOCATE(march->loss, network->count, error)) {
        return false;
    }
    const double rate = cell_network_fastest_rate(network, march->loss);
    const size_t most =
        network->inclusions.layer_count ? MOST_FORWARD_STEPS : MOST_STEPS_IF_UNIFORM;
    march->step = 1 / rate;
    march->steps = rate * march->interval < (double)most
                       ? find_shares(rate * march->interval, most, march->shares)
                       : 0;
    return true;
}

static bool start(ForwardMarch *march, const StackField *rise, const Work *work, Error *error)
{
    const CellNetwork *network = &march->network;
    const size_t count = network->count, cells = stack_cells(network->stack);
    if (!ALLOCATE(march->rise, 4 * count, error)) {
        return false;
    }
    march->trial = march->rise + count;
    march->change = march->trial + count;
    march->gains = march->change + count;
    for (size_t i = 0; i + 1 < count; i++) {
        if (!work_check_at(work, i, error)) {
            return false;
        }
        march->gains[i] = march->step / network->capacities[i];
    }
    for (size_t layer = 0; layer < network->ladder.depth; layer++) {
        memcpy(march->rise + layer * cells, rise->layers[layer], cells * sizeof(double));
    }
    memcpy(march->rise + cell_network_overhangs(network), rise->overhangs, sizeof rise->overhangs);
    return true;
}

bool forward_march_create(ForwardMarch **march, const DieStack *stack, double interval,
                          const StackField *rise, WorkSpan span, Error *error)
{
    ForwardMarch *made;
    *march = NULL;
    if (!ALLOCATE(made, 1, error)) {
        return false;
    }
    made->interval = interval;
    const bool ok = cell_network_build(&made->network, stack, span, error) &&
                    plan_steps(made, error) &&
                    (made->steps == 0 || start(made, rise, span.work, error));
    if (ok && made->steps > 0) {
        *march = made;
    } else {
        forward_march_free(made);
    }
    return ok;
}

void forward_march_free(ForwardMarch *march)
{
    if (march) {
        cell_network_free(&march->network);
        free(march->rise);
        free(march->loss);
        free(march);
    }
}

/* Takes a step from the trial, of which `weight` times counts toward the interval's change. */
WIDEST_VECTORS static void take_step(const ForwardMarch *march, double weight)
{
    const double *gains = march->gains, *loss = march->loss;
    double *trial = march->trial, *change = march->change;
#pragma omp simd
    for (size_t i = 0; i < march->network.count; i++) {
        const double fall = gains[i] * loss[i];
        trial[i] -= fall;
        change[i] -= weight * fall;
    }
}

bool forward_march_advance(ForwardMarch *march, const StackField *power, StackField *cells,
                           HeatBalance *balance, WorkSpan span, Error *error)
{
    const CellNetwork *network = &march->network;
    const size_t count = network->count, size = stack_cells(network->stack);
    memcpy(march->trial, march->rise, count * sizeof(double));
    memset(march->change, 0, count * sizeof(double));
    balance->heat_out = 0;
    for (size_t i = 0; i < march->steps; i++) {
        if (!work_step(span, i, march->steps, 1, error) ||
            !cell_network_conduct(network, march->trial, march->loss, span.work, error)) {
            return false;
        }
        for (size_t layer = 0; layer < network->ladder.depth; layer++) {
            if (power->layers[layer]) {
                vector_mix(march->loss + layer * size, 1, -1, power->layers[layer], size);
            }
        }
        balance->heat_out -= march->shares[i] * march->loss[count - 1];
        take_step(march, march->shares[i] * march->interval / march->step);
    }
    balance->stored = vector_dot(network->capacities, march->change, count - 1) / march->interval;
    vector_mix(march->rise, 1, 1, march->change, count);
    for (size_t layer = 0; layer < network->ladder.depth; layer++) {
        if (cells->layers[layer]) {
            memcpy(cells->layers[layer], march->rise + layer * size, size * sizeof(double));
        }
    }
    memcpy(cells->overhangs, march->rise + cell_network_overhangs(network),
           sizeof cells->overhangs);
    return true;
}
