#include "clock/tap.h"

#include "base/memory.h"

/* Each trial leaves its figures in `tap`. */
typedef struct {
    const TapProblem *problem;
    SettledSegment *wires; /* one a scenario */
    Detour comb;
    Tap *tap;
    Warnings *warnings; /* NULL until the last trial */
    Error *error;
    size_t trials;
    bool failed;
} TapSearch;

static double end_position(const Segment *segment, Side side)
{
    return side == SIDE_START ? 0 : segment->length;
}

/* A profile ends with its segment, so a detour stays at its last value. */
static Temperature beyond_end(const Temperature *temperature, const Segment *segment, Side side)
{
    if (temperature->kind != TEMPERATURE_PROFILE) {
        return *temperature;
    }
    return (Temperature){TEMPERATURE_UNIFORM, profile_at(&temperature->profile, segment->length,
                                                         end_position(segment, side))};
}

static Segment detour_segment(const Segment *segment, const Tap *tap, const Temperature *die)
{
    Segment detour = *segment;
    detour.path = polyline_path(&tap->detour_path);
    detour.length = detour.path.count ? path_length(detour.path) : tap->detour;
    detour.temperature = beyond_end(die, segment, tap->detour_side);
    detour.ambient = beyond_end(&segment->ambient, segment, tap->detour_side);
    detour.heat = (Profile){0};
    detour.ends[SIDE_START] = detour.ends[SIDE_END] = END_INSULATED;
    return detour;
}

static bool time_arms(TapSearch *search, size_t scenario, double arrivals[SIDE_COUNT])
{
    const TapProblem *problem = search->problem;
    const SettledSegment *wire = &search->wires[scenario];
    const Tap *tap = search->tap;
    const Drive drive = {problem->model, problem->driver, problem->scenarios[scenario].slew,
                         work_quietly(problem->progress.work)};
    Arm arms[] = {{wire, tap->position, SIDE_START, problem->loads[SIDE_START]},
                  {wire, tap->position, SIDE_END, problem->loads[SIDE_END]}};
    if (tap->detour == 0) {
        return arms_delay(arms, SIDE_COUNT, drive, arrivals, search->warnings, search->error);
    }
    const Segment detour = detour_segment(problem->segment, tap, wire->die);
    SettledSegment settled;
    arms[tap->detour_side].detour = &settled;
    const bool ok =
        (segment_settle(&detour, &detour.temperature, &settled, search->warnings, search->error) ||
         fail_within(search->error, "the detour")) &&
        arms_delay(arms, SIDE_COUNT, drive, arrivals, search->warnings, search->error);
    settled_free(&settled);
    return ok;
}

/* The middle of the scenarios' skews. Each of them rises as the tap moves toward the end, so the
 * worst is least where this is zero. A failure also gives zero, which ends any search. */
static double imbalance(TapSearch *search)
{
    Tap *tap = search->tap;
    Range skews = EMPTY_RANGE;
    tap->delay = -INFINITY;
    search->failed = search->failed ||
                     !work_open_step(search->problem->progress, search->trials++, 1, search->error);
    for (size_t i = 0; i < search->problem->scenario_count; i++) {
        const double *beyond = search->problem->scenarios[i].delays;
        double arrivals[SIDE_COUNT];
        search->failed = search->failed || !time_arms(search, i, arrivals);
        if (search->failed) {
            return 0;
        }
        const double start = arrivals[SIDE_START] + beyond[SIDE_START];
        const double end = arrivals[SIDE_END] + beyond[SIDE_END];
        tap->skews[i] = start - end;
        tap->delay = larger(tap->delay, larger(start, end));
        skews = range_with(skews, start - end);
    }
    tap->skew = larger(skews.high, -skews.low);
    return range_centre(skews);
}

static double try_position(double position, void *context)
{
    TapSearch *search = context;
    search->tap->position = position;
    return imbalance(search);
}

static double try_detour(double extra, void *context)
{
    TapSearch *search = context;
    search->tap->detour = extra;
    if (search->problem->segment->path.count && !search->failed) {
        search->failed =
            !detour_draw(&search->comb, extra, &search->tap->detour_path, search->error);
    }
    return imbalance(search);
}

