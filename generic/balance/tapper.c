#include "balance/tapper.h"

#include "base/memory.h"
#include "clock/rated_driver.h"

double guide_delay(DelayModel model, const Layer *layer, Resistance r, double length, double load)
{
    if (model == MODEL_RLC) {
        return rlc_delay(layer, r, length, load);
    }
    const bool inductive = model == MODEL_TRANSIENT && given(layer->inductance);
    return elmore_delay(layer, r, length, load) + (inductive ? length * flight_time(layer) : 0);
}

static double mean_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    return sum / (double)count;
}

void tapper_free(Tapper *tapper)
{
    free(tapper->route.points);
    free(tapper->direct.points);
    free(tapper->comb.points);
}

/* A wire, with or without a gate before it, and the delay that it should have. */
typedef struct {
    Tapper *tapper;
    const Layer *layer;
    const Gate *gate;
    double load, wanted;
    Detour detour;
    size_t run; /* of the direct way, on which the comb stands */
    Error *error;
    bool failed;
} SnakedWire;

double path_delays(const Tapper *tapper, const Layer *layer, const Gate *gate, Path path,
                   double load, double *delays)
{
    const double length = path_length(path);
    const double weight = tapper->model == MODEL_RLC ? RLC_DRIVER_WEIGHT : 1;
    for (size_t i = 0; i < tapper->scenarios.count; i++) {
        const Temperature *temperature = &tapper->scenarios.items[i];
        const Resistance r = resistance_between(layer, path, temperature, 0, length);
        delays[i] = guide_delay(tapper->model, layer, r, length, load);
        if (gate) {
            delays[i] += gate_delay(gate, temperature_at(temperature, path.points[0], gate->tref),
                                    weight * (load + layer->capacitance * length));
        }
    }
    return mean_of(delays, tapper->scenarios.count);
}

/* Makes the tapper's route the direct way with a comb of `extra` um on one of its runs. */
static bool draw_combed(const SnakedWire *snaked, double extra)
{
    Tapper *tapper = snaked->tapper;
    Polyline *route = &tapper->route;
    const Path direct = polyline_path(&tapper->direct);
    if (!detour_draw(&snaked->detour, extra, &tapper->comb, snaked->error) ||
        !RESERVE(route->points, route->capacity, direct.count + tapper->comb.count,
                 snaked->error)) {
        return false;
    }
    route->count = 0;
    for (size_t i = 0; i < direct.count; i++) {
        for (size_t k = 0; i == snaked->run && k < tapper->comb.count; k++) {
            route->count = append_corner(route->points, route->count, tapper->comb.points[k]);
        }
        route->count = append_corner(route->points, route->count, direct.points[i]);
    }
    return true;
}

static double excess_delay(double extra, void *context)
{
    SnakedWire *snaked = context;
    double delays[MAX_SCENARIOS];
    if (!draw_combed(snaked, extra)) {
        snaked->failed = true;
        return 0;
    }
    const Path path = polyline_path(&snaked->tapper->route);
    return path_delays(snaked->tapper, snaked->layer, snaked->gate, path, snaked->load, delays) -
           snaked->wanted;
}

static size_t longest_run(Path path)
{
    size_t longest = 1;
    for (size_t i = 2; i < path.count; i++) {
        const Point *p = path.points;
        longest = manhattan(p[i - 1], p[i]) > manhattan(p[longest - 1], p[longest]) ? i : longest;
    }
    return longest;
}

/* Gives the tapper's route the wanted delay, with one comb in place of any that it had. That takes
 * about `more` um more wire. */
