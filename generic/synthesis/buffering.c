#include "synthesis/buffering.h"

#define BRANCHING 2.0 /* inputs that a buffer must drive, if a tree is ever to close */
#define ROOMY 3.0     /* inputs' worth of load that leave room for the wire between two */

bool buffering_apply(const Buffering *buffering, Tree *tree, Error *error)
{
    const StageLimits limits = buffering->limits;
    const bool limited = limits.load > 0 || limits.slew > 0;
    if (limited && buffering->kinds.count == 0) {
        return fail(error, ERROR_USAGE, "%s needs -buffer",
                    given(limits.load) ? "-max_load" : "-max_slew");
    }
    if (!limited && buffering->kinds.count > 0) {
        return fail(error, ERROR_USAGE, "-buffer needs -max_load or -max_slew");
    }
    tree->limits = limited ? limits : tree->limits;
    const Gate *first = buffering->kinds.items;
    if (limited && first->characterized) {
        tree->edge = first->edge;
        tree->pin_tref = first->tref;
        tree->sink_tc = first->sink_tc;
    }
    for (size_t i = 0; i < buffering->kinds.count; i++) {
        if (!tree_add_gate(tree, &buffering->kinds.items[i], error)) {
            return false;
        }
    }
    return true;
}

static RatedDriver drive_within(const Sizer *sizer, double resistance, double share)
{
    const double lag = given_or(sizer->limits.slew, INFINITY) / (log(9) * sizer->heating);
    return (RatedDriver){PS_PER_OHM_FF * resistance,
                         {share * given_or(sizer->limits.load, INFINITY), share * lag}};
}

RatedDriver sizer_drive(const Sizer *sizer, double resistance)
{
    return drive_within(sizer, resistance, sizer->share);
}

static double share_taken(const Sizer *sizer, double resistance, Downstream downstream)
{
    const RatedDriver drive = drive_within(sizer, resistance, 1);
    return drive_fill(&drive, downstream);
}

bool sizer_allows(const Sizer *sizer, double resistance, Downstream downstream)
{
    return share_taken(sizer, resistance, downstream) <= 1;
}

/* The share of the limits that `driver` needs for some inputs of `driven`. */
static double share_for_inputs(const Sizer *sizer, const Gate *driver, const Gate *driven,
                               double inputs)
{
    return share_taken(sizer, driver->resistance, (Downstream){inputs * driven->capacitance});
}

Sizer sizer_for(const Buffering *buffering, double heating, double share)
{
    Sizer sizer = {buffering->kinds, buffering->limits, heating};
    double needed = 1 - 1e-6; /* short of the limit by more than rounding */
    for (size_t i = 0; i < sizer.kinds.count; i++) {
        const Gate *kind = &sizer.kinds.items[i];
        needed = smaller(needed, share_for_inputs(&sizer, kind, kind, ROOMY));
    }
    sizer.share = larger(share, needed);
    return sizer;
}

static bool fail_limits(const Sizer *sizer, const char *who, const char *what, double load,
                        Error *error)
{
    const bool by_load = load >= sizer->limits.load || !given(sizer->limits.slew);
    return fail(error, ERROR_UNSOLVED, "%s %s, %g fF, within %s %g%s", who, what, load,
                by_load ? "-max_load" : "-max_slew",
                by_load ? sizer->limits.load : sizer->limits.slew,
                !by_load && sizer->heating > 1 ? " in every scenario" : "");
}

static double least_input(const Sizer *sizer)
{
    double least = INFINITY;
    for (size_t i = 0; i < sizer->kinds.count; i++) {
        least = smaller(least, sizer->kinds.items[i].capacitance);
    }
    return least;
}

int sizer_default_buffer(const Sizer *sizer, double load, Error *error)
{
    int best = NONE;
    double most = -INFINITY;
    bool any_branches = false;
    for (size_t i = 0; i < sizer->kinds.count; i++) {
        const Gate *kind = &sizer->kinds.items[i];
        const bool branches = share_for_inputs(sizer, kind, kind, BRANCHING) < sizer->share;
        const RatedDriver drive = sizer_drive(sizer, kind->resistance);
        const double spare =
            smaller(drive.most.load, drive.most.lag / drive.resistance) - ROOMY * kind->capacitance;
        if (branches && sizer_allows(sizer, kind->resistance, (Downstream){load}) && spare > most) {
            best = (int)i;
            most = spare;
        }
        any_branches = any_branches || branches;
    }
    if (best == NONE) {
        fail_limits(sizer, "no buffer can drive",
                    any_branches ? "the heaviest sink" : "two buffers and the wire between them",
                    any_branches ? load : BRANCHING * least_input(sizer), error);
    }
    return best;
}

/* A kind may stand in for the default buffer if it is no fuller than the plan, or than the default
 * buffer. */
static bool can_serve(const Sizer *sizer, const Duty *duty, const Gate *kind)
{
    const Gate *default_buffer = &sizer->kinds.items[duty->default_buffer];
    for (size_t i = 0; i < duty->count; i++) {
        if (share_taken(sizer, kind->resistance, duty->downstreams[i]) >
            larger(sizer->share,
                   share_taken(sizer, default_buffer->resistance, duty->downstreams[i]))) {
            return false;
        }
    }
    return kind->capacitance <= default_buffer->capacitance ||
           share_for_inputs(sizer, default_buffer, kind, 2 * ROOMY) <= sizer->share;
}

/* Near the driver, polarity is put right first, and then the size. */
static int shortcomings(const Sizer *sizer, const Duty *duty, const Gate *kind)
{
    if (!given(duty->driver)) {
        return 0;
    }
    const bool too_large = !sizer_allows(sizer, duty->driver, (Downstream){kind->capacitance});
    return duty->should_invert ? 2 * !kind->inverting + too_large : 2 * too_large + kind->inverting;
}

int sizer_choose(const Sizer *sizer, const Duty *duty)
{
    double load = 0;
    for (size_t i = 0; i < duty->count; i++) {
        load = larger(load, duty->downstreams[i].load);
    }
    int best = duty->default_buffer, fewest = INT32_MAX;
    double least = INFINITY;
    for (size_t i = 0; i < sizer->kinds.count; i++) {
        const Gate *kind = &sizer->kinds.items[i];
        const int unmet = shortcomings(sizer, duty, kind);
        const double gain = kind->capacitance > 0 ? load / kind->capacitance : INFINITY;
        const double effort = gate_delay(kind, kind->tref, load) / log(2 + gain);
        if ((unmet < fewest || (unmet == fewest && effort < least)) &&
            can_serve(sizer, duty, kind)) {
            best = (int)i;
            fewest = unmet;
            least = effort;
        }
    }
    return best;
}

bool sizer_check_driver(const Sizer *sizer, double resistance, Error *error)
{
    const double load = least_input(sizer);
    return sizer_allows(sizer, resistance, (Downstream){load}) ||
           fail_limits(sizer, "-driver cannot drive", "the smallest buffer", load, error);
}

bool check_buffer_count(size_t depth, double count, Error *error)
{
    if (depth > MAX_BUFFER_DEPTH) {
        return fail(error, ERROR_LIMIT,
                    "the limits call for more than %d buffers in a row: raise -max_load or "
                    "-max_slew, or give other buffers",
                    MAX_BUFFER_DEPTH);
    }
    return count <= MAX_BUFFERS ||
           fail(error, ERROR_LIMIT,
                "the limits call for more than %d buffers: raise -max_load or -max_slew",
                MAX_BUFFERS);
}
