/* thermal_profile. */
#include "base/memory.h"
#include "tcl/wire/wire_commands.h"

enum { DEFAULT_POINTS = 101, MAX_PROFILE_POINTS = 1 << 22 };

typedef struct {
    SegmentQuery on;
    int points;
    double at;
} ProfileQuery;

static const Option profile_options[] = {
    OPTION_GROUP(segment_options, offsetof(ProfileQuery, on)),
    {"-points", &count_type, offsetof(ProfileQuery, points), NULL, NULL,
     "how many to list, evenly spaced from end to end (101); the solution does not depend on it"},
    {"-at", &number_type, offsetof(ProfileQuery, at), "um", NULL,
     "gives only the temperature this far from the start"},
    {NULL},
};

static bool check_query(const ProfileQuery *query, double length, Error *error)
{
    if (given(query->at) && query->points != NONE) {
        return fail(error, ERROR_USAGE, "give -at or -points, not both");
    }
    if (query->at < 0 || query->at > length * (1 + 1e-12)) {
        return fail(error, ERROR_VALUE, "-at %g is not on the wire, which runs from 0 to %g um",
                    query->at, length);
    }
    if (query->points == 1 || query->points > MAX_PROFILE_POINTS) {
        return fail(error, query->points == 1 ? ERROR_VALUE : ERROR_LIMIT,
                    "-points must be from 2 to %d", MAX_PROFILE_POINTS);
    }
    return true;
}

static bool put_samples(Call *call, Tcl_Obj *dict, const SettledSegment *settled, Sample *samples,
                        size_t count)
{
    const double length = settled->segment->length;
    for (size_t i = 0; i < count; i++) {
        samples[i].x = i + 1 < count ? length * (double)i / (double)(count - 1) : length;
    }
    settled_sample(settled, samples, count);
    Tcl_Obj *positions = new_list(), *temperatures = new_list();
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = work_check_at(&call->work, i, &call->error);
        list_append(positions, new_number(call, samples[i].x));
        list_append(temperatures, new_number(call, samples[i].y));
    }
    dict_put(dict, "positions", positions);
    dict_put(dict, "temperatures", temperatures);
    return ok;
}

static void put_heating(Call *call, Tcl_Obj *dict, const SettledSegment *settled)
{
    dict_put_number(call, dict, "heat_generated", settled->budget.generated);
    dict_put_number(call, dict, "heat_to_die", settled->budget.to_die);
    dict_put_number(call, dict, "heat_to_ambient", settled->budget.to_ambient);
    dict_put_number(call, dict, "heat_to_ends", settled->budget.to_ends);
    const double critical = segment_critical_current(settled->segment);
    if (isfinite(critical)) {
        dict_put_number(call, dict, "critical_current", critical);
    }
}

static bool return_profile(Call *call, const SettledSegment *settled, int points)
{
    const size_t count = points == NONE ? DEFAULT_POINTS : (size_t)points;
    Sample peak, *samples;
    if (!settled_peak(settled, &peak, &call->error) || !ALLOCATE(samples, count, &call->error)) {
        return false;
    }
    Tcl_Obj *dict = Tcl_NewDictObj();
    const bool listed = put_samples(call, dict, settled, samples, count);
    free(samples);
    if (!listed) {
        discard(dict);
        return false;
    }
    dict_put_number(call, dict, "peak", peak.y);
    dict_put_number(call, dict, "peak_position", peak.x);
    dict_put_number(call, dict, "mean", settled_mean(settled));
    dict_put_number(call, dict, "resistance",
                    settled_resistance(settled, 0, settled->segment->length).total);
    if (segment_is_heated(settled->segment)) {
        put_heating(call, dict, settled);
    }
    return call_return_dict(call, dict);
}

static bool run_profile(Call *call, void *arguments)
{
    const ProfileQuery *query = arguments;
    const Segment *segment = &((const SegmentObject *)query->on.object->data)->segment;
    const bool one_point = given(query->at);
    SettledSegment settled = {0};
    const bool ok =
        check_query(query, segment->length, &call->error) &&
        segment_settle(segment, query_die(&query->on), &settled, one_point ? NULL : &call->warnings,
                       &call->error) &&
        (one_point ? call_return(call, new_number(call, settled_temperature(&settled, query->at)))
                   : return_profile(call, &settled, query->points));
    settled_free(&settled);
    return ok;
}

static const ResultKey profile_keys[] = {
    {"positions", "um", "from the start"},
    {"temperatures", "C", "of the metal there"},
    {"peak", "C", "of the whole wire, between the listed points too"},
    {"peak_position", "um", "where it is"},
    {"mean", "C", "over the whole wire"},
    {"resistance", "ohm", "from end to end, at these temperatures"},
    {"heat_generated", "W", "a heated wire: by the current and by -heat"},
    {"heat_to_die", "W", "a heated wire: through the dielectric beneath"},
    {"heat_to_ambient", "W", "a heated wire: upward"},
    {"heat_to_ends", "W", "a heated wire: through its two ends"},
    {"critical_current", "mA", "a heated wire with a positive tcr: where runaway sets in"},
    {"warnings", NULL, "assumptions that the result rests on"},
    {NULL},
};

const Command thermal_profile_command = {
    .name = "thermal_profile",
    .summary = "Gives the temperature of a segment's metal.",
    .options = profile_options,
    .size = sizeof(ProfileQuery),
    .run = run_profile,
    .returns = "a dict, or with -at the temperature in C",
    .keys = profile_keys,
};