static bool draw_detour(SnakedWire *snaked, double more)
{
    Tapper *tapper = snaked->tapper;
    const double length = path_length(polyline_path(&tapper->route));
    if (!route_copy(polyline_path(&tapper->route), &tapper->direct, snaked->error)) {
        return false;
    }
    route_straighten(&tapper->direct);
    if (!tapper_confine(tapper, &tapper->direct, snaked->error)) {
        return false;
    }
    const Path direct = polyline_path(&tapper->direct);
    snaked->run = longest_run(direct);
    /* Short of the corners, or a tooth would lie on the next run. */
    const Point a = direct.points[snaked->run - 1], b = direct.points[snaked->run];
    Point from = point_between(a, b, 0.1), to = point_between(a, b, 0.9);
    const Box room = keepouts_room_for_comb(tapper->keepouts, tapper->region, from, &to);

    Sample most = {(larger(length - path_length(direct), 0) + 1.1 * more) / 2, -1};
    while (most.y < 0) {
        most.x *= 2;
        if (!detour_plan(&snaked->detour, from, to, room, most.x, snaked->error)) {
            return false;
        }
        most.y = excess_delay(most.x, snaked);
    }
    const Sample none = {0, excess_delay(0, snaked)};
    if (none.y < 0) {
        excess_delay(find_root(excess_delay, snaked, none, most, 1e-12 * most.x), snaked);
    }
    return !snaked->failed;
}

/* About the length (um) that adds `delay` ps to `length` um of wire behind `driver` ohm. */
static double length_for(const Layer *layer, double driver, double length, double load,
                         double delay)
{
    const double beyond = load + layer->capacitance * length;
    return larger(metal_length(metal_of(layer), PS_PER_OHM_FF * driver, beyond, delay), 1e-9);
}

double snake_cost(const Layer *layer, const Gate *gate, Path output_wire, double load)
{
    return length_for(layer, gate->resistance, path_length(output_wire), load, 1);
}

bool snake_output(Tapper *tapper, const Layer *layer, const Gate *gate, double load, double snaking,
                  Error *error)
{
    double delays[MAX_SCENARIOS];
    const Path output_wire = polyline_path(&tapper->route);
    SnakedWire snaked = {tapper, layer, gate, load, .error = error};
    snaked.wanted = path_delays(tapper, layer, gate, output_wire, load, delays) + snaking;
    return draw_detour(
        &snaked, length_for(layer, gate->resistance, path_length(output_wire), load, snaking));
}

Subtree buffer_subtree(const Tapper *tapper, const Layer *layer, const Gate *gate, Subtree below,
                       double *delays)
{
    const Path output_wire = polyline_path(&tapper->route);
    const double delay = path_delays(tapper, layer, gate, output_wire, below.load, delays);
    return (Subtree){output_wire.points[0],
                     gate->capacitance,
                     {below.delays.low + delay, below.delays.high + delay},
                     snake_cost(layer, gate, output_wire, below.load)};
}

typedef struct {
    Tapper *tapper;
    const Layer *layer;
    const Subtree *sides;
    PlacedTap *tap;
    double target; /* ps of imbalance */
    Resistance whole[MAX_SCENARIOS];
} Slide;

static void measure_route(Slide *slide)
{
    const Tapper *tapper = slide->tapper;
    const Path route = polyline_path(&tapper->route);
    slide->tap->length = path_length(route);
    for (size_t i = 0; i < tapper->scenarios.count; i++) {
        slide->whole[i] = resistance_between(slide->layer, route, &tapper->scenarios.items[i], 0,
                                             slide->tap->length);
    }
}

/* Puts the tap at `position`, and returns by how much the first side is later than it should be. */
static double try_tap(double position, void *context)
{
    const Slide *slide = context;
    const Tapper *tapper = slide->tapper;
    const Subtree *sides = slide->sides;
    PlacedTap *tap = slide->tap;
    const double rest = tap->length - position;
    const size_t count = tapper->scenarios.count;
    for (size_t i = 0; i < count; i++) {
        const Resistance whole = slide->whole[i];
        const Resistance head =
            rest <= 0 ? whole
                      : resistance_between(slide->layer, polyline_path(&tapper->route),
                                           &tapper->scenarios.items[i], 0, position);
        const double beyond = whole.total - head.total;
        const Resistance tail = {beyond, whole.moment - head.moment - beyond * position};
        tap->arms[0][i] = guide_delay(tapper->model, slide->layer,
                                      resistance_reversed(head, position), position, sides[0].load);
        tap->arms[1][i] = guide_delay(tapper->model, slide->layer, tail, rest, sides[1].load);
    }
    tap->position = position;
    return range_centre(sides[0].delays) + mean_of(tap->arms[0], count) -
           range_centre(sides[1].delays) - mean_of(tap->arms[1], count) - slide->target;
}

