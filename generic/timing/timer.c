/* The timer's updates: down the trails that changes have left, and back up to the root. */
#include "base/memory.h"
#include "timing/timer_journal.h"

#define SLEW_PROBE 1.0 /* ps, over which a gate's sensitivity to its input slew is taken */

static bool reduce_net(Timer *timer, int32_t driver, Error *error)
{
    const TimerNet *net = timer->pins[driver].net;
    if (!RESERVE(timer->branches, timer->branch_capacity, net->node_count, error)) {
        return false;
    }
    RcBranch *branches = timer->branches;
    for (size_t s = 0; s < timer->scenarios.count; s++) {
        const double *ohms = net->ohms + s * net->node_count;
        for (size_t i = 0; i < net->node_count; i++) {
            branches[i] = rc_branch(net->nodes[i].parent, ohms[i], net->nodes[i].capacitance);
        }
        FOR_TERMINALS (terminal, net) {
            branches[terminal->node].beyond.y1 += timer_timing(timer, terminal->pin, s)->load;
        }
        timer_timing(timer, driver, s)->net = rc_tree_reduce(branches, net->node_count);
        FOR_TERMINALS (terminal, net) {
            timer_timing(timer, terminal->pin, s)->elmore = branches[terminal->node].elmore;
        }
    }
    return true;
}

/* Through the gate's own delay, and through the slew that it hands on to gates that are `onward`
 * ps/ps sensitive. */
static double slew_sensitivity(const Gate *gate, GateInput input, double load, double onward)
{
    const HeatedArc arc = gate_arc_at(gate, input.edge, input.celsius);
    const double slower = input.slew + SLEW_PROBE;
    return (arc.derate * (arc_delay(&arc, slower, load) - arc_delay(&arc, input.slew, load)) +
            onward * (arc_slew(&arc, slower, load) - arc_slew(&arc, input.slew, load))) /
           SLEW_PROBE;
}

static void time_stage(Timer *timer, int32_t number, size_t scenario)
{
    const PinRecord *record = &timer->pins[number];
    const TimerPin *pin = &record->pin;
    PinTiming *own = timer_timing(timer, number, scenario);
    own->timed_slew = own->slew = pin->gate ? own->slew : timer->root_slew;
    const GateInput input = {pin->edge, own->slew, own->celsius};
    const NetDriver driver = pin->gate ? gate_driver(pin->gate, input, own->net, timer->release)
                                       : port_driver(pin->thresholds, pin->edge, own->slew);
    double onward = 0;
    FOR_TERMINALS (terminal, record->net) {
        PinTiming *timing = timer_timing(timer, terminal->pin, scenario);
        const GateTimes times =
            driver_at_pin(&driver, timing->elmore, timer->pins[terminal->pin].pin.thresholds);
        timing->delay = times.delay;
        timing->slew = times.slew;
        onward += timing->sensitivity / (double)record->net->terminal_count;
    }
    own->sensitivity = pin->gate ? slew_sensitivity(pin->gate, input, driver.effective, onward) : 0;
    timer->stages_timed++;
}

static double own_drift(const Timer *timer, int32_t pin)
{
    double drift = 0;
    for (size_t s = 0; s < timer->scenarios.count; s++) {
        const PinTiming *timing = timer_timing(timer, pin, s);
        drift = larger(drift, fabs(timing->slew - timing->timed_slew));
    }
    return drift;
}

static bool retime(Timer *timer, int32_t number, Error *error)
{
    PinRecord *record = &timer->pins[number];
    FOR_TERMINALS (terminal, record->net) {
        if (!timer_save(timer, terminal->pin, error)) {
            return false;
        }
    }
    if (record->net_stale && !reduce_net(timer, number, error)) {
        return false;
    }
    for (size_t s = 0; s < timer->scenarios.count; s++) {
        time_stage(timer, number, s);
    }
    record->net_stale = record->stage_stale = false;
    return true;
}

static double excess(double value, double limit)
{
    return value > limit ? value / limit - 1 : 0;
}