static Box within_map(Box region, const Temperature *temperature)
{
    return temperature->kind == TEMPERATURE_MAP ? box_overlap(region, temperature->map->die)
                                                : region;
}

/* The region is narrowed along the wire's last run, so that the teeth stand across it. */
static bool plan_comb(TapSearch *search, double most)
{
    const TapProblem *problem = search->problem;
    const Path path = problem->segment->path;
    if (path.count == 0) {
        return true;
    }
    const bool at_start = search->tap->detour_side == SIDE_START;
    const Point end = at_start ? path.points[0] : path_end(path);
    const Point corner = path.points[at_start ? 1 : path.count - 2];
    const bool upright = fabs(corner.y - end.y) > fabs(corner.x - end.x);
    const double across = upright ? most : most / 8, up = upright ? most / 8 : most;
    Box region = {end.x - across, end.y - up, end.x + across, end.y + up};
    region = box_holds(problem->region, end) ? box_overlap(region, problem->region) : region;
    region = within_map(region, &problem->segment->ambient);
    for (size_t i = 0; i < problem->scenario_count; i++) {
        region = within_map(region, problem->scenarios[i].die);
    }
    return detour_plan(&search->comb, end, end, region, most, search->error);
}

static double tolerance(const TapProblem *problem, double length)
{
    return (problem->model == MODEL_TRANSIENT ? 1e-7 : 1e-13) * length;
}

/* With the tap at the slower end, where the imbalance is still `without`. */
static bool find_detour(TapSearch *search, double without)
{
    Tap *tap = search->tap;
    tap->detour_side = without > 0 ? SIDE_END : SIDE_START;
    Sample most = {search->problem->segment->length / 16 + 1, without};
    while (most.y * without > 0) {
        most.x *= 2;
        if (most.x > MAX_COORDINATE) {
            return fail(search->error, ERROR_UNSOLVED,
                        "no detour under %g um makes up %g ps: are -delays in ps?", MAX_COORDINATE,
                        fabs(without));
        }
        if (!plan_comb(search, most.x)) {
            return false;
        }
        most.y = try_detour(most.x, search);
    }
    tap->detour = find_root(try_detour, search, (Sample){0, without}, most,
                            tolerance(search->problem, most.x));
    return true;
}

/* Leaves the best position and detour in the tap. */
static bool find_place(TapSearch *search)
{
    const double length = search->problem->segment->length;
    Tap *tap = search->tap;
    const Sample centre = {length / 2, try_position(length / 2, search)};
    tap->centre_skew = tap->skew;
    const double rounding = 1e-13 * fabs(tap->delay);
    if (fabs(centre.y) <= rounding) {
        return true;
    }
    const double slower = centre.y > 0 ? 0 : length;
    const Sample end = {slower, try_position(slower, search)};
    if (fabs(end.y) <= rounding) {
        return true;
    }
    if (end.y * centre.y > 0) {
        return find_detour(search, end.y);
    }
    tap->position =
        find_root(try_position, search, end, centre, tolerance(search->problem, length));
    return true;
}

/* One more trial, at the place found, for its figures and its warnings. */
static void confirm(TapSearch *search, Warnings *warnings)
{
    const Tap *tap = search->tap;
    search->warnings = warnings;
    const double left = tap->detour > 0 ? try_detour(tap->detour, search) : imbalance(search);
    if (fabs(left) > 1e-3 * fabs(tap->delay)) {
        warn(warnings, "no tap balances this wire: its delay jumps there, as when a ringing edge "
                       "just fails to reach 50 %%");
    }
}

bool tap_find(const TapProblem *problem, Tap *tap, Warnings *warnings, Error *error)
{
    *tap = (Tap){0};
    TapSearch search = {problem, .tap = tap, .error = error};
    bool ok = ALLOCATE(search.wires, problem->scenario_count, error);
    for (size_t i = 0; ok && i < problem->scenario_count; i++) {
        ok = work_check(problem->progress.work, error) &&
             segment_settle(problem->segment, problem->scenarios[i].die, &search.wires[i], warnings,
                            error);
    }
    ok = ok && find_place(&search);
    if (ok) {
        confirm(&search, warnings);
    }
    for (size_t i = 0; search.wires && i < problem->scenario_count; i++) {
        settled_free(&search.wires[i]);
    }
    free(search.wires);
    return ok && !search.failed;
}
