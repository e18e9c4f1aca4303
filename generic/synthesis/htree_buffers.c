#include "synthesis/htree_buffers.h"

#define HTREE_SHARE 0.65 /* of the limits: nothing is known yet of the heat that is to come */

/* The way from a sink to the driver. */
typedef struct {
    const HTreePlan *plan;
    Sizer sizer;
    int default_buffer;
    Downstream downstream; /* below the point reached */
    bool inverted;
    ArmBuffer *buffers;
    size_t depth;
    double count; /* of buffers in the whole tree */
} Ascent;

static Downstream doubled(Downstream downstream)
{
    return (Downstream){2 * downstream.load, downstream.lag};
}

static bool add_buffer(Ascent *ascent, HTreeArm *arm, int level, double fraction, Error *error)
{
    ascent->count += ldexp(1, level);
    if (!check_buffer_count(ascent->depth + 1, ascent->count, error)) {
        return false;
    }
    const Duty duty = {ascent->default_buffer, &ascent->downstream, 1, ascent->inverted,
                       level == 0 ? ascent->plan->driver : NAN};
    const int kind = sizer_choose(&ascent->sizer, &duty);
    const Gate *gate = &ascent->sizer.kinds.items[kind];
    ascent->buffers[ascent->depth++] = (ArmBuffer){fraction, (int16_t)kind};
    arm->buffer_count++;
    ascent->downstream = (Downstream){gate->capacitance};
    ascent->inverted ^= gate->inverting;
    return true;
}

/* Goes up an arm and through the tap at its top, leaving a downstream that a buffer there can
 * drive. The last buffer of an arm stands short of the tap if it can, which leaves the tap room to
 * move.
 */
static bool climb_arm(Ascent *ascent, HTreeArm *arm, int level, Error *error)
{
    const Gate *default_buffer = &ascent->sizer.kinds.items[ascent->default_buffer];
    const RatedDriver drive = sizer_drive(&ascent->sizer, default_buffer->resistance);
    for (double left = arm->length;;) {
        const Downstream top =
            doubled(downstream_behind_wire(ascent->downstream, arm->metal, left));
        if (drive_fill(&drive, top) <= 1) {
            ascent->downstream = top;
            return true;
        }
        const Downstream rest =
            downstream_behind_wire((Downstream){default_buffer->capacitance}, arm->metal, left / 4);
        const double wanted = drive_fill(&drive, doubled(rest)) <= 1 ? 0.75 * left : left;
        const double output_wire =
            smaller(wanted, drive_reach(&drive, arm->metal, ascent->downstream));
        ascent->downstream = downstream_behind_wire(ascent->downstream, arm->metal, output_wire);
        left -= output_wire;
        if (!add_buffer(ascent, arm, level, left > 0 ? 1 - left / arm->length : 1, error)) {
            return false;
        }
    }
}

/* Whether the driver can take the tree as it stands. A lone pin may use up the headroom. */
static bool driver_suffices(const Ascent *ascent, const HTreeArm *root)
{
    const RatedDriver drive = sizer_drive(&ascent->sizer, ascent->plan->driver);
    return !ascent->inverted &&
           (drive_fill(&drive, ascent->downstream) <= 1 ||
            (root->buffer_count > 0 &&
             sizer_allows(&ascent->sizer, ascent->plan->driver, ascent->downstream)));
}

static Downstream unbuffered_downstream(const HTreePlan *plan, const HTreeArm *arms)
{
    Downstream downstream = {plan->load};
    for (int level = plan->levels; level > 0; level--) {
        downstream =
            doubled(downstream_behind_wire(downstream, arms[level].metal, arms[level].length));
    }
    return downstream;
}

bool htree_place_buffers(const HTreePlan *plan, HTreeArm *arms, ArmBuffer *room, Error *error)
{
    Ascent ascent = {plan, sizer_for(&plan->buffering, 1, HTREE_SHARE),
                     .downstream = unbuffered_downstream(plan, arms), .buffers = room};
    if (driver_suffices(&ascent, &arms[0])) {
        return true;
    }
    ascent.downstream = (Downstream){plan->load};
    ascent.default_buffer = sizer_default_buffer(&ascent.sizer, plan->load, error);
    bool ok =
        ascent.default_buffer != NONE && sizer_check_driver(&ascent.sizer, plan->driver, error);
    for (int level = plan->levels; ok && level > 0; level--) {
        arms[level].buffers = room + ascent.depth;
        ok = climb_arm(&ascent, &arms[level], level, error);
    }
    arms[0].buffers = room + ascent.depth;
    while (ok && !driver_suffices(&ascent, &arms[0])) {
        ok = add_buffer(&ascent, &arms[0], 0, 0, error);
    }
    return ok;
}