static Range arrivals_through(const Timer *timer, int32_t pin, size_t scenario)
{
    const Range below = timer_below(timer, pin, scenario);
    const double delay = timer_timing(timer, pin, scenario)->delay;
    return (Range){below.low + delay, below.high + delay};
}

/* The logarithm of a sum of exponentials, in place of each end. Being associative, it rounds the
 * extremes of the whole tree alike however the sinks are grouped. */
static Range softened(const Timer *timer, const TimerNet *net, size_t scenario, Range hard)
{
    const double sharpness = 1 / timer->softness;
    double early = 0, late = 0;
    FOR_TERMINALS (terminal, net) {
        const Range arrivals = arrivals_through(timer, terminal->pin, scenario);
        early += exp(sharpness * (hard.low - arrivals.low));
        late += exp(sharpness * (arrivals.high - hard.high));
    }
    return (Range){hard.low - timer->softness * log(early),
                   hard.high + timer->softness * log(late)};
}

static void sum_up(Timer *timer, int32_t number)
{
    PinRecord *record = &timer->pins[number];
    for (size_t s = 0; s < timer->scenarios.count; s++) {
        PinTiming *own = timer_timing(timer, number, s);
        Range below = EMPTY_RANGE;
        own->violation = excess(own->net.y1, record->pin.limits.load);
        FOR_TERMINALS (terminal, record->net) {
            const PinTiming *timing = timer_timing(timer, terminal->pin, s);
            const Range arrivals = arrivals_through(timer, terminal->pin, s);
            below = (Range){smaller(below.low, arrivals.low), larger(below.high, arrivals.high)};
            own->violation += timing->violation +
                              excess(timing->slew, timer->pins[terminal->pin].pin.limits.slew);
        }
        own->below = timer->softness > 0 && isfinite(below.low)
                         ? softened(timer, record->net, s, below)
                         : below;
    }
    record->drift = 0;
    FOR_TERMINALS (terminal, record->net) {
        const PinRecord *child = &timer->pins[terminal->pin];
        if (child->net) {
            record->drift =
                larger(record->drift, larger(child->drift, own_drift(timer, terminal->pin)));
        }
    }
    record->stale_below = false;
}

static bool needs_retiming(const Timer *timer, int32_t number, double tolerance)
{
    const PinRecord *record = &timer->pins[number];
    return record->net_stale || record->stage_stale || own_drift(timer, number) > tolerance;
}

/* Lists a pin for this update if its stage, or one below, has changed. */
static bool consider(Timer *timer, int32_t number, double tolerance, size_t *count, Error *error)
{
    const PinRecord *record = &timer->pins[number];
    if (!record->net || !(record->stale_below || record->drift > tolerance ||
                          needs_retiming(timer, number, tolerance))) {
        return true;
    }
    if (!RESERVE(timer->visits, timer->visit_capacity, *count + 1, error)) {
        return false;
    }
    timer->visits[(*count)++] = number;
    return timer_save(timer, number, error);
}

bool timer_update(Timer *timer, double tolerance, Error *error)
{
    size_t count = 0;
    if (!consider(timer, 0, tolerance, &count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const int32_t number = timer->visits[i];
        if (needs_retiming(timer, number, tolerance) && !retime(timer, number, error)) {
            return false;
        }
        FOR_TERMINALS (terminal, timer->pins[number].net) {
            if (!consider(timer, terminal->pin, tolerance, &count, error)) {
                return false;
            }
        }
    }
    while (count > 0) {
        sum_up(timer, timer->visits[--count]);
    }
    return true;
}

double timer_arrival(const Timer *timer, int32_t pin, size_t scenario)
{
    double arrival = 0;
    for (int32_t driver; (driver = timer->pins[pin].driver) != NONE; pin = driver) {
        const PinTiming *above = timer_timing(timer, driver, scenario);
        arrival += timer_timing(timer, pin, scenario)->delay +
                   above->sensitivity * (above->slew - above->timed_slew);
    }
    return arrival;
}