/* Slides the tap from `start` toward balance, by at most `reach` um. Returns the imbalance left if
 * that was not enough, and otherwise 0. */
static double slide_tap(Slide *slide, Sample start, double reach)
{
    const PlacedTap *tap = slide->tap;
    const double end = clamp(start.x - copysign(reach, start.y), 0, tap->length);
    const Sample stop = {end, try_tap(end, slide)};
    if (stop.y * start.y >= 0) {
        return stop.y;
    }
    const double root =
        find_root(try_tap, slide, stop, start, slide->tapper->precision * tap->length);
    if (root != tap->position) {
        try_tap(root, slide);
    }
    return 0;
}

static void reverse(Polyline *line)
{
    for (size_t i = 0, j = line->count - 1; i < j; i++, j--) {
        const Point point = line->points[i];
        line->points[i] = line->points[j];
        line->points[j] = point;
    }
}

/* The tap stands on the slow side, and the fast one is still `lead` ps early. */
static bool detour_to(Slide *slide, size_t fast, double lead, Error *error)
{
    Tapper *tapper = slide->tapper;
    PlacedTap *tap = slide->tap;
    SnakedWire snaked = {tapper, slide->layer, NULL, slide->sides[fast].load, .error = error};
    snaked.wanted = mean_of(tap->arms[fast], tapper->scenarios.count) + lead;
    if (fast == 0) {
        reverse(&tapper->route);
    }
    if (!draw_detour(&snaked, length_for(slide->layer, 0, tap->length, snaked.load, lead))) {
        return false;
    }
    if (fast == 0) {
        reverse(&tapper->route);
    }
    /* Without its old detours a route may be hotter, and too slow already. */
    measure_route(slide);
    const double end = fast == 0 ? tap->length : 0, imbalance = try_tap(end, slide);
    if (fabs(imbalance) > larger(tapper->negligible, 1e-9 * snaked.wanted)) {
        slide_tap(slide, (Sample){end, imbalance}, tap->length);
    }
    return true;
}

static Subtree joined_subtree(const Slide *slide)
{
    const PlacedTap *tap = slide->tap;
    const Subtree *sides = slide->sides;
    const bool buffered = sides[0].snake_cost > 0 && sides[1].snake_cost > 0;
    Subtree joined = {route_point(polyline_path(&slide->tapper->route), tap->position),
                      sides[0].load + sides[1].load + slide->layer->capacitance * tap->length,
                      EMPTY_RANGE, buffered ? sides[0].snake_cost + sides[1].snake_cost : 0};
    for (size_t side = 0; side < 2; side++) {
        const double lag =
            mean_of(tap->arms[side], slide->tapper->scenarios.count) + tap->snaking[side];
        joined.delays = range_with(joined.delays, sides[side].delays.low + lag);
        joined.delays = range_with(joined.delays, sides[side].delays.high + lag);
    }
    return joined;
}

bool tap_subtrees(Tapper *tapper, const Layer *layer, const Subtree sides[2], double present,
                  PlacedTap *tap, Error *error)
{
    Slide slide; /* `whole` is large, and is filled in before it is read */
    slide.tapper = tapper;
    slide.layer = layer;
    slide.sides = sides;
    slide.tap = tap;
    slide.target = 0;
    tap->snaking[0] = tap->snaking[1] = 0;
    measure_route(&slide);

    const double start = present * tap->length, imbalance = try_tap(start, &slide);
    if (fabs(imbalance) > larger(tapper->negligible, tapper->slack)) {
        const size_t fast = imbalance > 0;
        const bool buffered = sides[fast].snake_cost > 0;
        slide.target = copysign(tapper->slack, imbalance);
        const double lead = fabs(slide_tap(&slide, (Sample){start, imbalance - slide.target},
                                           (buffered ? tapper->buffered_slide : 1) * tap->length));
        if (lead > tapper->negligible && buffered) {
            tap->snaking[fast] = lead;
        } else if (lead > tapper->negligible && !detour_to(&slide, fast, lead, error)) {
            return false;
        }
    }
    tap->joined = joined_subtree(&slide);
    return true;
}
