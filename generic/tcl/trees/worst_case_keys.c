#include "tcl/trees/worst_case_keys.h"

#include "base/memory.h"
#include "thermal/power_budget.h"

#define NOTABLE_ERROR 0.05 /* of the skew */

/* The ps by which the skew would be less, were the block at the other end of its range. */
static double share_of(const Envelope *envelope, const WorstCase *worst, size_t block)
{
    const PowerRange range = envelope->blocks[block];
    const double slope = worst->effects[block].slope;
    return slope * (worst->watts[block] - range.watts.low - (slope > 0 ? 0 : range.reach));
}

static Tcl_Obj *new_effect(Call *call, const Envelope *envelope, const WorstCase *worst,
                           Claim claim)
{
    Tcl_Obj *dict = Tcl_NewDictObj();
    dict_put(dict, "name", new_text(names_text(&envelope->names, claim.block)));
    dict_put_number(call, dict, "share", claim.gain);
    dict_put_number(call, dict, "slope", worst->effects[claim.block].slope);
    dict_put_number(call, dict, "swing", worst->effects[claim.block].swing);
    return dict;
}

bool put_worst_case(Call *call, Tcl_Obj *dict, const Envelope *envelope, const WorstCase *worst)
{
    const size_t count = envelope_size(envelope);
    Claim *shares;
    if (!ALLOCATE(shares, count, &call->error)) {
        return false;
    }
    Tcl_Obj *powers = Tcl_NewDictObj(), *blocks = new_list();
    for (size_t i = 0; i < count; i++) {
        dict_put_number(call, powers, names_text(&envelope->names, i), worst->watts[i]);
        shares[i] = (Claim){share_of(envelope, worst, i), i};
    }
    claims_sort(shares, count);
    for (size_t i = 0; i < count; i++) {
        list_append(blocks, new_effect(call, envelope, worst, shares[i]));
    }
    free(shares);
    const double skew = range_width(worst->arrivals), error = fabs(skew - worst->linear_skew);
    dict_put(dict, "powers", powers);
    dict_put_number(call, dict, "linear_skew", worst->linear_skew);
    dict_put_number(call, dict, "linear_error", error);
    dict_put(dict, "blocks", blocks);
    for (int i = 0; i < envelope->warnings.count; i++) {
        warn(&call->warnings, "%s", envelope->warnings.messages[i]);
    }
    if (error > NOTABLE_ERROR * skew + 1e-9 * fabs(worst->arrivals.high)) {
        warn(&call->warnings,
             "the linear model is off by %.3g ps here, so another workload may be somewhat worse",
             error);
    }
    return true;
}
