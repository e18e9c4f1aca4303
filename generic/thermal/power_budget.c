#include "thermal/power_budget.h"

#include "base/memory.h"

bool power_budget_start(PowerBudget *budget, const Envelope *envelope, Error *error)
{
    *budget = (PowerBudget){envelope};
    return ALLOCATE(budget->gains, envelope_size(envelope), error) &&
           ALLOCATE(budget->claims, envelope_size(envelope), error);
}

void power_budget_free(PowerBudget *budget)
{
    free(budget->gains);
    free(budget->claims);
}

static int compare_claims(const void *first, const void *second)
{
    const Claim *a = first, *b = second;
    return a->gain != b->gain ? (a->gain < b->gain) - (a->gain > b->gain)
                              : (a->block > b->block) - (a->block < b->block);
}

void claims_sort(Claim *claims, size_t count)
{
    qsort(claims, count, sizeof *claims, compare_claims);
}

/* Each block that gains takes all that it can, those that gain most first. */
double power_budget_spend(const PowerBudget *budget, double *watts)
{
    const Envelope *envelope = budget->envelope;
    size_t count = 0;
    double wanted = 0, sum = 0;
    for (size_t i = 0; i < envelope_size(envelope); i++) {
        budget->claims[count] = (Claim){budget->gains[i], i};
        count += budget->gains[i] > 0;
        wanted += budget->gains[i] > 0 ? envelope->blocks[i].reach : 0;
        if (watts) {
            watts[i] = envelope->blocks[i].watts.low;
        }
    }
    double left = envelope->bounded ? envelope->spare : INFINITY;
    if (wanted > left) {
        claims_sort(budget->claims, count);
    }
    for (size_t i = 0; i < count && left > 0; i++) {
        const Claim claim = budget->claims[i];
        const Range range = envelope->blocks[claim.block].watts;
        const double more = smaller(range_width(range), left);
        sum += claim.gain * more;
        left -= more;
        if (watts) {
            watts[claim.block] = more < range_width(range) ? range.low + more : range.high;
        }
    }
    return sum;
}
